import json

import pytest
from playwright.sync_api import expect

from forms.catalogue import catalogue
from forms.catalogue.definition import CLOSING, PICTURES
from forms.des import decode
from tests.browser.device import PHONE, TABLET, Device, eventually
from tests.browser.filling import Filler, comparable, is_offered
from tests.server_process import Server


@pytest.fixture(scope="module")
def post(playwright, browser, tmp_path_factory):
    """One server and one tablet for all the forms."""
    folder = tmp_path_factory.mktemp("every-form")
    server = Server(folder / "data").start()
    tablet = Device(playwright, None, server.url, browser=browser).join(server.code)
    tablet.wait_until_kept_offline()
    yield server, tablet
    tablet.context.close()
    server.stop()


def picture_keys(fields):
    for field in fields:
        yield from [field.key] if field.type in PICTURES else picture_keys(field.columns)


def leaves(values):
    for key, value in values.items():
        if isinstance(value, list) and isinstance(value[0], dict):
            yield from (leaf for row in value for leaf in leaves(row))
        else:
            yield key


@pytest.mark.parametrize("definition", catalogue().values(), ids=list(catalogue()))
def test_every_field_filled_offline_comes_back_from_the_string_the_server_and_the_pdf(
    post, definition
):
    server, tablet = post
    pictures, before = set(picture_keys(definition.fields)), len(server.forms())
    tablet.context.set_offline(True)
    tablet.page.set_viewport_size(TABLET)
    tablet.page.reload()
    filler = Filler(tablet)
    entered = filler.form(definition)
    blocks = filter(is_offered, (*definition.blocks, CLOSING))
    assert set(entered) == {each.key for block in blocks for each in block.fields if not each.total}

    [reading] = decode(tablet.copy_string())
    assert (reading.fault, reading.warnings) == (None, [])
    assert comparable(reading.copy.values) == comparable(entered)

    tablet.page.set_viewport_size(PHONE)
    assert tablet.faults() == []
    assert len(server.forms()) == before
    tablet.context.set_offline(False)
    _, values, _ = eventually(lambda: server.forms()[before:])[0]
    assert comparable(json.loads(values), pictures) == comparable(entered)
    assert sorted(leaves(comparable(json.loads(values)))) == sorted(leaves(entered))

    tablet.page.goto(tablet.page.url.replace("/edit/", "/form/"))
    expect(tablet.page.locator(".record")).to_contain_text("On the server")
    shown = "".join(tablet.page.locator(".record .values").text_content().split())
    assert [text for text in filler.texts if "".join(text.split()) not in shown] == []
    assert (tablet.faults(), tablet.errors) == ([], [])

    tablet.context.set_offline(True)
    printed = tablet.printed()
    assert [text for text in filler.texts if "".join(text.split()) not in printed] == []
