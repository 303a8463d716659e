import pytest
from playwright.sync_api import sync_playwright

from tests.browser.device import Device


# By module: while Playwright's event loop runs, Django refuses to use the database.
@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture
def device(playwright, server, tmp_path):
    """Makes a device. Each is a browser process of its own."""
    devices = []

    def make(**options):
        profile = tmp_path / f"profile-{len(devices)}"
        devices.append(Device(playwright, profile, options.pop("url", server.url), **options))
        return devices[-1]

    yield make
    for each in devices:
        each.context.close()
    assert [error for each in devices for error in each.errors] == []


@pytest.fixture
def tablet(device, server):
    return device().join(server.code)
