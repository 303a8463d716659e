import pytest
from pydantic import ValidationError

from forms.catalogue import Definition, catalogue
from forms.catalogue.definition import FOLDER
from forms.validation import problems


def numbers(definition):
    """Every block number, a table's columns counting as the blocks that they are on paper."""
    found = set()
    for block in definition.blocks:
        columns = {column.number for field in block.fields for column in field.columns} - {""}
        found |= columns if "-" in block.number else {block.number}
    return found - {""}


def define(*blocks, **more):
    blocks = [{"number": "1", "title": "Block", **block} for block in blocks]
    return Definition(form="299", title="T", purpose="P", headline=[], blocks=blocks, **more)


def test_each_file_is_named_after_its_form():
    assert {path.stem.upper() for path in FOLDER.glob("[0-9]*.toml")} == set(catalogue())


@pytest.mark.parametrize(("form", "blocks"), [("210", 9), ("211", 19), ("213", 10), ("214", 9)])
def test_a_form_has_every_block_of_the_paper(form, blocks):
    assert numbers(catalogue()[form]) == {str(number) for number in range(1, blocks + 1)}


def test_a_grid_becomes_one_field_for_each_cell():
    lines = [{"key": "a", "label": "A"}, {"key": "b", "label": "B"}]
    definition = define({"grid": {"key": "g", "first_code": 200, "rows": lines, "columns": lines}})
    assert [(field.key, field.code, field.label) for field in definition.blocks[0].fields][1:3] == [
        ("g_a_b", 201, "A, B"),
        ("g_b_a", 202, "B, A"),
    ]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ([{"key": "a", "code": 100}, {"key": "b", "code": 100}], "100 is used twice"),
        ([{"key": "a", "code": 100}, {"key": "a", "code": 101}], "a is used twice"),
        ([{"key": "a", "code": 53}], "53 is used twice, or is reserved"),
        ([{"key": "order", "code": 100}], "reserved"),
        ([{"key": "a"}], "needs either a code or a total"),
        ([{"key": "a", "total": {"add": ["nothing"]}}], "names no field"),
        ([{"key": "a", "code": 100, "type": "choice"}], "options go with"),
        ([{"key": "a", "code": 100, "requierd": True}], "requierd"),
    ],
)
def test_a_mistake_in_a_definition_is_named(fields, cause):
    with pytest.raises(ValidationError, match=cause):
        define({"fields": fields})


def test_an_address_needs_a_name_or_a_position():
    found = problems(catalogue()["213"], {"to_name": "Pat", "message": "Go"})
    assert [(each.kind, each.path) for each in found] == [("missing", "from_position")]
