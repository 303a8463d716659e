"""The affected area: the form's `area`, its coordinates, and its altitude and ceiling."""

from forms import scalars
from forms.area import Shape, decimal, read_shape
from forms.catalogue import catalogue
from forms.catalogue.definition import by_key
from forms.exchange.ics201.message import HEIGHTS, SHAPES, Elements, Info
from forms.exchange.texts import rows_in, text_of
from forms.validation import quote
from forms.values import Values


def shapes_of(values: Values) -> tuple[Shape, ...]:
    """Those that are sound."""
    outlines = (text for each in write_shapes(values, []) for text in each.values())
    return tuple(shape for text in outlines if (shape := _shape(text, "", [])))


def point_of(value: object) -> Shape | None:
    field = by_key(catalogue()["201"].fields)["coordinates"]
    return _shape(scalars.write(field, value) or "", "", [])


def row_of(shape: Shape) -> Values:
    is_point = not shape.is_polygon and not shape.radius_km
    kind = "polygon" if shape.is_polygon else "circle"
    return {"kind": kind, "outline": f"{shape} 0" if is_point else str(shape)}


def _shape(text: str, kind: str, warnings: list[str]) -> Shape | None:
    try:
        shape = read_shape(text)
        if kind and shape.is_polygon != (kind == "polygon"):
            raise ValueError("a circle has one point, and a polygon three or more")
    except ValueError as error:
        warnings.append(f"The {kind or 'area'} {quote(text)} is not one: {error}.")
        return None
    return shape


def _coordinates(shapes: list[Elements]) -> Values | None:
    """A form is placed at the centre of its first circle."""
    circles = (_shape(each.get("circle", ""), "circle", []) for each in shapes)
    first = next(filter(None, circles), None)
    if first is None:
        return None
    return {"lat": round(first.points[0][0], 6), "lon": round(first.points[0][1], 6)}


def write_shapes(values: Values, warnings: list[str]) -> list[Elements]:
    shapes = []
    for row in rows_in(values, "area", "outline"):
        text = " ".join(text_of(row.get("outline")).split())
        kind = row["kind"] if row.get("kind") in SHAPES else ""
        if text and (kind == "geocode" or (not kind and "=" in text)):
            shapes.append({"geocode": text})
        elif text and (shape := _shape(text, kind, warnings)):
            shapes.append({row_of(shape)["kind"]: row_of(shape)["outline"]})
    point = point_of(values.get("coordinates"))
    if point and values["coordinates"] != _coordinates(shapes):
        shapes.append({"circle": row_of(point)["outline"]})
    return shapes


def write_heights(values: Values, warnings: list[str]) -> Elements:
    heights: Elements = {}
    for name in HEIGHTS:
        value = values.get(name)
        if type(value) in (int, float) and (name == "altitude" or heights):
            heights[name] = decimal(values[name])
        elif text_of(value):
            warnings.append(
                f"The {name}, {quote(value)}, has no element: it must be a number, and a ceiling "
                "needs an altitude."
            )
    return heights


def read_geometry(info: Info, warnings: list[str]) -> Values:
    area = [{"kind": kind, "outline": text} for each in info.shapes for kind, text in each.items()]
    for row in area:
        if row["kind"] != "geocode":
            _shape(row["outline"], row["kind"], warnings)
    values: Values = {"area": area, "coordinates": _coordinates(info.shapes)}
    for field in catalogue()["201"].fields:
        if field.key in HEIGHTS and (text := info.texts.get(field.key)):
            number = scalars.read(field, text.removeprefix("+"))
            values[field.key] = number.value if number else text
    if "ceiling" in values and "altitude" not in values:
        warnings.append("The message gives a <ceiling> with no <altitude>.")
    return values
