"""What a signature was for. It must come out as in frontend/src/catalogue/signing.ts."""

import json
import zlib
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.http import int_to_base36

from forms import scalars
from forms.catalogue import Block, Definition, Field
from forms.catalogue.definition import VOID
from forms.values import ROW_KEYS, Values, is_blank, is_rows, utf8


def digest_for(definition: Definition, values: Values, path: str) -> str:
    """Covers the form, but not what others add after signing. `path` is the signature's cell."""
    key = path.partition("/")[0]
    own = next((each for each in definition.blocks if key in [f.key for f in each.fields]), None)

    def is_left_out(block: Block) -> bool:
        if block is own:
            return bool(block.grid) or "/" in path
        return _holds_signature(block.fields) or (block.is_reply and not (own and own.is_reply))

    left_out = {
        field.key for block in filter(is_left_out, definition.blocks) for field in block.fields
    }
    covered = {key: value for key, value in values.items() if key not in {*left_out, VOID.key}}
    whole = Field.model_construct(key="", label="", type="rows", columns=definition.fields)
    return int_to_base36(zlib.crc32(utf8(_as_javascript(_canonical(covered, whole)))))


def _holds_signature(fields: Sequence[Field]) -> bool:
    return any(field.type == "signature" or _holds_signature(field.columns) for field in fields)


def _canonical(value: Any, field: Field | None) -> Any:
    if is_rows(value):
        return [each for row in value if (each := _canonical(row, field))]
    if not isinstance(value, dict):
        return (field and scalars.write(field, value)) or value
    columns = {column.key: column for column in field.columns} if field else {}
    return [
        [key, each]
        for key in sorted(value.keys() - ROW_KEYS)
        if not (key in columns and columns[key].type == "signature")
        if not is_blank(each := _canonical(value[key], columns.get(key)))
    ]


def _as_javascript(value: Any) -> str:
    if isinstance(value, list):
        return f"[{','.join(map(_as_javascript, value))}]"
    if isinstance(value, float):
        # Python would write a place near the equator with an exponent.
        return format(Decimal(repr(value + 0.0)).normalize(), "f")
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
