"""The TypeScript codec, run by Node, against the Python one on the same generated input."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.catalogue import catalogue
from forms.des import EncodeError, decode, encode
from forms.reference import reference_of
from forms.relay import Part, RelayError, Signal, join, pieces_of, split
from forms.validation import problems
from icsweb.records.cells import to_cells, to_values
from tests.forms.node import bridge
from tests.forms.strategies import any_text, channels, copies, strings, traffic, untidy_copies


@pytest.fixture(scope="module")
def typescript():
    yield from bridge("bridge.ts")


def plain(copy):
    return copy and [
        copy.form,
        copy.values,
        copy.reference,
        str(copy.lineage),
        copy.mode,
        copy.base and [*copy.base],
    ]


@given(text=any_text)
def test_both_read_any_text_alike(typescript, text):
    assert typescript("decode", text) == [
        [each.text, plain(each.copy), each.warnings, each.fault and [*each.fault], each.is_altered]
        for each in decode(text)
    ]


@given(copy=copies | untidy_copies(), standard=st.booleans())
def test_both_write_any_form_alike(typescript, copy, standard):
    try:
        encoded = encode(copy, standard=standard)
        expected = [encoded.string, encoded.left_out, encoded.warnings]
    except EncodeError as error:
        expected = str(error)
    assert typescript("encode", plain(copy), standard) == expected


@given(copy=untidy_copies())
def test_both_find_the_same_problems(typescript, copy):
    expected = [[*problem] for problem in problems(catalogue()[copy.form], copy.values)]
    assert typescript("problems", copy.form, copy.values) == expected


@given(form_id=st.uuids())
def test_both_derive_the_same_reference(typescript, form_id):
    assert typescript("reference", str(form_id)) == reference_of(form_id)


@given(copy=copies.filter(lambda copy: copy.reference))
def test_both_turn_values_into_the_same_cells_and_back(typescript, copy):
    cells = to_cells(copy.values)
    assert typescript("cells", copy.values) == cells
    assert typescript("values", cells) == to_values(cells)


@settings(max_examples=100)
@given(
    string=strings,
    channel=channels,
    readable=st.booleans(),
    spare=st.integers(0, 3),
    data=st.data(),
)
def test_both_split_and_join_alike(typescript, string, channel, readable, spare, data):
    try:
        parts = split(string, channel, readable=readable, spare=spare)
    except RelayError as error:
        parts = str(error)
    assert typescript("split", string, channel, readable, spare) == parts
    if isinstance(parts, list):
        text = "\n".join(
            data.draw(st.lists(st.sampled_from(parts), min_size=1, max_size=2 * len(parts)))
        )
        [message] = join(piece.item for piece in pieces_of(text))
        assert typescript("join", text) == [
            message.name,
            message.missing,
            message.string,
            message.request,
        ]


@given(text=traffic())
def test_both_find_the_same_in_any_traffic(typescript, text):
    def described(item):
        if isinstance(item, Part | Signal):
            return [*item[:-1], [*item[-1]]]
        return [*(item.fault or [None] * 3), item.digest]

    assert typescript("pieces", text) == [[own, described(item)] for own, item in pieces_of(text)]
