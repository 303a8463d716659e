"""The command `serve`."""

import errno
import logging
import os
import signal
import socket
import sys
from argparse import Namespace
from contextlib import nullcontext, suppress
from importlib.metadata import version
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icsweb.cli.database import add_data_option, on_the_database, sole_user
from icsweb.cli.failure import CommandError
from icsweb.cli.welcome import welcome

if TYPE_CHECKING:
    from icsweb.lan.listeners import Server

logger = logging.getLogger("icsweb.serve")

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
    add_data_option(serve)
    _add_network_options(serve)
    serve.set_defaults(run=_serve)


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
    with on_the_database(arguments) as others:
        from icsweb.sharing import is_shared

        with nullcontext() if is_shared() else sole_user(others):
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
        greeting = welcome(port, arguments, for_tablets)
    connection.close()
    _log_the_start(host, port, arguments.workers, others)
    print(*greeting, "Stop with Ctrl+C.", sep="\n", flush=True)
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
