"""Where one of flmsg's forms is arranged otherwise than ours, beyond what a layout can say."""

import re

from forms.exchange.flmsg.layouts import Layout
from forms.exchange.flmsg.moments import Calendar
from forms.exchange.flmsg.texts import fits
from forms.values import Values, is_blank, is_rows

_INSTRUCTIONS = "special_instructions"
# flmsg's 203 prints these over its branches.
_NUMERALS = ("I", "II", "III")
_UNNAMED = "unnamed"
_DEGREES = re.compile(r"(?i)\s*([-+]?[0-9]{1,3}(?:[.,][0-9]{1,15})?)\s?°?\s?([NSEW]?)\s*")


def instructions_as_row(values: Values) -> Values:
    """The 205 has no box for them, and under the channels is where they will be read."""
    if is_blank(values.get(_INSTRUCTIONS)):
        return values
    channels = values["channels"] if is_rows(values.get("channels")) else []
    return values | {"channels": [*channels, {_INSTRUCTIONS: values[_INSTRUCTIONS]}]}


def instructions_from_row(values: Values) -> None:
    rows = values.get("channels", [])
    if said := [row.pop(_INSTRUCTIONS) for row in rows if _INSTRUCTIONS in row]:
        values[_INSTRUCTIONS] = "\n".join(said)


def branch_written(row: Values, index: int) -> Values:
    name, implied = row.get("branch"), _implied_name(row, index)
    return row | {"branch": None if name == implied else name or _UNNAMED}


def branch_read(row: Values, index: int) -> Values:
    name = row.get("branch") or _implied_name(row, index)
    return row | {"branch": None if name == _UNNAMED else name}


def _implied_name(row: Values, index: int) -> str | None:
    """Divisions alone, in the first place, are an incident that has no branches."""
    return _NUMERALS[index] if index or row.get("director") or row.get("deputy") else None


def place_written(layout: Layout, values: Values) -> dict[str, str]:
    place = values.get("coordinates")
    if not (place and fits(layout.fields["coordinates"], place)):
        return {}
    degrees = {"lat": place["lat"], "lon": 0 - place["lon"]}
    return {tag: f"{value:.6f}".rstrip("0").rstrip(".") for tag, value in degrees.items()}


def place_read(layout: Layout, boxes: dict[str, str], calendar: Calendar) -> Values:
    """Takes the two boxes only if they are a place on Earth."""
    lat, lon = (_DEGREES.fullmatch(boxes.get(tag, "")) for tag in ("lat", "lon"))
    if not (lat and lon) or lat[2].upper() not in "NS" or lon[2].upper() not in "EW":
        return {}
    north, west = (round(float(each[1].replace(",", ".")), 6) for each in (lat, lon))
    if (north < 0 and lat[2]) or (west < 0 and lon[2]):
        return {}
    place = {
        "lat": 0 - north if lat[2].upper() == "S" else north,
        "lon": west if lon[2].upper() == "E" else 0 - west,
    }
    if not fits(layout.fields["coordinates"], place):
        return {}
    if west < 0:
        calendar.warn(f"flmsg counts west as positive, so longitude {lon[1]} was read as east.")
    del boxes["lat"], boxes["lon"]
    return {"coordinates": place}
