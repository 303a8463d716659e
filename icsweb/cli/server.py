"""The commands that work on a data folder: serve, work, backup, restore and new-epoch."""

import errno
import logging
import os
import secrets
import signal
import socket
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from importlib.metadata import version
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icsweb.cli.failure import CommandError

if TYPE_CHECKING:
    from icsweb.lan.listeners import Server

logger = logging.getLogger("icsweb.serve")

ADMIN = "admin"
LOOPBACK, EVERYWHERE = "127.0.0.1", "0.0.0.0"
HTTPS_PORT = 8443


def add_commands(commands: Any) -> None:
    serve = commands.add_parser("serve", help="migrate, then serve the app, the API and the admin")
    serve.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")
    serve.add_argument("--demo", action="store_true", help="with an exercise to look around in")
    serve.add_argument(
        "--listen",
        type=ip_address,
        metavar="IP",
        help="default: 127.0.0.1; with --lan, every address",
    )
    serve.add_argument(
        "--workers", type=int, default=1, metavar="N", help="processes; needs PostgreSQL and Redis"
    )
    _add_network_options(serve)
    serve.set_defaults(run=_serve)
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
    for command in (serve, work, backup, restore, epoch):
        command.add_argument("--data", metavar="DIR", help="default: $ICSWEB_DATA, or the user's")


def _add_network_options(serve: Any) -> None:
    lan = serve.add_argument_group("tablets on a field network").add_argument
    lan("--lan", action="store_true", help="answer other machines too, over HTTPS")
    lan("--https-port", type=int, metavar="PORT", help=f"default: {HTTPS_PORT}")
    lan("--name", type=str.lower, default="", help="the host name or address that tablets use")
    lan("--certificate", type=Path, metavar="FILE", help="an agency's own, with its chain")
    lan("--key", type=Path, metavar="FILE", help="its key, if that is in another file")
    lan("--allow-http", action="store_true", default=None, help="also serve them over plain HTTP")
    proxy = serve.add_argument_group("behind a proxy").add_argument
    proxy("--address", metavar="URL", help="where tablets reach it; default: $ICSWEB_ADDRESS")
    proxy("--proxy", action="append", metavar="IP", help="its own; default: $ICSWEB_PROXIES")


def _start_django(arguments: Namespace) -> None:
    # Imports here and below are late: the other commands start faster without them,
    # and Django reads the data folder's name when its settings load.
    import django
    from django.core.exceptions import ImproperlyConfigured

    from icsweb import data_folder

    if arguments.data:
        os.environ[data_folder.VARIABLE] = arguments.data
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(error) from None


@contextmanager
def _on_the_database(arguments: Namespace) -> Iterator[set[str]]:
    """Gives the names of the other processes that are using it, if it is PostgreSQL."""
    _start_django(arguments)
    from django.db import DatabaseError

    from icsweb.guards.logs import described
    from icsweb.sharing import is_shared, others_connected

    try:
        yield others_connected() if is_shared() else set()
    except DatabaseError as error:
        raise CommandError(f"The database failed: {described(error.__cause__ or error)}") from None


@contextmanager
def _sole_user(others: set[str]) -> Iterator[None]:
    from filelock import Timeout

    from icsweb.data_folder import data_folder, serving_lock

    if others:
        raise CommandError(
            "icsweb is running on this database. Stop every server and worker first."
        )
    try:
        with serving_lock():
            yield
    except Timeout:
        raise CommandError(f"A server is running on {data_folder()}. Stop it first.") from None


def _check_workers(arguments: Namespace) -> None:
    if arguments.workers < 1:
        raise CommandError("--workers is 1 or more.")
    if arguments.workers == 1:
        return
    if not os.environ.get("DATABASE_URL", "").strip():
        raise CommandError(
            "--workers needs PostgreSQL: SQLite takes one writer at a time. Set DATABASE_URL."
        )
    if not os.environ.get("REDIS_URL", "").strip():
        raise CommandError(
            "--workers needs Redis, by which a change reaches the other workers' screens at once. "
            "Set REDIS_URL."
        )
    if arguments.lan:
        raise CommandError("--workers does not go with --lan. For HTTPS, put a proxy in front.")


def _settle(arguments: Namespace) -> None:
    """Turn the options into the variables that the settings read."""
    arguments.lan = arguments.lan or bool(arguments.certificate)
    _check_workers(arguments)
    if arguments.key and not arguments.certificate:
        raise CommandError("--key needs --certificate.")
    for option in ("name", "https_port", "allow_http"):
        if getattr(arguments, option) not in (None, "") and not arguments.lan:
            raise CommandError(f"--{option.replace('_', '-')} needs --lan.")
    if arguments.address:
        os.environ["ICSWEB_ADDRESS"] = arguments.address
    if arguments.lan and os.environ.get("ICSWEB_ADDRESS"):
        raise CommandError("--address and ICSWEB_ADDRESS are for a proxy. With --lan, use --name.")
    if arguments.proxy:
        os.environ["ICSWEB_PROXIES"] = ",".join(arguments.proxy)
    is_elsewhere = str(arguments.listen or LOOPBACK) != LOOPBACK
    if arguments.lan or (is_elsewhere and not os.environ.get("ICSWEB_ADDRESS")):
        os.environ.setdefault("ICSWEB_HOSTS", "*")


def _serve(arguments: Namespace) -> int:
    _settle(arguments)
    with _on_the_database(arguments) as others:
        from icsweb.sharing import is_shared

        with nullcontext() if is_shared() else _sole_user(others):
            _serve_until_stopped(arguments, others)
    return 0


def _serve_until_stopped(arguments: Namespace, others: set[str]) -> None:
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection

    from icsweb.background import working
    from icsweb.lan.listeners import Server, run_workers
    from icsweb.sharing import setting_up

    if not (Path(settings.SERVESTATIC_ROOT) / "index.html").exists():
        raise CommandError("The front end is not built. In a checkout, use `make run`.")
    host = str(arguments.listen or (EVERYWHERE if arguments.lan else LOOPBACK))
    plain = [_listen(host, arguments.port, "--port")]
    port = plain[0].getsockname()[1]
    if host not in (EVERYWHERE, LOOPBACK):
        plain.append(_listen(LOOPBACK, port, "--port"))
    server = Server(plain)
    for_tablets = _add_https(server, host, port, arguments) if arguments.lan else []
    with setting_up():
        call_command("migrate", verbosity=0)
        welcome = _welcome(port, arguments)
    connection.close()
    _log_the_start(host, port, arguments.workers, others)
    print(*welcome, *for_tablets, "Stop with Ctrl+C.", sep="\n", flush=True)
    # uvicorn raises the signal again once it has stopped.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with working(), suppress(KeyboardInterrupt):
        server.run() if arguments.workers == 1 else run_workers(arguments.workers, plain)
    logger.info("Stopped")


def _log_the_start(host: str, port: int, workers: int, others: set[str]) -> None:
    from django.conf import settings
    from django.db import connection

    stores = f"{connection.display_name} and {'Redis' if settings.REDIS_URL else 'no Redis'}"
    line = "icsweb %s started at %s port %d, on %s, with workers=%d"
    logger.info(line, version("icsweb"), host, port, stores, workers)
    if others - {connection.settings_dict["OPTIONS"].get("application_name")}:
        logger.warning(
            "Another server on this database has another secret key, so admins will be signed "
            "out between them. Give all the same ICSWEB_SECRET_KEY."
        )
    if others and not settings.REDIS_URL:
        logger.warning("Without REDIS_URL, screens are slow to hear of another server's changes.")


def _listen(host: str, port: int, option: str) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OverflowError:
        raise CommandError(f"Port {port}: No such port. Choose another with {option}.") from None
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL:
            raise CommandError(f"--listen {host}: this machine has no such address.") from None
        cause = os.strerror(error.errno or 0)
        raise CommandError(f"Port {port}: {cause}. Choose another with {option}.") from None
    # Without this, each answer on a kept connection waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _add_https(server: "Server", host: str, http_port: int, arguments: Namespace) -> list[str]:
    from icsweb.background import every
    from icsweb.lan.certificates import AgencyCertificates, PrivateCertificates
    from icsweb.lan.errors import LanError
    from icsweb.lan.https import Https
    from icsweb.lan.terminal import for_tablets

    usual = HTTPS_PORT if arguments.port else 0
    wanted = usual if arguments.https_port is None else arguments.https_port
    secure = _listen(host, wanted, "--https-port")
    listening = "" if ip_address(host).is_unspecified else host
    try:
        https = Https(
            AgencyCertificates(arguments.certificate, arguments.key, name=arguments.name)
            if arguments.certificate
            else PrivateCertificates(name=arguments.name, listening=listening),
            (http_port, secure.getsockname()[1]),
            allows_http=bool(arguments.allow_http),
        )
    except LanError as error:
        raise CommandError(error) from None
    server.add_https(https.context, [secure])

    def follow_the_network() -> None:
        if https.refresh():
            print("", *for_tablets(https, has_colour=sys.stdout.isatty()), sep="\n", flush=True)

    every(3, follow_the_network)
    return for_tablets(https, has_colour=sys.stdout.isatty())


def _welcome(port: int, arguments: Namespace) -> list[str]:
    from django.conf import settings
    from django.contrib.auth.models import User

    from icsweb.data_folder import data_folder
    from icsweb.demo import demo_join_code

    address = f"http://127.0.0.1:{port}/"
    lines = [f"icsweb is at {address}", f"  Data folder:    {data_folder()}"]
    if settings.APP_ADDRESS:
        lines.append(f"  Tablets:        {settings.APP_ADDRESS}")
        if not settings.PROXIES:
            lines.append("  WARNING: without --proxy, every request counts as plain HTTP from it.")
    elif arguments.listen and not (arguments.lan or arguments.listen.is_loopback):
        lines.append(f"  Other machines: port {port}, plain HTTP, so the app will not open offline")
    if arguments.demo:
        code = demo_join_code()
        lines.append(f"  Demo exercise:  {address}#/join/{code.code}  (join code {code})")
    lines.append(f"  Admin:          {address}admin/")
    return lines if User.objects.exists() else lines + _first_admin()


def _first_admin() -> list[str]:
    from django.contrib.auth.models import User
    from django.contrib.auth.password_validation import validate_password
    from django.core.exceptions import ValidationError

    given = os.environ.get("ICSWEB_ADMIN_PASSWORD")
    password = given or secrets.token_hex(10)
    try:
        if given:
            validate_password(given)
    except ValidationError as error:
        raise CommandError(f"ICSWEB_ADMIN_PASSWORD: {' '.join(error.messages)}") from None
    User.objects.create_superuser(ADMIN, password=password)
    if given:
        return [f"  Admin user:     {ADMIN}, with ICSWEB_ADMIN_PASSWORD"]
    return [
        f"  Admin user:     {ADMIN}",
        f"  Admin password: {password}",
        "                  Write it down: it is shown only this once.",
    ]


def _need_migrated() -> None:
    from icsweb.backup import is_migrated

    if not is_migrated():
        raise CommandError("The database is not up to date. Run `serve` or `migrate` first.")


def _work(arguments: Namespace) -> int:
    with _on_the_database(arguments):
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
    with _on_the_database(arguments):
        from icsweb.backup import BackupError, back_up

        try:
            back_up(arguments.file, with_maps=not arguments.no_maps)
        except BackupError as error:
            raise CommandError(error) from None
    print(f"Backed up to {arguments.file}. It holds secret keys: keep it private.")
    return 0


def _restore(arguments: Namespace) -> int:
    with _on_the_database(arguments) as others, _sole_user(others):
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
    with _on_the_database(arguments) as others, _sole_user(others):
        from icsweb.incidents.actions import start_new_epoch

        _need_migrated()
        start_new_epoch()
    print("Devices will pull everything again, and send again whatever the database lacks.")
    return 0
