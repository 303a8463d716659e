import pytest
from pydantic import ValidationError

from forms.catalogue import catalogue
from forms.catalogue.paper import Paper

every_form = pytest.mark.parametrize("definition", catalogue().values(), ids=catalogue())


def names_in(rows):
    for row in rows:
        yield from [row] if isinstance(row, str) else names_in(row)


def blocks_named(definition, name):
    return [
        block
        for block in definition.blocks
        if name in (block.number, *(field.key for field in block.fields))
    ]


@every_form
def test_each_name_in_a_layout_is_one_block_and_no_block_is_placed_twice(definition):
    paper = definition.paper
    placed = list(names_in([paper.head, paper.pages, paper.foot, filter(None, [paper.card])]))
    assert [
        name for name in (*placed, *paper.boxes) if len(blocks_named(definition, name)) != 1
    ] == []
    assert len({id(blocks_named(definition, name)[0]) for name in placed}) == len(placed)


@every_form
def test_what_a_box_asks_for_suits_its_block(definition):
    for name, box in definition.paper.boxes.items():
        [block] = blocks_named(definition, name)
        columns = [column for field in block.fields for column in field.columns]
        assert set(names_in(box.stacked)) <= {column.key for column in columns}
        if box.style == "matrix":
            assert len(block.fields) == 1
            assert [column.type for column in columns].count("rows") == 1


def test_the_forms_that_are_wide_on_paper_are_landscape():
    wide = {form for form, each in catalogue().items() if each.paper.orientation == "landscape"}
    assert wide == {"205", "207", "211", "213RR", "215", "216", "217", "218", "220", "221"}


@pytest.mark.parametrize(
    "table",
    [{"pages": ["1"]}, {"boxes": {"1": {"width": 0}}}, {"boxes": {"1": {"colour": "red"}}}],
)
def test_a_malformed_layout_is_refused(table):
    with pytest.raises(ValidationError):
        Paper.model_validate(table)
