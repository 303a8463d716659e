"""Where an incident is: points, circles and polygons on WGS 84, spelled as CAP spells them."""

import math
import re
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, WithJsonSchema, model_validator

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Point = Annotated[
    tuple[Latitude, Longitude], WithJsonSchema({"type": "array", "items": {"type": "number"}})
]

_NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_PAIR = re.compile(rf"({_NUMBER}),({_NUMBER})")
_RADIUS = re.compile(rf"({_NUMBER})(?:km)?", re.IGNORECASE)


class Shape(BaseModel):
    """One point, with a radius if it is a circle; or a polygon's corners, each given once."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    points: tuple[Point, ...] = Field(description="Each is latitude, then longitude.")
    radius_km: float = Field(0, ge=0, le=20_000)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.points) != 1 and (len(set(self.points)) < 3 or self.radius_km):
            raise ValueError("a polygon needs three different corners, and has no radius")
        return self

    @property
    def is_polygon(self) -> bool:
        return len(self.points) > 1

    def __str__(self) -> str:
        points = (*self.points, self.points[0]) if self.is_polygon else self.points
        words = [f"{decimal(lat)},{decimal(lon)}" for lat, lon in points]
        return " ".join([*words, decimal(self.radius_km)] if self.radius_km else words)


def decimal(number: float) -> str:
    """Never with an exponent."""
    if isinstance(number, int):
        # JSON can hold one too large for a float.
        return str(number)
    return f"{round(number, 8) + 0.0:.8f}".rstrip("0").rstrip(".")


def read_shape(text: str) -> Shape:
    """`49.1,-123.2` is a point, `49.1,-123.2 5` a circle of 5 km, and more pairs a polygon."""
    words = re.sub(
        r" (?=,|km\b)|(?<=,) ", "", " ".join(text.replace("\u2212", "-").split())
    ).split()
    radius = _RADIUS.fullmatch(words[-1]) if len(words) > 1 else None
    points = []
    for word in words[:-1] if radius else words:
        if not (pair := _PAIR.fullmatch(word)):
            raise ValueError(f"{word[:40]} is not a latitude and longitude, such as 49.1,-123.2")
        points.append((float(pair[1]), float(pair[2])))
    if len(points) > 1 and points[0] == points[-1]:
        points.pop()
    try:
        return Shape(points=tuple(points), radius_km=float(radius[1]) if radius else 0)
    except ValidationError as error:
        first = error.errors()[0]
        if first["loc"][:1] == ("points",):
            raise ValueError("a latitude is within ±90, and a longitude within ±180") from None
        cause = "the radius is 0 to 20,000 km" if first["loc"] else first["msg"]
        raise ValueError(cause.removeprefix("Value error, ")) from None


def centre_of(area: Sequence[Shape]) -> tuple[float, float] | None:
    """The first point or circle's centre, or else the middle of the polygons' corners."""
    if single := next((shape for shape in area if not shape.is_polygon), None):
        return single.points[0]
    corners = [point for shape in area for point in shape.points]
    if not corners:
        return None
    # As directions, so that an area across the 180th meridian has its middle there.
    east = sum(math.sin(math.radians(lon)) for _, lon in corners)
    north = sum(math.cos(math.radians(lon)) for _, lon in corners)
    lat = sum(lat for lat, _ in corners) / len(corners)
    return round(lat, 6), round(math.degrees(math.atan2(east, north)), 6)
