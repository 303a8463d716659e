"""The commands that need no database: forms, decode and encode."""

import json
from argparse import Namespace
from typing import Any

from forms import limits, validation
from forms.catalogue import as_json, catalogue
from forms.des import Copy, EncodeError, decode, encode, json_lines
from icsweb.cli.failure import CommandError
from icsweb.cli.streams import add_file, read, warn


def add_commands(commands: Any) -> None:
    forms = commands.add_parser("forms", help="list the forms")
    forms.add_argument("--json", action="store_true", help="with their blocks and fields")
    forms.set_defaults(run=_list_forms)
    decoding = commands.add_parser("decode", help="text holding ICS-DES strings to JSON")
    decoding.set_defaults(run=_decode)
    encoding = commands.add_parser("encode", help="JSON to ICS-DES strings, one a line")
    encoding.add_argument("--standard", action="store_true", help="the specification's codes only")
    encoding.set_defaults(run=_encode)
    for command in (decoding, encoding):
        add_file(command)


def _list_forms(arguments: Namespace) -> int:
    definitions = catalogue().values()
    if arguments.json:
        print(json.dumps([as_json(each) for each in definitions], ensure_ascii=False))
    else:
        print("\n".join(f"{each.form:<6} {each.title}" for each in definitions))
    return 0


def _decode(arguments: Namespace) -> int:
    # Room for the largest file, whose characters may each grow to three bytes of UTF-8.
    readings = decode(read(arguments.file), limit=3 * limits.FILE_BYTES)
    for number, reading in enumerate(readings, 1):
        if reading.fault:
            warn(reading.fault)
            if reading.copy and reading.copy.values:
                shown = json.dumps(reading.copy.values, ensure_ascii=False)
                warn(f"  Read so far: {shown[:500]}")
            continue
        print(json_lines.to_line(reading))
        for warning in reading.warnings:
            warn(f"Warning, string {number}: {warning}")
    return int(any(reading.fault or reading.is_altered for reading in readings))


def _encode(arguments: Namespace) -> int:
    lines = list(json_lines.from_lines(read(arguments.file)))
    if not lines:
        raise CommandError('No form was given. One looks like {"form": "213", "values": {...}}.')
    failed = False
    for number, copy, error in lines:
        try:
            if copy is None:
                raise EncodeError(error)
            if cause := validation.over_limit(copy.values):
                raise EncodeError(cause)
            _refuse_unknown_keys(copy)
            encoded = encode(copy, standard=arguments.standard)
        except EncodeError as refusal:
            warn(f"Line {number}: {refusal}")
            failed = True
            continue
        print(encoded.string)
        for warning in (*encoded.warnings, *(f"Left out: {name}" for name in encoded.left_out)):
            warn(f"Warning, line {number}: {warning}")
    return int(failed)


def _refuse_unknown_keys(copy: Copy) -> None:
    """A misspelt key would otherwise leave its text out of the message."""
    definition = catalogue().get(copy.form)
    for problem in validation.problems(definition, copy.values) if definition else ():
        if problem.kind == "unknown_key":
            raise EncodeError(f"{problem.message} `icsweb forms --json` lists the fields.")
