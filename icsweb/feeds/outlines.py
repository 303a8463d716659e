"""Shapes as closed, anticlockwise rings that never cross the 180th meridian.

RFC 7946 asks that of GeoJSON, and KML asks for the same winding.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from forms.area import Shape

EARTH_KM = 6371.0088
_CIRCLE_CORNERS = 72


class Corner(NamedTuple):
    lat: float
    lon: float


Ring = list[Corner]


def rings_of(shape: Shape) -> list[Ring]:
    """None for a point, or for a circle that holds both poles and so has no outer edge."""
    corners = [Corner(*point) for point in shape.points]
    is_north = sum(corner.lat for corner in corners) >= 0
    if not shape.is_polygon:
        if not 0 < math.degrees(shape.radius_km / EARTH_KM) < 90 + abs(corners[0].lat):
            return []
        corners = list(_circle(corners[0], shape.radius_km / EARTH_KM))
    ring = _unbroken([*corners, corners[0]])
    if abs(ring[-1].lon - ring[0].lon) > 180:
        ring = _round_the_pole(ring, 90 if is_north else -90)
    if _area(ring) < 0:
        ring.reverse()
    turns = [math.floor((corner.lon + 180) / 360) for corner in ring]
    pieces = (
        [Corner(round(lat, 7), round(lon - 360 * turn, 7)) for lat, lon in piece]
        for turn in range(min(turns), max(turns) + 1)
        for part in _cut(ring, 360 * turn - 180, keep=+1)
        for piece in _cut(part, 360 * turn + 180, keep=-1)
    )
    tidied = ([piece[0], *(b for a, b in pairwise(piece) if a != b)] for piece in pieces)
    return [piece for piece in tidied if len(piece) > 3]


def _circle(centre: Corner, arc: float) -> Iterator[Corner]:
    sin, cos, lat = math.sin, math.cos, math.radians(centre.lat)
    for step in range(_CIRCLE_CORNERS):
        bearing = math.tau * (step + 0.5) / _CIRCLE_CORNERS
        up = sin(lat) * cos(arc) + cos(lat) * sin(arc) * cos(bearing)
        out = cos(lat) * cos(arc) - sin(lat) * sin(arc) * cos(bearing)
        east = sin(bearing) * sin(arc)
        yield Corner(
            math.degrees(math.atan2(up, math.hypot(out, east))),
            centre.lon + math.degrees(math.atan2(east, out)),
        )


def _unbroken(ring: Ring) -> Ring:
    """Each edge goes the short way round, so longitudes may run past 180."""
    whole = ring[:1]
    for lat, lon in ring[1:]:
        whole.append(Corner(lat, lon - 360 * round((lon - whole[-1].lon) / 360)))
    return whole


def _area(ring: Ring) -> float:
    return sum((a.lon - b.lon) * (a.lat + b.lat - 2 * ring[0].lat) for a, b in pairwise(ring)) / 2


def _crossing(a: Corner, b: Corner, lon: float) -> Corner:
    return Corner(a.lat + (b.lat - a.lat) * (lon - a.lon) / (b.lon - a.lon), lon)


def _round_the_pole(ring: Ring, pole: float) -> Ring:
    """Opened at the 180th meridian, and closed along the edge of the flat map."""
    crossings = [
        (index, _crossing(a, b, lon))
        for index, (a, b) in enumerate(pairwise(ring), 1)
        for lon in (-540, -180, 180, 540)
        if a.lon != b.lon and min(a.lon, b.lon) <= lon <= max(a.lon, b.lon)
    ]
    index, start = max(crossings, key=lambda each: each[1].lat * pole)
    edge = _unbroken([start, *ring[index:], *ring[1:index], start])
    return [*edge, Corner(pole, edge[-1].lon), Corner(pole, start.lon), start]


def _cut(ring: Ring, lon: float, *, keep: int) -> list[Ring]:
    """The pieces east (+1) or west (-1) of a meridian."""

    def is_kept(corner: Corner) -> bool:
        return (corner.lon - lon) * keep > 0

    start = next((index for index, corner in enumerate(ring) if not is_kept(corner)), None)
    if start is None:
        return [ring]
    runs: list[Ring] = []
    for a, b in pairwise(ring[start:-1] + ring[: start + 1]):
        if is_kept(b) and not is_kept(a):
            runs.append([_crossing(a, b, lon), b])
        elif is_kept(a):
            runs[-1].append(b if is_kept(b) else _crossing(a, b, lon))
    # Along the meridian, the inside lies between the nth run to end and the nth to begin.
    ending, beginning = (sorted(range(len(runs)), key=lambda n: runs[n][at].lat) for at in (-1, 0))
    following = dict(zip(ending, beginning, strict=True))
    pieces = []
    while following:
        run, piece = min(following), Ring()
        while run in following:
            piece += runs[run]
            run = following.pop(run)
        pieces.append([*piece, piece[0]])
    return pieces
