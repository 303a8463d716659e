"""Forms as JSON, one a line: what `icsweb decode` prints and `icsweb encode` reads."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict, ValidationError

from forms.des.decode import Reading
from forms.des.envelope import Copy
from forms.reference import FIRST, Lineage
from forms.values import Mode

# Some programs end a line at these too.
_OTHER_LINE_ENDS = re.compile("[\x85\u2028\u2029]")
_BETWEEN = re.compile(r"[\s,\[\]]*")


class Line(NamedTuple):
    number: int
    copy: Copy | None
    error: str = ""


class _Form(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    form: str
    values: dict[str, Any]
    reference: str | None = None
    revision: str = str(FIRST)
    base: str | None = None
    mode: Mode | None = None
    altered: bool = False
    warnings: list[str] = []


def to_line(reading: Reading) -> str:
    copy = reading.copy
    assert copy
    form: dict[str, Any] = {"form": copy.form, "values": copy.values}
    if copy.reference:
        form |= {"reference": copy.reference, "revision": str(copy.lineage)}
    if copy.base:
        form["base"] = str(copy.base)
    if copy.mode:
        form["mode"] = copy.mode
    if reading.is_altered:
        form["altered"] = True
    line = json.dumps(form | {"warnings": reading.warnings}, ensure_ascii=False)
    return _OTHER_LINE_ENDS.sub(lambda match: f"\\u{ord(match[0]):04x}", line)


def from_lines(text: str) -> Iterator[Line]:
    """Also takes forms that a pretty-printer spread over lines, or put in a list."""
    decoder = json.JSONDecoder()
    offset, number = 0, 1
    while (between := _BETWEEN.match(text, offset)) and between.end() < len(text):
        start = between.end()
        number += text.count("\n", offset, start)
        try:
            document, offset = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            yield Line(error.lineno, None, f"Not JSON at column {error.colno}: {error.msg}.")
            return
        except (RecursionError, ValueError):
            yield Line(number, None, "The JSON is nested too deeply, or holds too long a number.")
            return
        yield _line(number, document)
        number += text.count("\n", start, offset)


def _line(number: int, document: object) -> Line:
    if not isinstance(document, dict):
        return Line(number, None, 'Expected an object like {"form": "213", "values": {...}}.')
    try:
        form = _Form.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        return Line(number, None, f"{'.'.join(map(str, first['loc']))}: {first['msg']}.")
    if form.altered:
        cause = 'This form was altered in transit. Once it is verified, take "altered" out.'
        return Line(number, None, cause)
    lineage = Lineage.parse(form.revision)
    if lineage is None:
        return Line(number, None, f"revision: {form.revision} is not a revision.")
    base = Lineage.parse(form.base or "")
    if form.base and (base is None or base.seen):
        return Line(number, None, f"base: {form.base} is not a revision.")
    name = re.sub(r"^ICS|[ _-]", "", form.form.upper())
    return Line(
        number,
        Copy(name, form.values, form.reference, lineage, form.mode, base.stamp if base else None),
    )
