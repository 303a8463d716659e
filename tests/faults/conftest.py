import pytest

from tests.faults.devices import Post
from tests.forms.node import bridge


@pytest.fixture(scope="session")
def node():
    yield from bridge("devices-bridge.ts")


@pytest.fixture
def post(db, node, monkeypatch):
    return Post(node, monkeypatch)
