"""A device's outbox, taken in one transaction."""

import json
import logging
from collections.abc import Callable
from typing import Any, TypeVar

from django.db import OperationalError, transaction
from django.utils import timezone
from pydantic import BaseModel, ValidationError

from forms import limits
from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.radio import desk
from icsweb.radio.schemas import Decision, NewTransmission
from icsweb.radio.strings import release_changes
from icsweb.records.filing import UnfileableError, digest_of, refresh, store_revision
from icsweb.records.models import Form
from icsweb.records.schemas import NewRevision, Receipt
from icsweb.sync.schemas import Push, Receipts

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
        changed: dict[int, Form] = {}

        def revise(new: NewRevision) -> Receipt:
            revision, is_new = store_revision(new, incident, member, clock_error=clock_error)
            if is_new:
                changed[revision.form_id] = revision.form
            return Receipt(id=str(new.id), outcome="stored", flags=revision.flags)

        def log(new: NewTransmission) -> Receipt:
            desk.log_transmission(new, incident, member, clock_error=clock_error)
            return Receipt(id=str(new.id), outcome="stored", flags=[])

        def decide(decision: Decision) -> Receipt:
            desk.decide(decision, incident, member)
            return Receipt(id=str(decision.id), outcome="stored", flags=[])

        receipts = [_take(each, NewRevision, revise, incident, member) for each in outbox.revisions]
        for form in changed.values():
            refresh(form, incident)
            release_changes(form.reference, incident)
        receipts += (
            _take(each, NewTransmission, log, incident, member) for each in outbox.transmissions
        )
        receipts += (_take(each, Decision, decide, incident, member) for each in outbox.decisions)
    return Receipts(receipts=receipts, epoch=incident.epoch)


def _take(
    sent: Any,
    shape: type[Entry],
    store: Callable[[Entry], Receipt],
    incident: Incident,
    member: Member,
) -> Receipt:
    """Whatever is wrong with one entry, it is kept, and the others go on."""
    try:
        entry = shape.model_validate(storable(sent))
        with transaction.atomic():
            return store(entry)
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc'])) or 'The entry'}: {first['msg']}."
    except UnfileableError as error:
        cause = str(error)
    except OperationalError:
        raise
    except Exception:
        logger.exception("An entry from member %s could not be filed", member.pk)
        cause = "The server failed to file this."
    return _set_aside(sent, cause, incident, member)


def _set_aside(sent: Any, cause: str, incident: Incident, member: Member) -> Receipt:
    content = json.dumps(sent, sort_keys=True)
    digest = digest_of(content)
    kept = incident.set_aside.filter(digest=digest).first() or incident.set_aside.create(
        member=member, digest=digest, content=content, cause=cause, cursor=next_cursor(incident)
    )
    named = sent.get("id") if isinstance(sent, dict) else None
    entry_id = storable(named) if isinstance(named, str) else ""
    return Receipt(id=entry_id, outcome="set_aside", flags=[kept.cause])
