import gc

import pytest
from hypothesis import HealthCheck, settings
from servestatic.middleware import ServeStaticMiddleware

from tests.deployment.servers import POSTGRESQL, SharingServer
from tests.server_process import Server

# Each worker holds every test, and would walk them all again and again.
gc.set_threshold(20_000)

# Seeded: the same examples on every run. `--hypothesis-profile long` looks further, at random.
_quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=300, **_quiet)
settings.register_profile("long", derandomize=False, max_examples=10_000, **_quiet)
settings.load_profile("seeded")


# Each case of these asks the same of the database, and all together are slow.
_ONE_CASE_ON_POSTGRESQL = {
    "test_after_any_shift_nothing_is_lost_or_doubled_and_every_screen_equals_the_server",
    "test_values_of_any_shape_are_read_without_failing",
    "test_updates_and_cancels_come_to_the_same_in_any_order",
}
_LONG = {"test_every_form", "test_installing", "test_serving", "test_exercise"}


def pytest_addoption(parser):
    parser.addoption("--every-case", action="store_true", help="on PostgreSQL too")


def pytest_collection_modifyitems(config, items):
    """On PostgreSQL, only what uses Django's database or asks for PostgreSQL."""

    firsts = {each.originalname: each for each in reversed(items)}
    sampled = () if config.getoption("every_case") else _ONE_CASE_ON_POSTGRESQL

    def is_wanted(item):
        if item.get_closest_marker("postgresql_only"):
            return bool(POSTGRESQL)
        uses_database = {"db", "transactional_db"} & {*item.fixturenames}
        is_marked = any(map(item.get_closest_marker, ("django_db", "postgresql_too")))
        is_excused = item.get_closest_marker("sqlite_only") or (
            item.originalname in sampled and item is not firsts[item.originalname]
        )
        return not POSTGRESQL or ((uses_database or is_marked) and not is_excused)

    config.hook.pytest_deselected(items=[each for each in items if not is_wanted(each)])
    # The long files go first, so that no worker is left alone with one at the end.
    items[:] = sorted(filter(is_wanted, items), key=lambda each: each.path.stem not in _LONG)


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


@pytest.fixture(autouse=True, scope="session")
def static_files_listed_once():
    """Otherwise each test's client would begin by listing them all."""

    def once(listing):
        listed = {}

        def add(middleware, *place):
            if place not in listed:
                listing(middleware, *place)
                listed[place] = dict(middleware.files)
            middleware.files |= listed[place]

        return add

    with pytest.MonkeyPatch.context() as patch:
        for name in ("add_files", "add_files_from_finders"):
            patch.setattr(ServeStaticMiddleware, name, once(getattr(ServeStaticMiddleware, name)))
        yield
