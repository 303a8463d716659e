"""Signatures and sketches. These take whatever a cell holds, and give only what is safe to draw."""

import re
from typing import Any, NamedTuple

_INKS = {"black": "#111b27", "red": "#c81e1e", "blue": "#1459c8", "green": "#0f7b3f"}
_PATH = re.compile(r"[ML0-9 -]+")
_SKETCH_WIDTH, _SKETCH_HEIGHT = 1000, 750


class Stroke(NamedTuple):
    path: str
    ink: str


class Drawing(NamedTuple):
    kind: str
    width: int
    height: int
    strokes: list[Stroke]
    # The id of a photo that lies under the strokes.
    photo: str = ""


def signature_in(value: Any) -> Drawing | None:
    strokes = _strokes([value])
    return Drawing("signature", 600, 200, strokes) if strokes else None


def sketch_in(value: Any) -> Drawing | None:
    if not isinstance(value, dict):
        return None
    height, strokes, photo = (value.get(key) for key in ("height", "strokes", "photo"))
    height = height if isinstance(height, int | float) and height else _SKETCH_HEIGHT
    return Drawing(
        "sketch",
        _SKETCH_WIDTH,
        round(min(max(height, 100), 4 * _SKETCH_WIDTH)),
        _strokes(strokes if isinstance(strokes, list) else []),
        photo if isinstance(photo, str) else "",
    )


def _strokes(held: list[Any]) -> list[Stroke]:
    return [
        Stroke(path, _INKS.get(str(each.get("ink")), _INKS["black"]))
        for each in held
        if isinstance(each, dict) and isinstance(path := each.get("path"), str)
        if _PATH.fullmatch(path)
    ]
