import pytest
from hypothesis import HealthCheck, settings

from tests.server_process import Server

# Seeded: the same examples on every run. `--hypothesis-profile long` looks further, at random.
_quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=300, **_quiet)
settings.register_profile("long", derandomize=False, max_examples=10_000, **_quiet)
settings.load_profile("seeded")


@pytest.fixture
def server(tmp_path):
    running = Server(tmp_path / "data").start()
    yield running
    running.stop()
    assert "Traceback" not in running.errors.read_text()


@pytest.fixture(autouse=True, scope="session")
def real_settings_in_child_processes():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("DJANGO_SETTINGS_MODULE")
        yield
