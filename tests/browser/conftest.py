import sys
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.device import Device, launch_options
from tests.deployment.servers import POSTGRESQL, SharingServer
from tests.server_process import Server

# Its database is replaced between tests, which must not happen under a background job.
WITHOUT_JOBS = [
    sys.executable,
    "-c",
    f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!r})\n"
    "from icsweb import background, cli; background.every = lambda *job: None; cli.main()",
]


def pytest_configure(config):
    config.addinivalue_line("markers", "restarts: its devices need a profile on disk")


# By module: while Playwright's event loop runs, Django refuses to use the database.
@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="module")
def browser(playwright):
    running = playwright.chromium.launch(**launch_options(light=True))
    yield running
    running.close()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server") / "data"
    running = SharingServer(folder) if POSTGRESQL else Server(folder, WITHOUT_JOBS)
    yield running
    running.stop()


@pytest.fixture
def server(shared_server):
    yield shared_server.start_afresh()
    assert "Traceback" not in shared_server.errors.read_text()


@pytest.fixture
def device(playwright, server, tmp_path, request):
    """Makes a device. In a test marked `restarts`, each is a process with a profile on disk."""
    devices = []

    def make(**options):
        profile = tmp_path / f"profile-{len(devices)}"
        options.setdefault("light", "args" not in options)
        if options["light"] and not request.node.get_closest_marker("restarts"):
            options["browser"] = request.getfixturevalue("browser")
        devices.append(Device(playwright, profile, options.pop("url", server.url), **options))
        return devices[-1]

    yield make
    for each in devices:
        each.context.close()
    assert [error for each in devices for error in each.errors] == []


@pytest.fixture
def tablet(device, server):
    return device().join(server.code)
