import pytest
from hypothesis import HealthCheck, settings

from tests.deployment.servers import POSTGRESQL, SharingServer
from tests.server_process import Server

# Seeded: the same examples on every run. `--hypothesis-profile long` looks further, at random.
_quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=300, **_quiet)
settings.register_profile("long", derandomize=False, max_examples=10_000, **_quiet)
settings.load_profile("seeded")


def pytest_collection_modifyitems(config, items):
    """On PostgreSQL, only what uses Django's database or asks for PostgreSQL."""

    def is_wanted(item):
        if item.get_closest_marker("postgresql_only"):
            return bool(POSTGRESQL)
        uses_database = {"db", "transactional_db"} & {*item.fixturenames}
        is_marked = any(map(item.get_closest_marker, ("django_db", "postgresql_too")))
        is_excused = item.get_closest_marker("sqlite_only")
        return not POSTGRESQL or ((uses_database or is_marked) and not is_excused)

    config.hook.pytest_deselected(items=[each for each in items if not is_wanted(each)])
    items[:] = filter(is_wanted, items)


@pytest.fixture
def new_server(tmp_path):
    """Not yet started."""
    made = (SharingServer if POSTGRESQL else Server)(tmp_path / "data")
    yield made
    made.stop()


@pytest.fixture
def server(new_server):
    yield new_server.start()
    new_server.stop()
    assert "Traceback" not in new_server.errors.read_text()


@pytest.fixture(autouse=True, scope="session")
def real_settings_in_child_processes():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("DJANGO_SETTINGS_MODULE")
        yield
