"""The commands that cut strings into parts and join them: split and join."""

from argparse import Namespace
from typing import Any

from forms import limits
from forms.des import Reading, decode
from forms.relay import Part, RelayError, channel_named, join, pieces_of, split
from forms.relay.pieces import DAMAGED
from icsweb.cli.failure import CommandError
from icsweb.cli.streams import add_file, read, warn

_LONGEST_LISTED = 20


def add_commands(commands: Any) -> None:
    splitting = commands.add_parser("split", help="ICS-DES strings, one a line, to parts")
    splitting.add_argument(
        "--channel",
        required=True,
        metavar="C",
        help="sms, aprs, meshtastic, letters, a length (80), or both (aprs:45)",
    )
    splitting.add_argument("--readable", action="store_true", help="do not pack")
    splitting.add_argument("--spare", type=int, default=0, metavar="N", help="any N may be lost")
    splitting.set_defaults(run=_split)
    joining = commands.add_parser("join", help="text holding parts to the ICS-DES strings")
    joining.set_defaults(run=_join)
    for command in (splitting, joining):
        add_file(command)


def _split(arguments: Namespace) -> int:
    try:
        channel = channel_named(arguments.channel)
    except RelayError as error:
        raise CommandError(error) from None
    if arguments.spare < 0:
        raise CommandError("--spare cannot be less than 0.")
    lines = [line.strip() for line in read(arguments.file).split("\n")]
    if not any(lines):
        raise CommandError("No string was given.")
    failed, gap = False, ""
    for number, string in enumerate(lines, 1):
        if not string:
            continue
        try:
            # Airtime is not spent on what the other end would refuse.
            if fault := next(filter(None, (each.fault for each in decode(string))), None):
                raise RelayError(f"Column {fault.column}: {fault.cause}")
            parts = split(string, channel, readable=arguments.readable, spare=arguments.spare)
        except RelayError as error:
            warn(f"Line {number}: {error}")
            failed = True
        else:
            print(gap + "\n".join(parts))
            gap = "\n"
    return int(failed)


def _join(arguments: Namespace) -> int:
    items = [piece.item for piece in pieces_of(read(arguments.file), limit=3 * limits.FILE_BYTES)]
    messages = join(item for item in items if isinstance(item, Part))
    damaged = [
        item.fault
        for item in items
        if isinstance(item, Reading) and item.fault and item.fault.cause.startswith(DAMAGED)
    ]
    for fault in damaged:
        warn(fault)
    if not messages and not damaged:
        raise CommandError("No part was found. A whole ICS-DES string needs no joining.")
    for message in messages:
        if message.string is not None:
            print(message.string)
        elif message.error:
            warn(f"Message {message.name}: {message.error}")
        else:
            numbers = ", ".join(
                f"{run[0]} to {run[-1]}" if len(run) > _LONGEST_LISTED else ", ".join(map(str, run))
                for run in message.missing.runs
            )
            warn(
                f"Message {message.name} is missing part {numbers} of {message.total}. "
                f"To ask for it, send: {message.request}"
            )
    # A damaged part that was sent again, or that recovery parts made up for, is no failure.
    return int(not messages or any(message.string is None for message in messages))
