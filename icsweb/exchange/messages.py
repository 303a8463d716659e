"""A 201 as an ICS 201 message: an Alert, then an Update for each change, and a Cancel if void."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import timedelta
from uuid import UUID
from zoneinfo import ZoneInfo

from django.utils import timezone

from forms.exchange.digests import digest_of
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201 import maps
from forms.exchange.ics201.briefing import from_message, to_message
from forms.exchange.ics201.files import HEADING_KEY
from forms.exchange.ics201.reading import read_message
from forms.exchange.ics201.writing import misfits, write_message
from forms.exchange.photos import photo_ids
from forms.exchange.texts import rows_in, text_of, texts_of
from forms.exchange.times import timestamp
from forms.values import content_of
from icsweb.exchange import threads
from icsweb.exchange.models import Message
from icsweb.exchange.rows import with_ids
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident
from icsweb.records.filing import find_form
from icsweb.records.models import Form


def sender_of(incident: Incident) -> str:
    return f"icsweb.{incident.pk}"


def message_of(form: Form) -> bytes:
    """The same bytes for as long as the form is unchanged."""
    return current_message(form)[0]


def current_message(form: Form) -> tuple[bytes, list[str]]:
    """With what the sender should know of it."""
    if form.number != "201":
        raise ExchangeError(f"Only a 201 can be an ICS 201 message, and this is a {form.number}.")
    with changing(form.incident_id) as incident:
        form = find_form(incident, form.uuid) or form
        thread = _thread_of(form, incident)
        held = form.photos.order_by("uuid").values_list("uuid", flat=True)
        shown = {str(each) for each in held} & set(photo_ids(form.values))
        state = digest_of(
            [content_of(form.values), sorted(shown), incident.mode, incident.time_zone]
        )
        last = thread[-1] if thread else None
        ours = [each for each in thread if each.is_ours]
        if ours and ours[-1].state == state and (last is ours[-1] or ours[-1].seen == form.seen):
            last = ours[-1]
        elif last and not last.is_ours and _is_as_received(form, thread, incident):
            content = write_message(read_message(bytes(threads.latest(thread).content), []))
            return content, misfits(content)
        else:
            last = _write(form, thread, state, incident)
        contested = ["The form has a conflict. The message has the value shown first."]
        return bytes(last.content), last.warnings + contested * bool(form.conflicts)


def _thread_of(form: Form, incident: Incident) -> list[Message]:
    known = list(incident.messages.defer("content").select_related("form").order_by("pk"))
    by_form = {each.form: each for each in known if each.form}
    own = (each for was, each in by_form.items() if find_form(incident, was.uuid) == form)
    found = {each.pk for one in own for t in threads.threads_touched(one, known)[:1] for each in t}
    return [each for each in known if each.pk in found]


def _is_as_received(form: Form, thread: list[Message], incident: Incident) -> bool:
    latest = threads.latest(thread)
    if latest.is_ours:
        return False
    status = read_message(bytes(latest.content), []).heading["status"]
    is_same = content_of(form.values) == content_of(threads.standing(thread))
    return is_same and status.lower() == incident.mode


def files_of(form: Form) -> dict[str, bytes]:
    """Its photos, and the files that came in its messages."""
    photos = form.photos.filter(uuid__in=_valid(photo_ids(form.values)))
    files = {str(photo.uuid): bytes(photo.content) for photo in photos}
    rows = rows_in(form.values, "maps", "description")
    wanted = {maps.file_id(text_of(row.get("digest"))) for row in rows if "uri" not in row}
    for message in reversed(_thread_of(form, form.incident) if wanted else []):
        if not message.is_ours and not wanted <= files.keys():
            enclosed = from_message(read_message(bytes(message.content), []), None, []).files
            files |= {key: enclosed[key] for key in wanted & enclosed.keys()}
    return files


def _valid(ids: Iterable[str]) -> Iterator[UUID]:
    for each in ids:
        with suppress(ValueError):
            yield UUID(each)


def _write(form: Form, thread: list[Message], state: str, incident: Incident) -> Message:
    zone, sender = ZoneInfo(incident.time_zone), sender_of(incident)
    is_void = bool(text_of(form.values.get("void")))
    # A restore forgets messages that were sent, and its new epoch keeps their names from reuse.
    series = f"{form.uuid}.{incident.epoch.hex[:8]}"
    earlier = [thread[0].key, threads.latest(thread).key, thread[-1].key] if thread else []
    references = list(dict.fromkeys(earlier)) or [f"{series}.0/{sender}"] * is_void
    # A reader that missed a message between two has only `sent` to put them in order.
    after = (each.sent + timedelta(seconds=1) for each in thread if each.is_ours)
    sent = max([timezone.now().replace(microsecond=0), *after])
    heading = texts_of(
        identifier=f"{series}.{len(thread) + 1}",
        sender=sender,
        sent=timestamp(sent.astimezone(zone)),
        status=incident.mode.title(),
        msgType="Cancel" if is_void else "Update" if thread else "Alert",
        references=" ".join(references),
    )
    warnings: list[str] = []
    values = {key: each for key, each in form.values.items() if key != HEADING_KEY}
    message = to_message(values, files_of(form), heading, zone, warnings, incident.address)
    content = write_message(message)
    # Each would hold the photos again. What it said stays in `values`.
    incident.messages.filter(pk__in=[each.pk for each in thread if each.is_ours]).update(
        content=b""
    )
    return incident.messages.create(
        form=form,
        is_ours=True,
        key=message.key,
        kind=message.kind,
        sent=sent,
        references=references,
        digest=message.digest,
        content=content,
        values=values,
        plain=with_ids(from_message(message, zone, []).plain or {}, [values]),
        seen=form.seen,
        state=state,
        warnings=warnings + misfits(content),
    )
