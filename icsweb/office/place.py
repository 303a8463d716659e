"""An incident's area as an admin types or pastes it. An empty line parts two shapes."""

import re
from collections.abc import Sequence

from forms.area import Shape, decimal, read_shape

_EXAMPLE = "49.2827, -123.1207"
_PLAIN = str.maketrans(
    "\u2212\u2013\u2014\u00ba\u02da\u2032\u2019\u2033\u201d()[];\ufeff\u200b", "---°°''\"\"       "
)
_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_KILOMETRES = {
    r"km|kilomet(?:re|er)s?": 1,
    r"m|met(?:re|er)s?": 0.001,
    r"mi|miles?": 1.609344,
    r"nmi?": 1.852,
    r"ft|feet": 0.0003048,
}
_RADIUS = re.compile(
    rf"(?:\b(?:radius|r)\b[ :=]*|(?<=[\s,]))({_NUMBER}) *({'|'.join(_KILOMETRES)})(?: radius)?$"
)
_BARE_RADIUS = re.compile(rf"-?{_NUMBER},-?{_NUMBER} {_NUMBER}")
_ANGLE = re.compile(rf"([+-]?)({_NUMBER})(?:[°: ]+({_NUMBER})(?:[': ]+({_NUMBER}))?)?[°'\" ]*")
# Without N, S, E or W, only their marks tell minutes and seconds from the next angle.
_SIGNED = re.compile(rf"[+-]?{_NUMBER}(?: *°(?: *{_NUMBER} *'(?: *{_NUMBER} *\")?)?)?(?=[ ,]|$)")


def spell_area(area: Sequence[Shape]) -> str:
    return "\n\n".join(
        "\n".join(f"{decimal(lat)}, {decimal(lon)}" for lat, lon in shape.points)
        + (f" radius {decimal(shape.radius_km)} km" if shape.radius_km else "")
        for shape in area
    )


def read_area(text: str) -> list[Shape]:
    """Raises a ValueError that names the cause."""
    lines = (" ".join(line.split()) for line in text.translate(_PLAIN).lower().splitlines())
    paragraphs = "\n".join(lines).replace("''", '"').split("\n\n")
    return [_shape(" ".join(each.split())) for each in paragraphs if each.strip()]


def _shape(text: str) -> Shape:
    if _BARE_RADIUS.fullmatch(text):
        text += " km"
    radius = 0.0
    if found := _RADIUS.search(text):
        scale = next(km for unit, km in _KILOMETRES.items() if re.fullmatch(unit, found[2]))
        text, radius = text[: found.start()], float(found[1]) * scale
    if word := re.search(r"[^\W\d_]{2,}|[^0-9nsew+\-.,:°'\" ]", text):
        raise ValueError(
            f"“{word[0][:30]}” is not part of a position. Give latitude and longitude, such as "
            f"{_EXAMPLE}, and a radius with its unit. A street address has its own box."
        )
    if "." not in text and re.search(r"[0-9],[0-9]", text):
        raise ValueError(f"Write decimals with a point, not a comma: {_EXAMPLE}.")
    angles = _lettered(text) if re.search("[nsew]", text) else _signed(text)
    if not angles or len(angles) % 2:
        raise ValueError(
            "Each position needs a latitude and a longitude, and a radius needs its unit: "
            f"{_EXAMPLE} radius 5 km."
        )
    points = [_point(*pair) for pair in zip(angles[::2], angles[1::2], strict=True)]
    if len(set(points)) == 2:
        raise ValueError(
            "A boundary needs three corners or more. For two separate places, leave an empty "
            "line between them."
        )
    try:
        return read_shape(" ".join([*points, decimal(radius)]))
    except ValueError as error:
        raise ValueError(f"That is no shape: {error}.") from None


def _signed(text: str) -> list[tuple[float, str]]:
    if rest := _SIGNED.sub("", text).replace(",", " ").split():
        raise ValueError(f"“{rest[0][:30]}” is not an angle, such as -123.1207 or 123°07'15\"W.")
    return [_angle(each, "") for each in _SIGNED.findall(text)]


def _lettered(text: str) -> list[tuple[float, str]]:
    first, *pieces = (each.strip(" ,") for each in re.split("([nsew])", text))
    letters, numbers = pieces[::2], pieces[1::2]
    if first and numbers.pop():
        raise ValueError("Give N, S, E or W with every angle or with none, and a radius its unit.")
    return list(map(_angle, [first, *numbers] if first else numbers, letters))


def _angle(text: str, letter: str) -> tuple[float, str]:
    found = _ANGLE.fullmatch(text)
    if not found or (found[1] == "-" and letter in ("n", "e")):
        raise ValueError(f"“{(text + letter)[:30].upper()}” is not an angle, such as 123°07'15\"W.")
    degrees, minutes, seconds = (float(each or 0) for each in found.groups()[1:])
    if max(minutes, seconds) >= 60 or (found[3] and degrees % 1) or (found[4] and minutes % 1):
        raise ValueError(f"“{text[:30]}” is not whole degrees, with minutes and seconds under 60.")
    sign = -1 if found[1] == "-" or letter in ("s", "w") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600), letter


def _point(first: tuple[float, str], second: tuple[float, str]) -> str:
    (lat, lat_letter), (lon, lon_letter) = (
        (second, first) if first[1] in ("e", "w") else (first, second)
    )
    if lat_letter in ("e", "w") or lon_letter in ("n", "s"):
        raise ValueError("Each position needs one of N and S, and one of E and W.")
    if abs(lat) > 90:
        raise ValueError(f"{decimal(lat)} is no latitude. Latitude comes first, and is within ±90.")
    return f"{decimal(lat)},{decimal(lon)}"
