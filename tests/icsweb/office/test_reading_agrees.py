"""The admin must read a form as the app does."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.catalogue import catalogue
from forms.catalogue.totals import shown_value
from forms.exchange.wording import display
from forms.values import is_rows
from icsweb.office.reading.adapted import Added, definition_with
from icsweb.office.reading.sheet import Sheet
from icsweb.office.reading.signing import digest_for
from tests.forms.node import bridge
from tests.forms.strategies import values_of

ADDED = [
    Added(900, "Task", "text", [], "2"),
    Added(901, "Due", "date", [], "2"),
    Added(902, "Priority", "choice", ["High", "Low"], ""),
]
BESIDES = {
    "code_901": "2026-05-01",
    "code_902": "High",
    "coordinates": {"lat": 0.00001, "lon": -100.0},
    "other": {"strokes": [{"path": "M1 1", "ink": "red"}, {}], "height": 750},
}


@pytest.fixture(scope="module")
def app():
    yield from bridge("reading-bridge.ts")


def signatures(fields, within=""):
    for field in fields:
        if field.type == "signature":
            yield within + field.key
        yield from signatures(field.columns, f"{within}{field.key}/1/")


@pytest.mark.parametrize("number", catalogue())
@settings(max_examples=4)
@given(data=st.data())
def test_numbers_words_totals_and_signatures_come_out_the_same(app, number, data):
    values = data.draw(values_of(catalogue()[number].fields, True)) | BESIDES
    definition = definition_with(number, ADDED)
    paths = list(signatures(definition.fields))
    shown = {each: shown_value(each, definition.fields, values) for each in definition.fields}
    assert app(number, [each._asdict() for each in ADDED], values, paths) == {
        "blocks": [block.number for block in definition.blocks],
        "digests": [digest_for(definition, values, path) for path in paths],
        "words": {
            field.key: display(field, value) for field, value in shown.items() if not is_rows(value)
        },
    }
    assert list(Sheet(definition, values, {}).blocks())[-1].title == "Also carried"
