"""Signatures and sketches. These take whatever a cell holds, and give only what is safe to draw."""

import re
from typing import Any, NamedTuple

from forms.catalogue.drawings import INKS, SKETCH_HEIGHT, SKETCH_WIDTH

_PATH = re.compile(r"[ML0-9 -]+")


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
    height = height if isinstance(height, int | float) and height else SKETCH_HEIGHT
    return Drawing(
        "sketch",
        SKETCH_WIDTH,
        round(min(max(height, 100), 4 * SKETCH_WIDTH)),
        _strokes(strokes if isinstance(strokes, list) else []),
        photo if isinstance(photo, str) else "",
    )


def _strokes(held: list[Any]) -> list[Stroke]:
    return [
        Stroke(path, INKS.get(str(each.get("ink")), INKS["black"]))
        for each in held
        if isinstance(each, dict) and isinstance(path := each.get("path"), str)
        if _PATH.fullmatch(path)
    ]
