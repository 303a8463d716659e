"""Throwaway PostgreSQL and Redis servers, on loopback, run by an unprivileged user."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path


def postgresql_programs():
    """Debian keeps them off the path."""
    found = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3])
    )
    initdb = found[-1] if found else shutil.which("initdb")
    return initdb and Path(initdb).resolve().parent


def compose_client():
    """Debian's is the older `docker-compose`. Neither needs an engine for `config`."""
    if shutil.which("docker-compose"):
        return ["docker-compose"]
    asked = ["docker", "compose", "version"]
    is_there = shutil.which("docker") and not subprocess.run(asked, capture_output=True).returncode
    return asked[:2] if is_there else None


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, f"{condition} never came true"
        time.sleep(0.05)
    return result


class Service:
    stop_signal, ready = signal.SIGKILL, "ready to accept connections"

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="icsweb-service-"))
        self.port, self.password, self.process = free_port(), secrets.token_hex(12), None
        self.options = {"cwd": self.folder, "stderr": subprocess.STDOUT}
        if os.geteuid() == 0:
            import pwd

            nobody = pwd.getpwnam("nobody")
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)
            self.options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def start(self):
        log = self.folder / "log"
        # So that it ends even if the tests are killed.
        tied = ["setpriv", "--pdeathsig", "QUIT"] if shutil.which("setpriv") else []
        with log.open("w") as file:
            self.process = subprocess.Popen([*tied, *self.command()], stdout=file, **self.options)

        def is_ready():
            assert self.process.poll() is None, log.read_text()
            return self.ready in log.read_text().lower()

        wait_for(is_ready)

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait(60)

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        try:
            self.stop()
        finally:
            shutil.rmtree(self.folder, ignore_errors=True)


class PostgreSQL(Service):
    stop_signal = signal.SIGQUIT

    @property
    def url(self):
        return f"postgresql://icsweb:{self.password}@127.0.0.1:{self.port}/postgres"

    def command(self):
        programs = postgresql_programs()
        if not (self.folder / "data").exists():
            (self.folder / "password").write_text(self.password)
            # A language's collation, as most real databases have, and SQLite has not.
            options = "-D data -U icsweb -A password --pwfile password --no-sync -E UTF8 "
            options += "--locale C.UTF-8 --locale-provider icu --icu-locale en-US"
            command = [programs / "initdb", *options.split()]
            done = subprocess.run(command, stdout=subprocess.PIPE, **self.options)
            assert done.returncode == 0, done.stdout
        settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=off"]
        settings += ["full_page_writes=off", f"port={self.port}"]
        return [programs / "postgres", "-D", "data", *(f"--{each}" for each in settings)]


class Redis(Service):
    @property
    def url(self):
        return f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def command(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", self.password]
        return ["redis-server", *options, "--save", ""]
