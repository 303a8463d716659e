"""KML 2.2. A position is longitude, then latitude. The schema fixes the order of elements."""

from collections.abc import Sequence

from lxml import etree

from forms.area import centre_of, decimal
from forms.exchange.xml import Element
from icsweb.feeds.entries import Entry, Section, inert, stamp
from icsweb.feeds.markup import add, document
from icsweb.feeds.outlines import rings_of

MEDIA_TYPE = "application/vnd.google-earth.kml+xml"
REFRESH_SECONDS = 60

_NAMESPACE = "http://www.opengis.net/kml/2.2"
# Blue, green, red, as KML has it.
_COLOURS = {"actual": "1a1ad1", "exercise": "57ddff", "test": "57ddff"}


def _root() -> Element:
    return etree.Element(f"{{{_NAMESPACE}}}kml", nsmap={None: _NAMESPACE})


def _coordinates(points: Sequence[tuple[float, float]]) -> str:
    return " ".join(f"{decimal(lon)},{decimal(lat)}" for lat, lon in points)


def _feature(parent: Element, kind: str, entry: Entry) -> Element:
    feature = add(parent, kind)
    add(feature, "name", entry.headline)
    add(feature, "description", entry.html)
    add(feature, "styleUrl", f"#{entry.properties['mode']}")
    return feature


def _placemark(folder: Element, entry: Entry) -> None:
    if not (centre := centre_of(entry.shapes)):
        return
    placemark = _feature(folder, "Placemark", entry)
    data = add(placemark, "ExtendedData")
    # Not a TimeStamp, with which Google Earth's time slider would hide all but a few.
    for name, text in {"id": entry.id, "time": stamp(entry.at), **entry.properties}.items():
        if text:
            add(add(data, "Data", name=name), "value", inert(text))
    # Only a point shows a name, and with it the mark of an exercise.
    points = [shape.points[0] for shape in entry.shapes if not shape.is_polygon] or [centre]
    rings = [ring for shape in entry.shapes for ring in rings_of(shape)]
    geometry = add(placemark, "MultiGeometry") if rings or len(points) > 1 else placemark
    for point in points:
        add(geometry, "Point/coordinates", _coordinates([point]))
    for ring in rings:
        add(geometry, "Polygon/outerBoundaryIs/LinearRing/coordinates", _coordinates(ring))


def write(title: str, address: str, sections: Sequence[Section]) -> bytes:
    root = _root()
    whole = add(root, "Document")
    add(whole, "name", inert(title))
    for mode, colour in _COLOURS.items():
        style = add(whole, "Style", id=mode)
        line = add(style, "LineStyle")
        add(line, "color", f"ff{colour}")
        add(line, "width", "3")
        add(style, "PolyStyle/color", f"33{colour}")
        # The usual balloon puts the name and the data into its HTML as they are.
        add(style, "BalloonStyle/text", "$[description]")
    for section in sections:
        folder = _feature(whole, "Folder", section.incident)
        for entry in (section.incident, *section.forms):
            _placemark(folder, entry)
    return document(root)


def network_link(title: str, address: str) -> bytes:
    """It holds no password: the reader asks for that."""
    root = _root()
    feature = add(root, "NetworkLink")
    add(feature, "name", inert(title))
    link = add(feature, "Link")
    add(link, "href", address)
    add(link, "refreshMode", "onInterval")
    add(link, "refreshInterval", str(REFRESH_SECONDS))
    return document(root)
