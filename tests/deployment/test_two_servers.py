"""Two server processes that share PostgreSQL and Redis."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from uuid import uuid4

import httpx
import pytest
from websockets.sync.client import connect

from tests.deployment.servers import POSTGRESQL, SharingServer, new_database, query
from tests.deployment.services import Redis, wait_for
from tests.icsweb.field import transmission
from tests.remote import Remote
from tests.server_process import INCIDENT_ID

pytestmark = pytest.mark.postgresql_only

# Less than a room's tick, so that only Redis can bring two changes in a row.
PATIENCE = 12


@pytest.fixture(scope="module")
def redis():
    with Redis() as running:
        yield running


@pytest.fixture(scope="module")
def servers(tmp_path_factory, redis):
    """Started at the same moment, on an empty database."""
    database, folder = new_database(), tmp_path_factory.mktemp("two")
    pair = [SharingServer(folder / name, database, redis=redis.url) for name in "ab"]
    try:
        with ThreadPoolExecutor() as pool:
            list(pool.map(SharingServer.start, pair))
        seed = "User.objects.update(username='first'); from tests.seed import seed; seed()"
        code = json.loads(pair[0].shell(seed))["command"]
        for each in pair:
            each.code = code
        yield pair
    finally:
        for each in pair:
            each.stop()


@pytest.fixture
def tablets(servers):
    return [Remote(each, each.code) for each in servers]


def health(server):
    answer = httpx.get(f"{server.url}/healthz", timeout=30, trust_env=False)
    return answer.status_code, answer.json()["status"]


@pytest.fixture
def sockets(servers, tablets):
    """Both kinds, on the second server."""
    address = f"ws://127.0.0.1:{servers[1].port}/api/v1/incidents/{INCIDENT_ID}"
    offered = ["icsweb", f"token.{tablets[1].token}"]
    with ExitStack() as stack:
        opened = [
            stack.enter_context(connect(address + path, subprotocols=offered, proxy=None))
            for path in ("/socket", "/board/socket")
        ]
        assert all(each.recv(PATIENCE) for each in opened)
        yield opened


def send(tablet):
    subject = f"Subject {uuid4()}"
    [receipt] = tablet.push(tablet.begin("213", {"subject": subject}))
    assert receipt["outcome"] == "stored"
    return subject


def assert_shown(subject, sockets, tablet):
    cursor, (plain, board) = tablet.pull()["cursor"], sockets
    wait_for(lambda: json.loads(plain.recv(PATIENCE))["cursor"] >= cursor)
    wait_for(lambda: subject in board.recv(PATIENCE))


def test_of_servers_that_start_at_once_one_makes_the_admin_whose_session_suits_both(servers):
    [first] = [each for each in servers if "Admin password" in each.welcome]
    with httpx.Client(timeout=60, trust_env=False) as browser:
        login = f"{servers[0].url}/admin/login/"
        form = {"csrfmiddlewaretoken": browser.get(login).cookies["csrftoken"]}
        browser.post(login, data=form | {"username": "first", "password": first.password})
        assert [browser.get(f"{each.url}/admin/").status_code for each in servers] == [200, 200]
    assert not any("Traceback" in each.errors.read_text() for each in servers)


def test_a_form_pushed_to_one_appears_on_both_kinds_of_the_others_sockets(tablets, sockets):
    for _ in range(3):
        assert_shown(send(tablets[0]), sockets, tablets[1])


def test_commits_that_race_on_both_never_make_a_cursor_skip(servers, tablets):
    reader = tablets[0]
    tablets[1].token = reader.token
    revisions = [reader.begin("213", {"message": str(number)}) for number in range(40)]
    page = reader.pull()
    seen, before = [], page["cursor"]
    with ThreadPoolExecutor(24) as pool:
        # Each goes to both servers, as when a tablet gives up on one and tries again.
        sent = [pool.submit(tablet.push, each) for each in revisions for tablet in tablets]
        is_last_round = False
        while not is_last_round:
            is_last_round = all(each.done() for each in sent)
            page = reader.pull(cursor=page["cursor"], epoch=page["epoch"])
            seen += (form["id"] for form in page["forms"])
    assert {each.result()[0]["outcome"] for each in sent} == {"stored"}
    assert sorted(seen) == sorted(each["form_id"] for each in revisions)
    assert servers[0].query(
        f"SELECT count(*) FROM records_revision JOIN records_form f ON f.id = form_id "
        f"WHERE f.cursor > {before}"
    ) == [(40,)]


def test_redis_restarted_in_mid_run_loses_no_write_and_screens_recover(
    servers, tablets, sockets, redis
):
    subjects = [send(tablets[0])]
    redis.stop()
    subjects += [send(each) for each in tablets * 2]
    assert health(servers[0]) == (200, "no redis")
    redis.start()
    assert_shown(subjects[-1], sockets, tablets[1])
    for _ in range(3):
        subjects.append(send(tablets[0]))
        assert_shown(subjects[-1], sockets, tablets[1])
    assert set(subjects) <= {form["values"].get("subject") for form in tablets[1].forms()}
    assert health(servers[0]) == (200, "ok")
    assert redis.password not in "".join(each.errors.read_text() for each in servers)


def test_nul_and_lone_surrogates_do_not_wedge_a_sync_or_a_screen(tablets, sockets):
    tablet, odd, mended = tablets[0], "a\0b\ud83dc\\u0000", "a\ufffdb\ufffdc\\u0000"
    revision = tablet.begin("219", {"resource": odd, "status": "assigned"}) | {"author": odd}
    receipts = tablet.push(
        revision, {"id": odd, odd: odd}, transmissions=[transmission(odd, station=odd)]
    )
    assert [each["outcome"] for each in receipts] == ["stored", "set_aside", "stored"]
    [form] = [each for each in tablets[1].forms() if each["id"] == revision["form_id"]]
    assert form["values"]["resource"] == mended
    assert_shown(send(tablet), sockets, tablets[1])


def test_health_tells_of_a_database_that_is_gone_and_saves_go_on_when_it_is_back(servers, tablets):
    name = servers[0].database.rpartition("/")[2]
    cut_off = f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
    query(POSTGRESQL, f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
    try:
        query(POSTGRESQL, cut_off)
        assert health(servers[0]) == (503, "no database")
    finally:
        query(POSTGRESQL, f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert {send(each) for each in tablets} <= {
        form["values"].get("subject") for form in tablets[0].forms()
    }
    assert health(servers[0]) == (200, "ok")
