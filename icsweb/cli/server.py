"""The commands that work on a data folder: serve, work, backup and restore."""

import os
import secrets
import signal
import socket
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from icsweb.cli.failure import CommandError

ADMIN = "admin"


def add_commands(commands: Any) -> None:
    serve = commands.add_parser("serve", help="migrate, then serve the app, the API and the admin")
    serve.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")
    serve.add_argument("--demo", action="store_true", help="with an exercise to look around in")
    serve.add_argument("--lan", action="store_true", help="answer other machines too")
    serve.set_defaults(run=_serve)
    work = commands.add_parser("work", help="run the background jobs, without serving")
    work.set_defaults(run=_work)
    backup = commands.add_parser("backup", help="write the data folder to one file")
    backup.set_defaults(run=_back_up)
    restore = commands.add_parser("restore", help="replace the data folder's content by a backup")
    restore.set_defaults(run=_restore)
    for command in (backup, restore):
        command.add_argument("file", type=Path, metavar="FILE")
    for command in (serve, work, backup, restore):
        command.add_argument("--data", metavar="DIR", help="default: $ICSWEB_DATA, or the user's")


def _start_django(arguments: Namespace) -> None:
    # Imports here and below are late: the other commands start faster without them,
    # and Django reads the data folder's name when its settings load.
    import django

    from icsweb import data_folder

    if arguments.data:
        os.environ[data_folder.VARIABLE] = arguments.data
    django.setup()


@contextmanager
def _sole_user() -> Iterator[None]:
    from filelock import Timeout

    from icsweb.data_folder import data_folder, serving_lock

    try:
        with serving_lock():
            yield
    except Timeout:
        raise CommandError(f"A server is running on {data_folder()}. Stop it first.") from None


def _serve(arguments: Namespace) -> int:
    import uvicorn
    from django.conf import settings
    from django.core.management import call_command

    from icsweb.background import working

    if arguments.lan:
        os.environ.setdefault("ICSWEB_HOSTS", "*")
    _start_django(arguments)
    if not (Path(settings.SERVESTATIC_ROOT) / "index.html").exists():
        raise CommandError("The front end is not built. In a checkout, use `make run`.")
    with _sole_user(), _listen(arguments.port, lan=arguments.lan) as listener:
        call_command("migrate", verbosity=0)
        config = uvicorn.Config(
            "icsweb.asgi:application",
            ws="websockets-sansio",
            lifespan="off",
            log_config=None,
            access_log=False,
            timeout_graceful_shutdown=5,
        )
        config.load()
        print(_welcome(listener.getsockname()[1], arguments), flush=True)
        with working(), suppress(KeyboardInterrupt):
            uvicorn.Server(config).run(sockets=[listener])
    return 0


def _listen(port: int, *, lan: bool) -> socket.socket:
    try:
        listener = socket.create_server(("0.0.0.0" if lan else "127.0.0.1", port), backlog=2048)
    except (OSError, OverflowError) as error:
        cause = os.strerror(error.errno or 0) if isinstance(error, OSError) else "No such port"
        raise CommandError(f"Port {port}: {cause}. Choose another with --port.") from None
    # Without this, each answer on a kept connection waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _welcome(port: int, arguments: Namespace) -> str:
    from django.contrib.auth.models import User

    from icsweb.data_folder import data_folder
    from icsweb.demo import demo_join_code

    address = f"http://127.0.0.1:{port}/"
    lines = [f"icsweb is at {address}", f"  Data folder:    {data_folder()}"]
    if arguments.lan:
        lines.append(f"  Other machines: port {port}, plain HTTP, so the app will not open offline")
    if arguments.demo:
        code = demo_join_code()
        lines.append(f"  Demo exercise:  {address}#/join/{code.code}  (join code {code})")
    lines.append(f"  Admin:          {address}admin/")
    if not User.objects.exists():
        password = secrets.token_hex(10)
        User.objects.create_superuser(ADMIN, password=password)
        lines += [f"  Admin user:     {ADMIN}", f"  Admin password: {password}"]
        lines.append("                  Write it down: it is shown only this once.")
    return "\n".join([*lines, "Stop with Ctrl+C."])


def _work(arguments: Namespace) -> int:
    _start_django(arguments)
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    from icsweb.background import working
    from icsweb.data_folder import data_folder

    migrations = MigrationExecutor(connection)
    if migrations.migration_plan(migrations.loader.graph.leaf_nodes()):
        raise CommandError(
            f"The database for {data_folder()} is not up to date. Run `serve` or `migrate` first."
        )
    connection.close()
    # In a container this is process 1, which ignores a signal that it has no handler for.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with working(), suppress(KeyboardInterrupt):
        print("Running the background jobs. Stop with Ctrl+C.", flush=True)
        while True:
            time.sleep(3600)
    return 0


def _back_up(arguments: Namespace) -> int:
    _start_django(arguments)
    from icsweb.backup import BackupError, back_up

    try:
        back_up(arguments.file)
    except BackupError as error:
        raise CommandError(error) from None
    print(f"Backed up to {arguments.file}. It holds the secret key: keep it private.")
    return 0


def _restore(arguments: Namespace) -> int:
    _start_django(arguments)
    from icsweb.backup import BackupError, restore

    try:
        with _sole_user():
            kept = restore(arguments.file)
    except BackupError as error:
        raise CommandError(error) from None
    print("Restored. Devices will send again whatever the backup lacks.")
    if kept:
        print(f"The database that it replaced is in {kept}.")
    return 0
