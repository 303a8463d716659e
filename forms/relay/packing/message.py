"""One message: which form, which of its fields, and each value by its kind."""

from forms import limits
from forms.relay.packing.choices import Choices
from forms.relay.packing.coder import DAMAGED, Coder, PackingError
from forms.relay.packing.figures import SHAPES, Figures
from forms.relay.packing.model import Model, Slot
from forms.relay.packing.spelling import PARAGRAPH, TOO_LONG
from forms.relay.packing.syntax import DEEPEST, PREFIXES, Field, Form, parse
from forms.relay.packing.text import Text
from forms.values import utf8

# The layouts of the forms come after these two.
UNKNOWN_ROW, UNKNOWN_FORM, FIRST_FORM = range(3)
LINE = 1

_STANDARD, _FULL, _REFERENCED, _CHANGES = range(4)
_REFERENCE, _BASE = 51, 59
_LAST_STANDARD = 50
_MOST_CHOSEN = 16
_NO_FIELD = Field(-1, "", [])


class Message:
    """Codes what it is given and returns it. To decode, it is given nothing."""

    def __init__(self, model: Model, coder: Coder) -> None:
        self._model = model
        self._choices = Choices(coder)
        self._figures = Figures(self._choices)
        self._text = Text(model, self._choices)
        self._profile = _STANDARD
        self._was_present: dict[str, bool] = {}
        self._length = 0

    def code(self, string: str) -> str:
        form = parse(string)
        if self._choices.flag("form", 980, form is not None):
            string = self._form(form or Form("", "", []))
        else:
            string = self._text.code(string, PARAGRAPH, 0)
        if len(utf8(string)) > limits.PASTED_BYTES:
            raise PackingError(TOO_LONG)
        return string

    def _form(self, form: Form) -> str:
        choices, tables = self._choices, self._model.tables
        self._profile = choices.pick("profile", (20, 10, 55, 15), _profile_of(form))
        weights = (80, 15, 5) if self._profile == _STANDARD else (990, 5, 5)
        prefix = PREFIXES[choices.pick("prefix", weights, PREFIXES.index(form.prefix))]
        known = tables["forms"]
        index = known.index(form.number) if form.number in known else len(known)
        index = choices.pick("number", [*tables["form_weights"], 1], index)
        if index < len(known):
            number, layout = known[index], FIRST_FORM + index
        else:
            number, layout = self._text.code(form.number, LINE, 0), UNKNOWN_FORM
        return f"{prefix}{number}{{{self._fields(form.fields, layout, 0)}}}"

    def _fields(self, fields: list[Field], layout: int, depth: int) -> str:
        slots = self._model.layouts[layout]
        written: list[str] = []
        place = 0
        while True:
            field = fields[len(written)] if len(written) < len(fields) else _NO_FIELD
            is_stray = field is not _NO_FIELD and all(s.code != field.code for s in slots[place:])
            if self._choices.flag(f"stray {layout}", 4 if layout >= FIRST_FORM else 700, is_stray):
                code = self._choices.number("code", 850, field.code)
                unknown = Slot(code, "", "text", LINE, UNKNOWN_ROW)
                slot = next((slot for slot in slots if slot.code == code), unknown)
            else:
                follows = True
                while place < len(slots) and not self._has(layout, place, follows, field):
                    place, follows = place + 1, False
                if place == len(slots):
                    return "|".join(written)
                slot, place = slots[place], place + 1
            self._count(len(f"{slot.code}~"))
            written.append(f"{slot.code}~{self._value(field, slot, layout, depth)}")

    def _has(self, layout: int, place: int, follows: bool, field: Field) -> bool:
        slot, column = self._model.layouts[layout][place], f"{layout} {place}"
        before = self._was_present.get(column)
        if before is None:
            key = f"has {slot.group} {follows:d}"
            prior = self._model.tables["presence"][slot.group][2 * self._profile + follows]
        else:
            key, prior = f"again {column} {before:d}", 900 if before else 40
        self._was_present[column] = self._choices.flag(key, prior, field.code == slot.code)
        return self._was_present[column]

    def _value(self, field: Field, slot: Slot, layout: int, depth: int) -> str:
        is_table = slot.kind == "rows"
        prior = 998 if is_table else 1 if slot.group else 100
        if self._choices.flag(f"rows {prior}", prior, bool(field.rows)):
            return self._rows(field.rows, slot.link if is_table else UNKNOWN_ROW, depth + 1)
        text = self._scalar(field.text, slot, f"{layout} {slot.code}" if depth else slot.kind)
        self._count(len(text))
        return text

    def _rows(self, rows: list[list[Field]], layout: int, depth: int) -> str:
        if depth > DEEPEST:
            raise PackingError(DAMAGED)
        written: list[str] = []
        while not written or self._choices.flag(f"more {layout}", 650, len(written) < len(rows)):
            self._count(len("[]"))
            written.append(f"[{self._fields(rows[len(written)] if rows else [], layout, depth)}]")
        return f"[{'|'.join(written)}]"

    def _scalar(self, text: str, slot: Slot, key: str) -> str:
        choices = self._choices
        if slot.kind in SHAPES:
            shape, stand_in = SHAPES[slot.kind]
            if choices.flag(f"fits {slot.kind}", 990, bool(shape.fullmatch(text))):
                return self._figures.code(slot.kind, key, text or stand_in)
        elif slot.kind in ("choice", "choices", "position"):
            options = self._model.tables["options"][slot.link]
            chosen = text.split(",")
            most = _MOST_CHOSEN if slot.kind == "choices" else 1
            fits = len(chosen) <= most and all(each in options for each in chosen)
            if choices.flag(f"fits {slot.kind}", 700 if slot.kind == "position" else 990, fits):
                indexes = [options.index(each) for each in chosen] if fits else [0]
                count = 1 + choices.pick(
                    "chosen", [most >> n or 1 for n in range(most)], len(chosen) - 1
                )
                return ",".join(
                    options[choices.pick(f"option {slot.link}", [1] * len(options), index)]
                    for index in (indexes * count)[:count]
                )
        return self._text.code(text, slot.topic, slot.code)

    def _count(self, characters: int) -> None:
        self._length += characters
        if self._length > limits.PASTED_BYTES:
            raise PackingError(TOO_LONG)


def _profile_of(form: Form) -> int:
    codes = {field.code for field in form.fields}
    if _BASE in codes:
        return _CHANGES
    if _REFERENCE in codes:
        return _REFERENCED
    return _FULL if max(codes, default=0) > _LAST_STANDARD else _STANDARD
