import re

import pytest
from pydantic import ValidationError

from forms.catalogue import Definition, catalogue
from forms.catalogue.definition import FOLDER
from forms.validation import problems

# The last block's number on the paper form. Where ICS Canada's picture and its instruction table
# number the same blocks apart (201, 202, 206, 209), the table's. The 219's cards number nothing.
LAST_BLOCK = {
    "201": 10,
    "202": 10,
    "203": 11,
    "204": 9,
    "205": 5,
    "205A": 4,
    "206": 10,
    "207": 4,
    "208": 5,
    "209": 52,
    "210": 9,
    "211": 19,
    "213": 10,
    "213RR": 19,
    "214": 9,
    "215": 14,
    "215A": 7,
    "216": 10,
    "217": 11,
    "218": 6,
    "219": 0,
    "220": 11,
    "221": 13,
    "224": 18,
    "225": 26,
    "309": 7,
}
# The renderer prints the page number, so its box is no block.
PAGE_BOX = {"220": 10}


def numbers(definition):
    """Every block number, counting the columns, fields and headings that are blocks on paper."""
    found = set()
    for block in definition.blocks:
        parts = [part for field in block.fields for part in (field, *field.columns)]
        # A range with no numbered parts is the 220's one list for two blocks.
        found |= {int(part.number) for part in parts if part.number} or {
            int(number) for number in block.number.split("-") if number
        }
        found |= {int(number) for number in re.findall(r"^(\d+)\.", block.section)}
    return found


def by_key(fields):
    return {field.key: field for field in fields}


def added(fields, term):
    """The stored fields that a term adds up, through any totals that it names."""
    key, _, rest = term.partition(".")
    field = by_key(fields)[key]
    if rest:
        return [f"{key}.{each}" for each in added(field.columns, rest)]
    if field.total:
        return [each for part in field.total.add for each in added(fields, part)]
    return [key]


def define(*blocks, **more):
    blocks = [{"number": "1", "title": "Block", **block} for block in blocks]
    return Definition(form="299", title="T", purpose="P", headline=[], blocks=blocks, **more)


def test_each_file_is_named_after_its_form():
    assert {path.stem.upper() for path in FOLDER.glob("[0-9]*.toml")} == set(catalogue())


def test_the_catalogue_has_all_26_forms():
    assert set(catalogue()) == set(LAST_BLOCK)
    assert len(LAST_BLOCK) == 26


@pytest.mark.parametrize(("form", "last"), LAST_BLOCK.items())
def test_a_form_has_every_block_of_the_paper(form, last):
    assert numbers(catalogue()[form]) == set(range(1, last + 1)) - {PAGE_BOX.get(form)}


@pytest.mark.parametrize("form", LAST_BLOCK)
def test_every_block_has_help(form):
    assert [block.title for block in catalogue()[form].blocks if not block.help] == []


@pytest.mark.parametrize("group", ["public", "responders"])
@pytest.mark.parametrize("column", ["period", "to_date"])
def test_the_209_adds_up_lines_d_to_m(group, column):
    fields = catalogue()["209"].fields
    terms = added(fields, f"{group}_total_{column}")
    assert [by_key(fields)[term].label[0] for term in terms] == list("DEFGHIJKLM")
    assert all(term.startswith(group) and term.endswith(column) for term in terms)


def test_the_209_counts_resources_and_personnel_apart():
    fields = catalogue()["209"].fields
    personnel = ["agencies.resources.personnel", "agencies.additional_personnel"]
    assert added(fields, "agencies.total_personnel") == personnel
    assert added(fields, "total_personnel") == personnel
    assert added(fields, "total_resources") == ["agencies.resources.count"]


def test_the_225_rates_13_factors_apart_from_the_overall_rating():
    definition = catalogue()["225"]
    scale = ["NA", "A", "B", "C", "D", "E"]
    rated = [
        block.number
        for block in definition.blocks
        if [option.code for option in block.fields[0].options] == scale
    ]
    assert rated == [str(number) for number in range(11, 24)]
    overall = by_key(definition.fields)["rating"]
    assert (overall.code, [option.value for option in overall.options]) == (44, [1, 2, 3, 4])


def test_each_219_card_has_its_own_colour_pale_enough_for_black_text():
    cards = by_key(catalogue()["219"].fields)["card"].options
    assert [card.code for card in cards] == ["1", "2", "3", "4", "5", "6", "7", "8", "10"]
    assert len({card.colour for card in cards}) == len(cards)
    for card in cards:
        red, green, blue = (
            ((byte / 255 + 0.055) / 1.055) ** 2.4 for byte in bytes.fromhex(card.colour[1:])
        )
        luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
        assert (luminance + 0.05) / 0.05 >= 7, card.label  # WCAG's AAA contrast with black


def test_the_219_shows_blocks_only_for_cards_that_exist():
    definition = catalogue()["219"]
    cards = {card.value for card in by_key(definition.fields)["card"].options}
    conditions = [block.shown_for for block in definition.blocks if block.shown_for]
    assert {value for each in conditions for value in each.values} == cards - {"header"}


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
