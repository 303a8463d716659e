"""GeoJSON, by RFC 7946. A position is longitude, then latitude."""

import json
from collections.abc import Sequence
from typing import Any

from icsweb.feeds.entries import Entry, Section, stamp
from icsweb.feeds.outlines import rings_of

MEDIA_TYPE = "application/geo+json"


def _geometry(entry: Entry) -> dict[str, Any] | None:
    points: list[Any] = []
    polygons: list[Any] = []
    for shape in entry.shapes:
        rings = rings_of(shape)
        polygons += [[[[lon, lat] for lat, lon in ring]] for ring in rings]
        points += [] if rings else [shape.points[0][::-1]]
    parts = [
        {"type": f"Multi{kind}", "coordinates": each}
        if len(each) > 1
        else {"type": kind, "coordinates": each[0]}
        for kind, each in (("Point", points), ("Polygon", polygons))
        if each
    ]
    if len(parts) > 1:
        return {"type": "GeometryCollection", "geometries": parts}
    return parts[0] if parts else None


def _feature(entry: Entry) -> dict[str, Any]:
    properties: dict[str, Any] = {"title": entry.title, "time": stamp(entry.at), **entry.properties}
    # GeoJSON has no circle, so the polygon's source goes beside it.
    if circles := [shape for shape in entry.shapes if shape.radius_km]:
        properties["circles"] = [
            {"centre": each.points[0][::-1], "radius_km": each.radius_km} for each in circles
        ]
    geometry = _geometry(entry)
    return {"type": "Feature", "id": entry.id, "geometry": geometry, "properties": properties}


def write(title: str, address: str, sections: Sequence[Section]) -> bytes:
    features = [_feature(each) for part in sections for each in (part.incident, *part.forms)]
    return json.dumps({"type": "FeatureCollection", "name": title, "features": features}).encode()
