"""`icsweb serve --lan` as a real process, listening on loopback alone."""

import re
import sys

from tests.server_process import ICSWEB, Server

_WITH_OPTIONS = """
import sys
sys.path.insert(0, {root!r})
from icsweb.cli import main
sys.argv += {options!r} * (sys.argv[1] == "serve")
main()
"""


def server_with(folder, *options):
    root = ICSWEB[1].removesuffix("manage.py")
    script = _WITH_OPTIONS.format(root=root, options=[str(each) for each in options])
    return Server(folder, [sys.executable, "-c", script])


def lan_server(folder, *options):
    server = server_with(folder, "--lan", "--listen", "127.0.0.1", *options).start()
    server.app = re.search(r"App: +(\S+)/", server.welcome)[1]
    server.setup = re.search(r"Set-up page: +(\S+)", server.welcome)[1]
    return server
