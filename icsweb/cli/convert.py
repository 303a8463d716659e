"""`icsweb convert`: any file that is read, to any format that is written. It needs no database."""

import sys
from argparse import ArgumentTypeError, Namespace
from datetime import tzinfo
from itertools import chain, count
from pathlib import Path
from typing import Any

from forms import limits
from forms.exchange import formats, pages
from forms.exchange.documents import Options, Written
from forms.exchange.errors import ExchangeError
from forms.exchange.times import zone_named
from icsweb.cli.failure import CommandError
from icsweb.cli.streams import add_file, warn


def add_commands(commands: Any) -> None:
    command = commands.add_parser("convert", help="a file to another format")
    add_file(command)
    written = [each.name for each in formats.FORMATS.values() if each.write]
    command.add_argument("--to", required=True, type=str.lower, choices=written)
    command.add_argument(
        "--form",
        default="",
        metavar="N",
        type=str.upper,
        help="only that form; for a spreadsheet, the form that it fills",
    )
    command.add_argument("--out", type=Path, metavar="DIR", help="write files there, and list them")
    command.add_argument(
        "--time-zone",
        type=_zone,
        metavar="ZONE",
        help="of the forms' times, such as America/Vancouver or +05:30",
    )
    command.add_argument(
        "--dates", choices=("dmy", "mdy", "ymd"), help="how a date such as 04/05/25 is read"
    )
    command.add_argument(
        "--decimal", choices=("point", "comma"), help="a spreadsheet's decimal mark"
    )
    command.set_defaults(run=_convert)


def _zone(name: str) -> tzinfo:
    if zone := zone_named(name):
        return zone
    raise ArgumentTypeError(f"{name} is not a time zone, such as America/Vancouver or +05:30")


def _convert(arguments: Namespace) -> int:
    conventions = tuple(filter(None, (arguments.dates, arguments.decimal)))
    options = Options(arguments.time_zone, arguments.form, conventions)
    try:
        contents = formats.read(_content(arguments.file), options)
    except ExchangeError as error:
        raise CommandError(error) from None
    for line in (*(f"Warning: {each}" for each in contents.warnings), *contents.faults):
        warn(line)
    documents = [
        each for each in pages.joined(contents.documents) if options.form in ("", each.copy.form)
    ]
    if not documents and not contents.faults:
        raise CommandError(f"The file holds no {options.form or 'form'}.")
    failed = bool(contents.faults)
    for number, document in enumerate(documents, 1):
        place = f"form {number} ({document.copy.form})"
        try:
            files = formats.write(document, arguments.to, options)
        except ExchangeError as error:
            warn(f"{place[0].upper()}{place[1:]}: {error}")
            failed = True
            continue
        failed |= document.is_altered
        for warning in (*document.warnings, *(each for file in files for each in file.warnings)):
            warn(f"Warning, {place}: {warning}")
        for file in files:
            if arguments.out:
                print(_save(file, arguments.out, keeps_name=arguments.to == "winlink"))
            else:
                sys.stdout.buffer.write(file.content)
    sys.stdout.flush()
    return int(failed)


def _content(name: str | None) -> bytes:
    if name is None or name == "-":
        return sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    with Path(name).open("rb") as file:
        return file.read(limits.FILE_BYTES + 1)


def _save(file: Written, folder: Path, *, keeps_name: bool) -> Path:
    """Never over another file. One that is known by its name goes in a numbered folder."""
    first = folder / file.name
    others = (
        folder / str(n) / file.name if keeps_name else first.with_stem(f"{first.stem}-{n}")
        for n in count(2)
    )
    path = next(each for each in chain([first], others) if not each.exists())
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as saved:
        saved.write(file.content)
    return path
