"""A command's input, and its warnings."""

import sys
from argparse import ArgumentParser
from pathlib import Path

from forms.text_files import UnreadableFileError, read_text
from icsweb.cli.failure import CommandError


def add_file(command: ArgumentParser) -> None:
    command.add_argument("file", nargs="?", metavar="FILE", help="default: standard input")


def warn(message: object) -> None:
    print(message, file=sys.stderr)


def read(name: str | None) -> str:
    try:
        if name in (None, "-"):
            text, warnings = read_text(sys.stdin.buffer)
        else:
            with Path(name or "").open("rb") as file:
                text, warnings = read_text(file)
    except UnreadableFileError as error:
        raise CommandError(error) from None
    for warning in warnings:
        warn(f"Warning: {warning}")
    return text
