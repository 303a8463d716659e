"""A 201's values to and from the dictionary's <info>."""

from collections.abc import Mapping
from datetime import datetime, tzinfo

from forms.exchange.ics201 import chart, geometry, maps, resources
from forms.exchange.ics201.message import REQUIRED_INFO, Info
from forms.exchange.texts import rows_in, text_of, texts_of
from forms.exchange.times import local_of, moment_of, read_moment, timestamp
from forms.scalars import position_code, title_of
from forms.validation import quote
from forms.values import Values, filled

_PLAIN = {
    "incident": "incident_name",
    "location": "location",
    "preparedAgency": "prepared_agency",
    "language": "language",
    "web": "web",
    "contact": "contact",
}


def prepared_of(values: Values, zone: tzinfo) -> datetime | None:
    begun = moment_of(f"{values.get('date')}T{values.get('time')}", zone)
    return begun or moment_of(values.get("prepared_at"), zone)


def write_info(
    values: Values, files: Mapping[str, bytes], now: datetime, warnings: list[str]
) -> Info:
    """`now` is in the zone of the form's times."""
    assert now.tzinfo
    prepared = prepared_of(values, now.tzinfo)
    if prepared is None:
        day = moment_of(f"{values.get('date')}T00:00", now.tzinfo)
        given = "the start of its day" if day else "the time of sending"
        warnings.append(f"The form has no date and time, so <prepared> is {given}.")
        prepared = day or now
    position = title_of(text_of(values.get("prepared_by_position")))
    texts = texts_of(
        **{name: values.get(key) for name, key in _PLAIN.items()},
        prepared=timestamp(prepared),
        preparedBy=", ".join(filter(None, [text_of(values.get("prepared_by")), position])),
        summary=summary_of(values),
    )
    return Info(
        texts | geometry.write_heights(values, warnings),
        resources.write_resources(values, prepared, warnings),
        chart.write_chart(values),
        geometry.write_shapes(values, warnings),
        maps.write_maps(values, files, warnings),
    )


def lacking(info: Info) -> list[str]:
    names = ", ".join(f"<{name}>" for name in REQUIRED_INFO if name not in info.texts)
    return [f"Required in the message, and empty: {names}."] if names else []


def summary_of(values: Values) -> str:
    """The dictionary has one element for blocks 5, 7 and 8, and none for the incident's number."""
    actions = (
        " ".join(filter(None, (text_of(row.get(key)) for key in ("date", "time", "action"))))
        for row in rows_in(values, "actions", "action")
    )
    parts = {
        "": text_of(values.get("situation")),
        "Objectives:\n": text_of(values.get("objectives")),
        "Actions:\n": "\n".join(filter(None, actions)),
        "Incident number: ": text_of(values.get("incident_number")),
    }
    return "\n\n".join(heading + text for heading, text in parts.items() if text)


def read_info(info: Info, sent: datetime, files: dict[str, bytes], warnings: list[str]) -> Values:
    """`sent` is in the zone that the form's times are to be in."""
    zone, texts = sent.tzinfo, info.texts
    assert zone
    values: Values = {key: texts.get(name) for name, key in _PLAIN.items()}
    name, _, title = texts.get("preparedBy", "").rpartition(",")
    position = position_code(title) if name else None
    values |= {
        "situation": texts.get("summary"),
        "prepared_by": name.strip() if position else texts.get("preparedBy"),
        "prepared_by_position": position,
    }
    stamps = [texts.get("prepared", ""), *(each.get("resourceETA", "") for each in info.resources)]
    moments = list(map(read_moment, stamps))
    if moments[0]:
        values["date"], values["time"] = local_of(moments[0], zone).split("T")
    elif stamps[0]:
        values["date"] = stamps[0]
        warnings.append(f"<prepared> is {quote(stamps[0])}, not a date and time. It is kept.")
    if any(moment and not moment.tzinfo for moment in moments):
        warnings.append("A time in the message has no offset from UTC. It is taken as local time.")
    return filled(
        values
        | chart.read_chart(info.chart, warnings)
        | resources.read_resources(
            info.resources, prepared_of(values, zone) or sent, zone, warnings
        )
        | geometry.read_geometry(info, warnings)
        | maps.read_maps(info.maps, files, warnings)
    )
