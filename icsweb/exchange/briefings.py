"""An ICS 201 message that came in, filed and answered."""

from zoneinfo import ZoneInfo

from django.db import transaction

from forms.exchange.digests import digest_of
from forms.exchange.errors import ExchangeError
from forms.exchange.ics201 import message as words
from forms.exchange.ics201.briefing import from_message, sent_in
from forms.exchange.ics201.files import describe_answer
from forms.exchange.ics201.reading import RejectedError, read_message
from forms.exchange.ics201.writing import answer_to, write_message
from icsweb.exchange import threads
from icsweb.exchange.messages import sender_of
from icsweb.exchange.models import Message, Outcome, ReceivedFile
from icsweb.exchange.results import Result
from icsweb.exchange.revisions import attach_photos, check_fit, file_changes, id_from
from icsweb.exchange.rows import changes, with_ids
from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.records.cells import Cells
from icsweb.records.filing import absorb, find_form
from icsweb.records.models import Form

HELD = "Nothing that it cancels is here. It is kept, and takes effect if that comes."
SUPERSEDED = "A later message has superseded it, so the form stays as it is."
CONTESTED = "The form was changed here too. It shows both values until someone chooses."


def take_message(file: ReceivedFile, incident: Incident, member: Member) -> Result:
    notes: list[str] = []
    heading: words.Elements = {}
    try:
        message = read_message(bytes(file.content), notes)
        heading = message.heading
        if message.kind in words.ANSWERS:
            # An answer is never answered, or two systems would go on for ever.
            return Result(Outcome.NOTED, [describe_answer(message)])
        with transaction.atomic():
            return _accept(message, file, incident, member, notes)
    except ExchangeError as error:
        heading = error.heading if isinstance(error, RejectedError) else heading
        is_answer = heading.get("msgType", "").title() in words.ANSWERS
        answer = "" if is_answer else _answer(heading, "Error", [str(error)], file, incident)
        return Result(Outcome.REFUSED, [str(error)], answer=answer)


def _answer(
    heading: words.Elements, kind: str, notes: list[str], file: ReceivedFile, incident: Incident
) -> str:
    answer = answer_to(
        heading,
        kind,
        "\n".join(notes),
        identifier=f"{kind.lower()}.{digest_of([file.digest, notes])}",
        sender=sender_of(incident),
        sent=file.received_at.astimezone(ZoneInfo(incident.time_zone)),
    )
    return write_message(answer).decode()


def _accept(
    message: words.Message, file: ReceivedFile, incident: Incident, member: Member, notes: list[str]
) -> Result:
    if message.heading["status"] == "System":
        raise ExchangeError("A System message is for the network itself, and never becomes a form.")
    zone = ZoneInfo(incident.time_zone)
    briefing = from_message(message, zone, notes)
    check_fit(words.MODES[message.heading["status"]], briefing.values, incident)
    known = list(incident.messages.defer("content").select_related("form").order_by("pk"))
    if twin := next((each for each in known if each.key == message.key), None):
        if twin.digest != message.digest:
            raise ExchangeError("Another message already has this identifier and sender.")
        twin.answer = twin.answer or _answer(message.heading, "Ack", [], file, incident)
        twin.save(update_fields=["answer"])
        forms = [each for thread in threads.threads_touched(twin, known) for each in _forms(thread)]
        return Result(Outcome.REPEAT, twin.warnings, forms, twin.answer)
    new = Message(
        incident=incident,
        is_ours=False,
        key=message.key,
        kind=message.kind,
        sent=sent_in(message.heading, zone),
        references=message.references,
        digest=message.digest,
        content=file.content,
    )
    touched = threads.threads_touched(new, [*known, new])
    earlier = [each for thread in touched for each in thread if each is not new]
    earlier.sort(key=lambda each: each.key in new.references)
    new.values = with_ids(storable(briefing.values), [each.values for each in earlier])
    new.plain = briefing.plain and with_ids(briefing.plain, [new.values])
    sender = message.heading["sender"]
    if new.references and earlier and not any(each.key.endswith(f"/{sender}") for each in earlier):
        notes.append(f"This {new.kind} is from {sender}, who sent none of the earlier messages.")
    doubts = list(notes)
    filed = [_apply(new, thread, incident, member, sender, doubts, notes) for thread in touched]
    forms = [form for form, _ in filed]
    if not forms:
        notes.append(HELD)
    elif new.kind != "Cancel":
        new.form = forms[0]
        attach_photos(new.form, new.values, briefing.files, member)
        next_cursor(incident)
    new.warnings, new.answer = notes, _answer(message.heading, "Ack", notes, file, incident)
    new.save()
    is_filed = any(is_changed for _, is_changed in filed)
    return Result(Outcome.FILED if is_filed else Outcome.NOTED, notes, forms, new.answer)


def _forms(thread: list[Message]) -> list[Form]:
    named = dict.fromkeys(each.form for each in thread if each.form)
    found = (find_form(form.incident, form.uuid) for form in named)
    return list(dict.fromkeys(filter(None, found)))


def _between_us(messages: list[Message], thread: list[Message]) -> list[Message]:
    """One of ours counts only once the other side has shown that it has it."""
    named = {key for each in thread if not each.is_ours for key in each.references}
    return [each for each in messages if not each.is_ours or each.key in named]


def _apply(
    new: Message,
    thread: list[Message],
    incident: Incident,
    member: Member,
    sender: str,
    doubts: list[str],
    notes: list[str],
) -> tuple[Form, bool]:
    """File what the message changes of what was last said, and leave every other cell alone."""
    now = _between_us(thread, thread)
    content, target = threads.source(now), threads.standing(now)
    before = [each for each in thread if each is not new]
    # There are several if this message is the missing link between them.
    forms = _forms(before)
    cells: Cells = {} if forms else changes({}, target)
    for form in forms:
        own = next(each for each in before if _forms([each]) == [form])
        said = _between_us(threads.threads_touched(own, before)[0], thread)
        # A sender that knows only the dictionary has not erased what the dictionary lacks.
        is_plain = content is not None and content.plain is None
        cells |= changes(threads.standing(said, plain=is_plain), target)
    for other in forms[1:]:
        absorb(other, forms[0], incident)
    if forms and not cells:
        notes += [SUPERSEDED] * (threads.latest(now) is not new)
        return forms[0], False
    seen: dict[str, int] = {}
    for tag, number in (item for each in now for item in each.seen.items()):
        seen[tag] = max(number, seen.get(tag, 0))
    form = file_changes(
        cells,
        "201",
        forms[0].uuid if forms else id_from(new.key),
        incident,
        member,
        cause=new.key,
        author=sender,
        seen=seen,
        doubts=doubts,
    )
    notes += [CONTESTED] * bool(form.conflicts)
    return form, True
