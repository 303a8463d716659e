"""A device's outbox, taken in one transaction."""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar
from uuid import UUID

from django.db import OperationalError, transaction
from django.utils import timezone
from pydantic import BaseModel, ValidationError

from forms import limits
from forms.reference import reference_of
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.radio import desk
from icsweb.radio.matching import find_original
from icsweb.radio.schemas import Decision, NewTransmission
from icsweb.radio.strings import release_changes
from icsweb.records.batches import file_together
from icsweb.records.filing import UnfileableError, find_form, refresh, store_revision
from icsweb.records.models import Form
from icsweb.records.schemas import NewRevision, Receipt
from icsweb.records.writers import may_write
from icsweb.sync.schemas import Push, Receipts
from icsweb.sync.set_aside import set_aside

logger = logging.getLogger(__name__)
Entry = TypeVar("Entry", bound=BaseModel)


def push(outbox: Push, member: Member) -> Receipts:
    """Returns only after commit, with a receipt for every entry."""
    if (
        max(map(len, (outbox.revisions, outbox.transmissions, outbox.decisions)))
        > limits.SYNC_ENTRIES
    ):
        raise RefusedError(Refusal.TOO_MANY_ENTRIES)
    clock_error = outbox.device_time - timezone.now()
    with changing(member.incident_id) as incident:

        def log(new: NewTransmission) -> Receipt:
            desk.log_transmission(new, incident, member, clock_error=clock_error)
            return Receipt(id=str(new.id), outcome="stored", flags=[])

        def decide(decision: Decision) -> Receipt:
            desk.decide(decision, incident, member)
            return Receipt(id=str(decision.id), outcome="stored", flags=[])

        news = [_read(each, NewRevision) for each in outbox.revisions]
        sound = [new for new in news if isinstance(new, NewRevision)]
        filed = _file_together(sound, incident, member, clock_error)
        if outbox.transmissions and any(
            _is_barred(new, incident, member) for new in sound if new.id not in filed
        ):
            # After a restore, the hearing that lets a responder write in a form comes again with
            # what they wrote. Logging is safe to repeat, and its receipts are given below.
            for each in outbox.transmissions:
                if isinstance(each, dict) and not each.get("revision_id"):
                    _take(each, NewTransmission, log, incident, member)
        done = [
            Receipt(id=str(new.id), outcome="stored", flags=filed[new.id])
            if isinstance(new, NewRevision) and new.id in filed
            else None
            for new in news
        ]
        rest = [sent for sent, receipt in zip(outbox.revisions, done, strict=True) if not receipt]
        later, references = _file_singly(rest, incident, member, clock_error)
        receipts = [receipt or later.pop(0) for receipt in done]
        references |= {reference_of(new.form_id) for new in sound}
        held = incident.transmissions.filter(awaits__in=references)
        for reference in sorted(set(held.values_list("awaits", flat=True))):
            release_changes(reference, incident)
        receipts += (
            _take(each, NewTransmission, log, incident, member) for each in outbox.transmissions
        )
        receipts += (_take(each, Decision, decide, incident, member) for each in outbox.decisions)
    logger.info(
        "Member %s pushed to incident %s: revisions=%d transmissions=%d decisions=%d set_aside=%d",
        member.pk,
        incident.pk,
        len(outbox.revisions),
        len(outbox.transmissions),
        len(outbox.decisions),
        sum(receipt.outcome == "set_aside" for receipt in receipts),
    )
    return Receipts(receipts=receipts, epoch=incident.epoch)


def _read(sent: Any, shape: type[Entry]) -> Entry | str:
    """The entry, or what is wrong with it."""
    try:
        return shape.model_validate(storable(sent))
    except ValidationError as error:
        first = error.errors()[0]
        return f"{'.'.join(map(str, first['loc'])) or 'The entry'}: {first['msg']}."
    except (RecursionError, OverflowError):
        return "The entry is nested too deeply, or holds a number that is too large."


def _is_barred(new: NewRevision, incident: Incident, member: Member) -> bool:
    form = find_form(incident, new.form_id)
    return form is not None and not may_write(form, new, member)


def _file_together(
    news: list[NewRevision], incident: Incident, member: Member, clock_error: timedelta
) -> dict[UUID, list[str]]:
    try:
        with transaction.atomic():
            return file_together(news, incident, member, clock_error) if news else {}
    except OperationalError:
        raise
    except Exception as error:
        # Taken one at a time, the revision at fault is set aside, and the rest go on.
        logger.warning("A push could not be filed in one go: %s", error)
        return {}


def _file_singly(
    entries: list[Any], incident: Incident, member: Member, clock_error: timedelta
) -> tuple[list[Receipt], set[str]]:
    """Gives their receipts, and the references of the forms that changed."""

    def file(*, merges_each: bool) -> tuple[list[Receipt], set[str]]:
        changed: dict[int, Form] = {}

        def revise(new: NewRevision) -> Receipt:
            revision, is_new = store_revision(new, incident, member, clock_error=clock_error)
            if is_new and merges_each:
                refresh(revision.form, incident)
            if is_new:
                changed[revision.form_id] = revision.form
            return Receipt(id=str(new.id), outcome="stored", flags=revision.flags)

        receipts = [_take(each, NewRevision, revise, incident, member) for each in entries]
        for form in changed.values():
            refresh(form, incident)
            find_original(form, incident)
        return receipts, {form.reference for form in changed.values()}

    if not entries:
        return [], set()
    try:
        with transaction.atomic():
            return file(merges_each=False)
    except OperationalError:
        raise
    except Exception:
        # Slower, but the revision that cannot be merged is then set aside, and blocks no other.
        return file(merges_each=True)


def _take(
    sent: Any,
    shape: type[Entry],
    store: Callable[[Entry], Receipt],
    incident: Incident,
    member: Member,
) -> Receipt:
    """Whatever is wrong with one entry, it is kept, and the others go on."""
    entry = _read(sent, shape)
    if isinstance(entry, str):
        return set_aside(sent, entry, incident, member)
    try:
        with transaction.atomic():
            return store(entry)
    except UnfileableError as error:
        cause = str(error)
    except OperationalError:
        raise
    except Exception:
        logger.exception("An entry from member %s could not be filed", member.pk)
        cause = "The server failed to file this."
    return set_aside(sent, cause, incident, member)
