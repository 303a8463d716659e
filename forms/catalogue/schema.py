"""A form's values as JSON Schema, for the API's description."""

from collections.abc import Sequence
from typing import Any

from forms.catalogue import Definition, Field

_MOMENT = {"type": "string", "description": "2025-04-23T11:45, or a date alone"}
_SCHEMAS: dict[str, dict[str, Any]] = {
    "date": {"type": "string", "format": "date"},
    "time": {"type": "string", "description": "11:45"},
    "datetime": _MOMENT,
    "period": {"type": "object", "properties": {"from": _MOMENT, "to": _MOMENT}},
    "integer": {"type": "integer", "minimum": 0},
    "decimal": {"type": "number"},
    "boolean": {"type": "boolean"},
    "tick": {"type": "boolean"},
    "coordinates": {"type": "object", "description": "`lat` and `lon`, in degrees on WGS 84"},
    "signature": {"type": "object", "description": "An SVG `path`, and a digest of what is signed"},
    "sketch": {"type": "object", "description": "`strokes`, `height`, and a `photo` under them"},
    "photo": {"type": "string", "format": "uuid"},
}


def values_schema(definition: Definition) -> dict[str, Any]:
    return {"title": f"ICS {definition.form} {definition.title}", **_object(definition.fields)}


def _object(fields: Sequence[Field]) -> dict[str, Any]:
    stored = (field for field in fields if not field.total)
    properties = {field.key: {"title": field.label, **_field(field)} for field in stored}
    return {"type": "object", "properties": properties}


def _field(field: Field) -> dict[str, Any]:
    if field.type == "rows":
        row = _object(field.columns)
        row["properties"] |= {"id": {"type": "string"}, "order": {"type": "number"}}
        return {"type": "array", "items": row}
    if field.options:
        choice = {"enum": [option.value for option in field.options]}
        return {"type": "array", "items": choice} if field.type == "choices" else choice
    return _SCHEMAS.get(field.type, {"type": "string"})
