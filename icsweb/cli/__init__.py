"""The `icsweb` command. Any command that is not its own is handed to Django."""

import argparse
import gc
import io
import os
import sys

from icsweb.cli import codec, convert, relay, serve, upkeep
from icsweb.cli.failure import CommandError
from icsweb.time_zones import use_newest_rules


def main() -> None:
    # Most of a start is imports, which leave little to collect.
    gc.set_threshold(20_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="icsweb",
        description="Incident Command System forms that work offline and travel by radio.",
        epilog="Django's commands work too, such as: icsweb changepassword admin",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (serve, upkeep, codec, relay, convert):
        module.add_commands(commands)
    use_newest_rules()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "icsweb.settings")
    try:
        if sys.argv[1:] and sys.argv[1] not in commands.choices and sys.argv[1][:1] != "-":
            from django.core.management import execute_from_command_line

            execute_from_command_line(sys.argv)
        else:
            arguments = parser.parse_args()
            sys.exit(arguments.run(arguments))
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again on closing the stream.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        sys.exit(f"icsweb: {error.filename or 'error'}: {error.strerror or error}")
    except CommandError as error:
        sys.exit(f"icsweb: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
