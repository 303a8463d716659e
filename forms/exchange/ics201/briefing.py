"""A whole 201 to and from a message.

The dictionary holds less than the form. What reading <info> would not give back travels beside
it as the remainder, which counts only for as long as <info> is what it was written for.
"""

import json
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo

from pydantic import BaseModel, ValidationError

from forms.exchange.ics201 import maps
from forms.exchange.ics201.info import lacking, read_info, write_info
from forms.exchange.ics201.message import Elements, Message
from forms.exchange.photos import photo_ids
from forms.exchange.texts import rows_in, text_of, texts_of
from forms.exchange.times import local_of, moment_of, read_moment, zone_name, zone_named
from forms.values import Values, content_of

STALE = "The message was changed after icsweb wrote it, so only the dictionary's elements are read."


class _Remainder(BaseModel):
    info: str
    zone: str
    # Null: the form does not have what reading gives.
    values: Values
    # The SHA-1 of each photo, by its id.
    photos: dict[str, str]


@dataclass
class Briefing:
    values: Values
    files: dict[str, bytes]
    zone: tzinfo
    # What a reader of the dictionary's elements alone gets, if `values` rests on more.
    plain: Values | None = None


def to_message(
    values: Values,
    files: Mapping[str, bytes],
    heading: Elements,
    zone: tzinfo,
    warnings: list[str],
    location: str = "",
) -> Message:
    """`location` serves where the form gives none."""
    values = content_of(values)
    note = values.get("void") or values.get("message_note")
    if not note and heading["status"] == "Exercise":
        note = f"Exercise: {text_of(values.get('incident_name'))}".removesuffix(": ")
    heading = heading | texts_of(source=values.get("message_source"), note=note)
    info = write_info({"location": location} | values, files, sent_in(heading, zone), warnings)
    warnings += lacking(info)
    return with_remainder(Message(heading, info), values, files, zone)


def with_remainder(
    message: Message, values: Values, files: Mapping[str, bytes], zone: tzinfo
) -> Message:
    assert message.info
    plain = _plain(message, zone, {}, [])
    remainder = _Remainder(
        info=message.info.digest,
        zone=zone_name(zone),
        values={
            key: values.get(key)
            for key in sorted(values.keys() | plain.keys())
            if values.get(key) != plain.get(key) and key != "void"
        },
        photos={each: maps.sha1(files[each]) for each in photo_ids(values) if each in files},
    )
    return replace(message, remainder=json.dumps(remainder.model_dump(), sort_keys=True))


def from_message(message: Message, zone: tzinfo | None, warnings: list[str]) -> Briefing:
    """Its times are put in `zone`, or else left as the sender wrote them."""
    remainder = _remainder(message, warnings)
    theirs = (remainder and zone_named(remainder.zone)) or _own_zone(message)
    zone, files = zone or theirs, dict[str, bytes]()
    plain = _plain(message, zone, files, warnings)
    if message.info and message.kind != "Cancel" and not remainder:
        warnings += lacking(message.info)
    if remainder is None:
        return Briefing(plain, files, zone)
    # Only the heading may void a form, or leave it standing.
    values = _plain(message, theirs, {}, []) | remainder.values | {"void": plain.get("void")}
    if message.unplaced:
        earlier = text_of(remainder.values.get("message_unplaced"))
        values["message_unplaced"] = "\n".join([earlier, *message.unplaced]).strip()
    for photo_id, digest in remainder.photos.items():
        if content := files.get(maps.file_id(digest)):
            files[photo_id] = content
        else:
            warnings.append("A photo of the form did not come with the message.")
    values = content_of(values)
    if zone_name(theirs) != zone_name(zone):
        values = _moved(values, theirs, zone)
        # Midnight falls elsewhere here, so other ETAs may need their day.
        arrivals = rows_in(values, "arrivals", "resource")
        values["arrivals"] = arrivals + [e for e in plain.get("arrivals", []) if e not in arrivals]
    return Briefing(content_of(values), files, zone, plain)


def sent_in(heading: Elements, zone: tzinfo) -> datetime:
    sent = read_moment(heading["sent"])
    assert sent
    return sent.astimezone(zone) if sent.tzinfo else sent.replace(tzinfo=zone)


def _own_zone(message: Message) -> tzinfo:
    prepared = message.info.texts.get("prepared", "") if message.info else ""
    moments = map(read_moment, (prepared, message.heading["sent"]))
    return next((each.tzinfo for each in moments if each and each.tzinfo), UTC)


def _plain(message: Message, zone: tzinfo, files: dict[str, bytes], warnings: list[str]) -> Values:
    heading, info = message.heading, message.info
    values = read_info(info, sent_in(heading, zone), files, warnings) if info else {}
    if message.kind == "Cancel":
        values["void"] = heading.get("note") or f"Cancelled by {heading['sender']}."
    else:
        values["message_note"] = heading.get("note")
    others = "\n".join(message.unplaced)
    return content_of(
        values | {"message_source": heading.get("source"), "message_unplaced": others}
    )


def _remainder(message: Message, warnings: list[str]) -> _Remainder | None:
    if not message.remainder:
        return None
    try:
        remainder = _Remainder.model_validate_json(message.remainder)
    except ValidationError:
        remainder = None
    if remainder and message.info and remainder.info == message.info.digest:
        return remainder
    warnings.append(STALE)
    return None


def _moved(values: Values, old: tzinfo, new: tzinfo) -> Values:
    """With each time of the 201 as a clock in the other zone shows it."""

    def move(level: Values, key: str, day: object = None) -> str | None:
        moment = moment_of(f"{day}T{level.get(key)}" if day else level.get(key), old)
        if moment:
            level[key] = local_of(moment, new)[11 if day else 0 :]
        return local_of(moment, new)[:10] if moment else None

    values = deepcopy(values)
    today = text_of(values.get("prepared_at"))[:10] or f"{datetime.now(old):%Y-%m-%d}"
    day = values.get("date") if moment_of(f"{values.get('date')}T00:00", old) else today
    if (new_day := move(values, "time", day)) and values.get("date") == day:
        values["date"] = new_day
    move(values, "prepared_at")
    for row in rows_in(values, "actions", "action"):
        if own_day := move(row, "time", row.get("date", day)):
            row["date"] = own_day if "date" in row or own_day != (new_day or day) else None
    for row in rows_in(values, "resources", "kind"):
        move(row, "ordered_at")
        move(row, "eta", day)
    for row in rows_in(values, "arrivals", "resource"):
        move(row, "eta")
    return values
