"""The message as a file, where there is no database to remember earlier messages.

So the form itself remembers, in `message_heading`, the message that it came in. While it is
unchanged it goes out as that message, and once it is changed as an Update or a Cancel of it.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, tzinfo
from itertools import chain, repeat

from pydantic import BaseModel, ValidationError

from forms.des import Copy, EncodeError, encode
from forms.exchange.digests import digest_of
from forms.exchange.documents import Contents, Document, Options, Written, file_name
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201 import briefing
from forms.exchange.ics201.info import prepared_of, write_info
from forms.exchange.ics201.message import ANSWERS, MODES, REQUIRED_HEADING, Elements, Info, Message
from forms.exchange.ics201.reading import read_message
from forms.exchange.ics201.writing import misfits, write_message
from forms.exchange.texts import text_of, texts_of
from forms.exchange.times import machine_zone, read_moment, timestamp, zone_name, zone_named
from forms.values import Values, content_of

HEADING_KEY = "message_heading"
_SENDER = "icsweb"
_LISTS = ("resources", "chart", "shapes", "maps")


class _Received(BaseModel):
    heading: Elements
    zone: str
    # Of the form as it was read.
    check: str
    has_remainder: bool = False
    # The elements that writing the form would spell in another way. An empty one was not there.
    texts: Elements = {}
    lists: dict[str, list[Elements]] = {}


def read(content: bytes, options: Options) -> Contents:
    warnings: list[str] = []
    message = read_message(content, warnings)
    if message.kind in ANSWERS:
        raise ExchangeError(f"{describe_answer(message)} It holds no form.")
    found = briefing.from_message(message, options.zone, warnings)
    copy = Copy("201", found.values, mode=MODES[message.heading["status"]])
    # A first message that this command wrote has nothing to remember, unless it is the zone.
    is_own = found.plain is not None and message.heading["sender"] == _SENDER
    sent = briefing.sent_in(message.heading, found.zone)
    is_here = sent.utcoffset() == sent.astimezone(_zone_here(copy.values)).utcoffset()
    if not (is_own and is_here and message.kind == "Alert"):
        received = _received(message, copy, found, sent)
        copy.values[HEADING_KEY] = received.model_dump_json(exclude_defaults=True)
    return Contents([Document(copy, found.files, warnings, found.zone)])


def describe_answer(message: Message) -> str:
    about = ", ".join(message.references) or "a message that it does not name"
    verb = "acknowledges" if message.kind == "Ack" else "rejects"
    return f"{message.heading['sender']} {verb} {about}. {message.heading.get('note', '')}".strip()


def write(document: Document, options: Options) -> list[Written]:
    warnings: list[str] = []
    values = content_of(document.copy.values)
    received = _remembered(values.pop(HEADING_KEY, None), warnings)
    copy = replace(document.copy, values=values)
    zone = document.zone or (received and zone_named(received.zone)) or options.zone
    if zone is None:
        zone = _zone_here(values)
        warnings.append(f"Times are taken to be UTC{zone_name(zone)}. --time-zone gives another.")
    if copy.mode is None:
        warnings.append("The form does not say whether it is an exercise. It goes as Actual.")
    if received and received.check == _check(copy):
        message = _as_received(received, values, document.files, zone, warnings)
    else:
        heading = _heading(copy, received, zone)
        message = briefing.to_message(values, document.files, heading, zone, warnings)
    content = write_message(message)
    return [Written(file_name(copy, ".xml"), content, warnings + misfits(content))]


def _zone_here(values: Values) -> tzinfo:
    return machine_zone(f"{values.get('date')}T{values.get('time', '00:00')}")


def _check(copy: Copy) -> str:
    """It outlasts a journey as a string."""
    try:
        return digest_of([encode(Copy("201", copy.values)).string, copy.mode or "actual"])[:12]
    except EncodeError:
        return digest_of([copy.values, copy.mode or "actual"])[:12]


def _heading(copy: Copy, received: _Received | None, zone: tzinfo) -> Elements:
    # The same form gives the same message, so that a second conversion is not a second form.
    sent = timestamp((not received and prepared_of(copy.values, zone)) or datetime.now(zone))
    heading = {"sender": _SENDER, "sent": sent, "status": (copy.mode or "actual").title()}

    def identifier(values: Values) -> str:
        return "-".join(filter(None, [copy.reference, digest_of([values, heading])[:20]]))

    standing = {key: each for key, each in copy.values.items() if key != "void"}
    kind = "Cancel" if "void" in copy.values else "Update" if received else "Alert"
    if received:
        earlier = Message(received.heading)
        references = " ".join([*earlier.references[:1], earlier.key])
    else:
        references = f"{identifier(standing)}/{_SENDER}" if kind == "Cancel" else ""
    return heading | texts_of(
        identifier=identifier(copy.values), msgType=kind, references=references
    )


def _received(message: Message, copy: Copy, found: briefing.Briefing, sent: datetime) -> _Received:
    given = _described(message.info or Info())
    written = _described(write_info(copy.values, found.files, sent, []))
    return _Received(
        heading=message.heading,
        zone=zone_name(found.zone),
        check=_check(copy),
        has_remainder=found.plain is not None,
        texts=_patch(written.texts, given.texts),
        lists={
            name: [_patch(old, new) for old, new in _paired(_list(written, name), entries)]
            for name in _LISTS
            if (entries := getattr(given, name)) != _list(written, name)
            or getattr(written, name) != entries
        },
    )


def _list(written: Info, name: str) -> list[Elements]:
    # How a map is written depends on whether its file is still at hand, so it is given whole.
    return [] if name == "maps" else getattr(written, name)


def _paired(old: list[Elements], new: list[Elements]) -> Iterator[tuple[Elements, Elements]]:
    return zip(chain(old, repeat({})), new, strict=False)


def _patch(old: Elements, new: Elements) -> Elements:
    return {name: new.get(name, "") for name in old | new if old.get(name) != new.get(name)}


def _patched(old: Elements, patch: Elements) -> Elements:
    return {name: text for name, text in (old | patch).items() if text}


def _is_enclosed(name: str, text: str) -> bool:
    return name == "uri" and text.lower().startswith("data:")


def _described(info: Info) -> Info:
    maps = [
        {k: text for k, text in each.items() if not _is_enclosed(k, text)} for each in info.maps
    ]
    return replace(info, maps=maps)


def _remembered(text: object, warnings: list[str]) -> _Received | None:
    if text is None:
        return None
    try:
        received = _Received.model_validate_json(text_of(text))
        heading = received.heading
        if heading.keys() >= set(REQUIRED_HEADING) and read_moment(heading["sent"]):
            return received
    except ValidationError:
        pass
    warnings.append(f"{HEADING_KEY} is damaged, so the form goes as a new message.")
    return None


def _as_received(
    received: _Received, values: Values, files: dict[str, bytes], zone: tzinfo, warnings: list[str]
) -> Message:
    found: list[str] = []
    written = write_info(values, files, briefing.sent_in(received.heading, zone), found)
    # The rest of what was found is made good here.
    warnings += (each for each in found if "not at hand" in each or "10 MB" in each)
    info = replace(written, texts=_patched(written.texts, received.texts))
    for name in received.lists.keys() & _LISTS:
        pairs = _paired(_list(written, name), received.lists[name])
        setattr(info, name, [_patched(old, patch) for old, patch in pairs])
    for given, made in zip(info.maps, written.maps, strict=False):
        is_same = not received.has_remainder or given.get("digest") == made.get("digest")
        if is_same and _is_enclosed("uri", made.get("uri", "")):
            given["uri"] = made["uri"]
    message = Message(received.heading, info)
    if received.has_remainder:
        return briefing.with_remainder(message, values, files, zone)
    others = re.split(r"\n(?=(?i:ics201)[/:])", text_of(values.get("message_unplaced")))
    return replace(message, unplaced=list(filter(None, others)))
