"""Writes docs/codes.md from the catalogue."""

from pathlib import Path

from forms.catalogue import CODE_NAMES, POSITIONS, catalogue
from forms.catalogue.definition import CLOSING, VOID
from tests.codes import coded

PAGE = Path(__file__).parents[2] / "docs/codes.md"
COMMAND = "python -m tests.docs.code_table"
COMMON = (VOID, *CLOSING.fields)
OPENING = f"""# ICS-DES codes

Every field's code, form by form. [ICS-DES](ics-des.md) says how strings are read, and gives the
codes of the string itself. This page is written from the catalogue, by
`.venv/bin/{COMMAND}`.

`27 / 3` is code 3 in a row of the table 27. A code in bold is in the form's standard profile.
Totals, signatures, sketches and photos have no code."""


def page():
    sections = [
        OPENING,
        "## The specification's codes",
        _table(["Code", "Is"], [each for each in CODE_NAMES.items() if each[0] <= 50]),
        "## Positions",
        _table(["Code", "Position"], POSITIONS.items()),
        "## On every form",
        _fields_table(_rows(COMMON, (), {})),
    ]
    for form, definition in catalogue().items():
        own = [each for each in definition.fields if each not in COMMON]
        rows = [*_addresses(definition), *_rows(own, definition.standard, definition.names)]
        sections += [f"## {form} {definition.title}", _fields_table(rows)]
    return "\n\n".join(sections) + "\n"


def _addresses(definition):
    for block in (each for each in definition.blocks if each.address):
        code = _code((block.address,), block.address in definition.standard)
        keys = " or ".join(f"`{each.key}`" for each in block.fields)
        yield [code, block.heading, keys, "a name or a position"]


def _rows(fields, standard, names):
    standard = {(code,) for code in standard}
    for place, field in coded(fields):
        if place in standard:
            standard |= {(*place, code) for code in field.standard}
        if field.code:
            name = names.get(field.key, field.label) if len(place) == 1 else field.label
            choices = "; ".join(f"`{each.code}` {each.label}" for each in field.options)
            kind = f"{field.type}: {choices}" if choices else field.type
            yield [_code(place, place in standard), name, f"`{field.key}`", kind]


def _code(place, is_standard):
    code = " / ".join(map(str, place))
    return f"**{code}**" if is_standard else code


def _fields_table(rows):
    return _table(["Code", "Field", "Key", "Type"], rows)


def _table(header, rows):
    head, *body = (f"| {' | '.join(map(str, row))} |" for row in (header, *rows))
    return "\n".join([head, "|---" * len(header) + "|", *body])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
