"""The commands that keep a data folder without serving it: work, backup, restore and new-epoch."""

import signal
import time
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

from icsweb.cli.database import add_data_option, on_the_database, sole_user
from icsweb.cli.failure import CommandError


def add_commands(commands: Any) -> None:
    work = commands.add_parser("work", help="run the background jobs, without serving")
    work.set_defaults(run=_work)
    backup = commands.add_parser("backup", help="write the data folder to one file")
    backup.add_argument("--no-maps", action="store_true", help="leave out the map files")
    backup.set_defaults(run=_back_up)
    restore = commands.add_parser("restore", help="replace the data folder's content by a backup")
    restore.set_defaults(run=_restore)
    epoch = commands.add_parser("new-epoch", help="after restoring the database by other means")
    epoch.set_defaults(run=_new_epoch)
    for command in (backup, restore):
        command.add_argument("file", type=Path, metavar="FILE")
    for command in (work, backup, restore, epoch):
        add_data_option(command)


def _need_migrated() -> None:
    from icsweb.backup import is_migrated

    if not is_migrated():
        raise CommandError("The database is not up to date. Run `serve` or `migrate` first.")


def _work(arguments: Namespace) -> int:
    with on_the_database(arguments):
        from django.db import connection

        from icsweb.background import working

        _need_migrated()
        connection.close()
        # In a container this is process 1, which ignores a signal that it has no handler for.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with working(), suppress(KeyboardInterrupt):
            print("Running the background jobs. Stop with Ctrl+C.", flush=True)
            while True:
                time.sleep(3600)
    return 0


def _back_up(arguments: Namespace) -> int:
    with on_the_database(arguments):
        from icsweb.backup import BackupError, back_up

        try:
            back_up(arguments.file, with_maps=not arguments.no_maps)
        except BackupError as error:
            raise CommandError(error) from None
    print(f"Backed up to {arguments.file}. It holds secret keys: keep it private.")
    return 0


def _restore(arguments: Namespace) -> int:
    with on_the_database(arguments) as others, sole_user(others):
        from icsweb.backup import BackupError, restore
        from icsweb.sharing import setting_up

        try:
            with setting_up():
                kept = restore(arguments.file)
        except BackupError as error:
            raise CommandError(error) from None
    print("Restored. Devices will send again whatever the backup lacks.")
    if kept:
        print(f"The database that it replaced is in {kept}.")
    return 0


def _new_epoch(arguments: Namespace) -> int:
    with on_the_database(arguments) as others, sole_user(others):
        from icsweb.incidents.actions import start_new_epoch

        _need_migrated()
        start_new_epoch()
    print("Devices will pull everything again, and send again whatever the database lacks.")
    return 0
