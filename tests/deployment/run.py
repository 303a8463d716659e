"""`python -m tests.deployment.run [PYTEST'S ARGUMENTS]`: the tests on PostgreSQL and Redis."""

import os
import shutil
import signal
import subprocess
import sys

from tests.deployment.services import PostgreSQL, Redis, postgresql_programs


def main():
    if not postgresql_programs() or not shutil.which("redis-server"):
        return "These tests need PostgreSQL 15 or later, and redis-server."
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with PostgreSQL() as postgresql, Redis() as redis:
        urls = {"TEST_DATABASE_URL": postgresql.url, "TEST_REDIS_URL": redis.url}
        command = [sys.executable, "-m", "pytest", *sys.argv[1:]]
        return subprocess.call(command, env=os.environ | urls)


if __name__ == "__main__":
    sys.exit(main())
