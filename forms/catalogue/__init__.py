"""The forms, each defined once, in a TOML file named after it."""

import tomllib
from functools import cache
from typing import Any

from forms.catalogue.definition import COMMON, FOLDER, Block, Definition, Field, Option

__all__ = [
    "AGENCY_CODES",
    "CODE_NAMES",
    "POSITIONS",
    "Block",
    "Definition",
    "Field",
    "Option",
    "catalogue",
]

# For the fields that an agency adds to a form.
AGENCY_CODES = range(900, 1000)

POSITIONS: dict[str, str] = COMMON["positions"]
CODE_NAMES: dict[int, str] = {int(code): name for code, name in COMMON["codes"].items()}


@cache
def catalogue() -> dict[str, Definition]:
    definitions = (
        Definition.model_validate(tomllib.loads(path.read_text(encoding="utf-8")))
        for path in sorted(FOLDER.glob("[0-9]*.toml"), key=lambda path: path.stem)
    )
    return {definition.form: definition for definition in definitions}


def as_json(definition: Definition) -> dict[str, Any]:
    return definition.model_dump(mode="json", exclude_defaults=True, exclude={"paper"})
