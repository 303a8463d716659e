"""Freezes what the catalogue says of each form: its codes in order, their kinds and options."""

import re
from collections.abc import Sequence

from forms.catalogue import POSITIONS, Definition, Field, catalogue
from forms.relay.packing.message import FIRST_FORM, LINE, UNKNOWN_FORM
from forms.relay.packing.model import Slot
from forms.relay.packing.spelling import PARAGRAPH
from forms.relay.packing.training.corpus import VOCABULARY

# Model-written estimates, per mille, that a field is there. A pair for each of the standard,
# full, referenced and changes profiles: after an absent field, and after a present one.
PRESENCE = {
    "standard": [750, 900, 750, 900, 750, 900, 150, 300],
    "standard column": [750, 900, 750, 900, 750, 900, 750, 900],
    "filled": [30, 30, 600, 850, 600, 850, 30, 100],
    "filled column": [30, 30, 600, 800, 600, 800, 600, 800],
    "other": [5, 5, 200, 450, 200, 450, 15, 100],
    "other column": [5, 5, 350, 600, 350, 600, 350, 600],
    "cell": [1, 1, 40, 400, 40, 400, 10, 200],
    "rare": [1, 1, 15, 100, 15, 100, 10, 100],
    "reply": [1, 1, 30, 900, 30, 900, 200, 900],
    "row id": [1, 1, 1, 1, 50, 50, 900, 900],
    "identity": [1, 1, 1, 1, 999, 999, 999, 999],
    "revision": [1, 1, 1, 1, 300, 300, 990, 990],
    "base": [1, 1, 1, 1, 1, 1, 999, 999],
    "mode": [1, 1, 200, 200, 200, 200, 200, 200],
}
_FORM_WEIGHTS = {"213": 120, "214": 50, "210": 30, "211": 25, "209": 20, "213RR": 20, "219": 15}
_USUAL_WEIGHT = 6


class Layouts:
    def __init__(self) -> None:
        definitions = catalogue().values()
        self.forms = [definition.form for definition in definitions]
        self.form_weights = [_FORM_WEIGHTS.get(form, _USUAL_WEIGHT) for form in self.forms]
        self.options: list[list[str]] = []
        self.layouts: list[list[Slot]] = [[] for _ in range(FIRST_FORM + len(self.forms))]
        self.layouts[UNKNOWN_FORM] = self._envelope()
        for index, definition in enumerate(definitions, FIRST_FORM):
            self.layouts[index] = self._form(definition) + self._envelope()

    def _envelope(self) -> list[Slot]:
        return [
            Slot(51, "identity", "reference", LINE, 0),
            Slot(52, "revision", "stamps", LINE, 0),
            Slot(59, "base", "stamps", LINE, 0),
            Slot(54, "mode", "choice", LINE, self._link(["X", "T"])),
            Slot(53, "identity", "check", LINE, 0),
        ]

    def _form(self, definition: Definition) -> list[Slot]:
        groups, slots = {"void": "rare", "coordinates": "rare", "photos": "rare"}, []
        for block in definition.blocks:
            for field in block.fields:
                if block.is_reply:
                    groups[field.key] = "reply"
                elif block.grid and field.key.startswith(f"{block.grid.key}_"):
                    groups[field.key] = "rare" if field.type == "tick" else "cell"
            if block.address:
                name, position = block.fields
                groups[position.key] = "rare"
                slots.append(
                    self._slot(position, block.address, "standard")._replace(topic=_topic(name))
                )
        return self._level(definition.fields, definition.standard, groups, "", slots)

    def _level(
        self,
        fields: Sequence[Field],
        standard: Sequence[int],
        groups: dict[str, str],
        suffix: str,
        slots: list[Slot],
    ) -> list[Slot]:
        for field in fields:
            if field.code:
                is_filled = field.required or field.fill not in (None, "other_day")
                group = "standard" if field.code in standard else "filled" if is_filled else "other"
                slots.append(self._slot(field, field.code, groups.get(field.key, group + suffix)))
        rank = {code: index for index, code in enumerate(standard)}
        return sorted(slots, key=lambda slot: rank.get(slot.code, len(rank)))

    def _slot(self, field: Field, code: int, group: str) -> Slot:
        kind: str = field.type
        link = 0
        if kind == "rows":
            columns = self._level(field.columns, field.standard, {}, " column", [])
            link = len(self.layouts)
            self.layouts.append([*columns, Slot(55, "row id", "stamps", LINE, 0)])
        elif kind == "position":
            link = self._link(list(POSITIONS))
        elif kind in ("boolean", "tick"):
            kind, link = "choice", self._link(["Y", "N"])
        elif field.options:
            link = self._link([option.code for option in field.options])
        return Slot(code, group, "text" if kind == "paragraph" else kind, _topic(field), link)

    def _link(self, options: list[str]) -> int:
        if options not in self.options:
            self.options.append(options)
        return self.options.index(options)


def _topic(field: Field) -> int:
    if field.type == "paragraph":
        return PARAGRAPH
    name = "position" if field.type == "position" else field.suggest or field.key
    name = "person" if field.fill == "my_name" and field.type == "text" else name
    topics = enumerate(VOCABULARY.values())
    return next((index for index, each in topics if re.fullmatch(each["fields"], name)), LINE)
