"""The organization chart. A form says which position one reports to, and a message whom."""

from forms.catalogue import catalogue
from forms.exchange.ics201.message import Elements
from forms.exchange.texts import rows_in, text_of, texts_of
from forms.scalars import position_code, title_of
from forms.values import Values, filled

_DEPUTY = "Deputy "


def _boxes() -> dict[str, str]:
    """The key of each standard box's name, by its position."""
    fields = catalogue()["201"].fields
    return {each.chart.box: each.key for each in fields if each.chart and each.chart.part == "name"}


def _position(text: str) -> str:
    labels = {each.label.lower(): each.chart for each in catalogue()["201"].fields}
    place = labels.get(text.lower())
    return place.box if place and place.part == "name" else position_code(text) or text


def write_chart(values: Values) -> list[Elements]:
    people: list[Values] = [
        {"position": box, "name": values.get(key), "reports_to": "" if box == "IC" else "IC"}
        | ({"agency": values.get("commander_agency")} if box == "IC" else {})
        for box, key in _boxes().items()
    ]
    people = [each for each in people if _named(each)] + rows_in(values, "organization", "name")
    holders: dict[str, str] = {}
    for person in people:
        if person.get("is_deputy") is not True and _named(person):
            holders.setdefault(_position(text_of(person.get("position"))), _named(person))
    chart = []
    for person in people:
        position, above = (text_of(person.get(key)) for key in ("position", "reports_to"))
        title, superior = title_of(position), holders.get(_position(above), title_of(above))
        if person.get("is_deputy") is True:
            title = _DEPUTY + title
            superior = superior if above else holders.get(_position(position), "")
        elif not above or (above == "IC" and "IC" not in holders):
            superior = ""
        chart.append(
            texts_of(orgChartName=_named(person), orgChartPos=title, orgChartReportsTo=superior)
        )
    return [each for each in chart if each]


def _named(person: Values) -> str:
    name, agency = text_of(person.get("name")), text_of(person.get("agency"))
    return f"{name} ({agency})".strip() if agency else name


def read_chart(chart: list[Elements], warnings: list[str]) -> Values:
    held: dict[str, str] = {}
    for person in chart:
        held.setdefault(person.get("orgChartName", ""), _position(person.get("orgChartPos", "")))
    values: Values = {}
    rows, boxes, positions = [], _boxes(), set(held.values())
    for person in chart:
        name, title = person.get("orgChartName", ""), person.get("orgChartPos", "")
        position, superior = _position(title), person.get("orgChartReportsTo", "")
        above = (held.get(superior) or _position(superior)) if superior else ""
        deputy_of = _position(title.removeprefix(_DEPUTY)) if title.startswith(_DEPUTY) else ""
        if above and above not in positions:
            warnings.append(f"{name} reports to {superior}, who has no box on the chart.")
        is_usual = above in ("", "" if position == "IC" else "IC")
        if name and position in boxes and boxes[position] not in values and is_usual:
            values[boxes[position]] = name
        elif deputy_of and deputy_of in positions and above in ("", deputy_of):
            rows.append(filled({"position": deputy_of, "name": name, "is_deputy": True}))
        else:
            rows.append(filled({"position": position, "name": name, "reports_to": above}))
    return values | {"organization": rows}
