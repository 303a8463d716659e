"""RSS 2.0 with GeoRSS Simple. A position is latitude, then longitude."""

from collections.abc import Iterator, Sequence
from email.utils import format_datetime

from lxml import etree

from forms.area import decimal
from icsweb.feeds.entries import Entry, Section, inert
from icsweb.feeds.markup import add, document
from icsweb.feeds.outlines import rings_of

MEDIA_TYPE = "application/rss+xml"


def _pairs(points: Sequence[tuple[float, float]]) -> str:
    return " ".join(f"{decimal(lat)} {decimal(lon)}" for lat, lon in points)


def _geometries(entry: Entry) -> Iterator[dict[str, str]]:
    for shape in entry.shapes:
        if shape.is_polygon:
            yield from ({"polygon": _pairs(ring)} for ring in rings_of(shape))
        elif shape.radius_km:
            yield {"point": _pairs(shape.points), "radius": decimal(shape.radius_km * 1000)}
        else:
            yield {"point": _pairs(shape.points)}


def write(title: str, address: str, sections: Sequence[Section]) -> bytes:
    root = etree.Element("rss", version="2.0", nsmap={"georss": "http://www.georss.org/georss"})
    channel = add(root, "channel")
    add(channel, "title", inert(title))
    add(channel, "link", address)
    add(channel, "description", "Incidents, and the positions on their forms")
    add(channel, "ttl", "1")
    for entry in (each for section in sections for each in (section.incident, *section.forms)):
        # An item has one geometry, so an area in several pieces is several items.
        for index, geometry in enumerate(list(_geometries(entry)) or [{}]):
            item = add(channel, "item")
            add(item, "title", entry.headline)
            add(item, "description", entry.html)
            add(item, "guid", f"{entry.id}#{index + 1}" if index else entry.id, isPermaLink="false")
            add(item, "pubDate", format_datetime(entry.at))
            for domain in ("mode", "type"):
                add(item, "category", entry.properties[domain], domain=domain)
            for name, text in geometry.items():
                add(item, f"georss:{name}", text)
    return document(root)
