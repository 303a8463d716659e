"""Shapes as NIEM areas, and back."""

from collections.abc import Iterator

from forms.area import Shape, decimal
from forms.exchange.errors import ExchangeError
from forms.exchange.uicds.names import find, find_all, make, text_at
from forms.exchange.xml import Element

KILOMETRES = {
    "SMI": 1.609344,
    "KMT": 1.0,
    "MTR": 0.001,
    "NMI": 1.852,
    "FOT": 0.0003048,
    "YRD": 0.0009144,
}


def area_of(shape: Shape) -> Element:
    if shape.is_polygon:
        ring = (*shape.points, shape.points[0])
        corners = (_coordinate("nc:AreaPolygonGeographicCoordinate", point) for point in ring)
        return make("nc:LocationArea", *corners)
    # A core labels every radius as statute miles, whatever unit it was sent.
    radius = make(
        "nc:CircularRegionRadiusLengthMeasure",
        make("nc:MeasurePointValue", decimal(shape.radius_km / KILOMETRES["SMI"])),
        make("nc:LengthUnitCode", "SMI"),
    )
    centre = _coordinate("nc:CircularRegionCenterCoordinate", shape.points[0])
    return make("nc:LocationArea", make("nc:AreaCircularRegion", centre, radius))


def _coordinate(name: str, point: tuple[float, float]) -> Element:
    latitude, longitude = map(decimal, point)
    # The schema has -180, and not +180.
    longitude = "-180" if longitude == "180" else longitude
    return make(name, _angle("Latitude", latitude), _angle("Longitude", longitude))


def _angle(axis: str, degrees: str) -> Element:
    # A core adds minutes rightly only in the north-west, and makes NaN of absent ones.
    return make(
        f"nc:GeographicCoordinate{axis}",
        make(f"nc:{axis}DegreeValue", degrees),
        make(f"nc:{axis}MinuteValue", "0"),
        make(f"nc:{axis}SecondValue", "0"),
    )


def shapes_in(place: Element) -> list[Shape]:
    """Of a LocationArea, or of a LocationTwoDimensionalGeographicCoordinate."""
    try:
        return list(_shapes(place))
    except (ValueError, KeyError):
        raise ExchangeError("Its area has a position or a radius that cannot be read.") from None


def _shapes(place: Element) -> Iterator[Shape]:
    if find(place, "nc:GeographicCoordinateLatitude") is not None:
        yield Shape(points=(_point(place),))
    corners = [_point(each) for each in find_all(place, "nc:AreaPolygonGeographicCoordinate")]
    if len(set(corners)) >= 3:
        yield Shape(points=tuple(corners[:-1] if corners[0] == corners[-1] else corners))
    else:
        yield from (Shape(points=(corner,)) for corner in dict.fromkeys(corners))
    for circle in find_all(place, "nc:AreaCircularRegion"):
        measure = "nc:CircularRegionRadiusLengthMeasure/nc:"
        unit = KILOMETRES[text_at(circle, f"{measure}LengthUnitCode") or "SMI"]
        radius = round(float(text_at(circle, f"{measure}MeasurePointValue") or 0) * unit, 6)
        for centre in find_all(circle, "nc:CircularRegionCenterCoordinate"):
            yield Shape(points=(_point(centre),), radius_km=radius)


def _point(coordinate: Element) -> tuple[float, float]:
    return _degrees(coordinate, "Latitude"), _degrees(coordinate, "Longitude")


def _degrees(coordinate: Element, axis: str) -> float:
    degrees, minutes, seconds = (
        text_at(coordinate, f"nc:GeographicCoordinate{axis}/nc:{axis}{unit}Value")
        for unit in ("Degree", "Minute", "Second")
    )
    size = abs(float(degrees)) + abs(float(minutes or 0)) / 60 + abs(float(seconds or 0)) / 3600
    # By the text: within a degree of zero, the sign is on "-0" or on the minutes.
    is_negative = any(part.startswith("-") for part in (degrees, minutes, seconds))
    return round(-size if is_negative else size, 8)
