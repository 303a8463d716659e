"""For each line read, runs the `icsweb` command given in a new process, forked from this one.

Only the imports are shared, which are most of a start. Each child opens the database itself.
"""

import gc
import os
import sys

import django


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "icsweb.settings"
    django.setup()
    from django.db import connection
    from django.db.migrations.loader import MigrationLoader
    from django.urls import resolve

    from forms.catalogue import catalogue
    from icsweb import cli, demo  # noqa: F401
    from icsweb.lan.listeners import Server

    Server([]), MigrationLoader(None), resolve("/healthz"), catalogue()
    assert connection.connection is None
    gc.freeze()
    while sys.stdin.readline():
        if not (child := os.fork()):
            print(os.getpid(), flush=True)
            cli.main()
        print("Ended by", os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


if __name__ == "__main__":
    main()
