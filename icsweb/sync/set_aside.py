"""Entries that could not be filed: keeping them, and filing those that wait for an admin."""

import json
from typing import Any

from icsweb.incidents.cursor import changing, next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.radio.strings import release_changes
from icsweb.records.filing import (
    UnfileableError,
    add_reader,
    find_form,
    refresh,
    sha256_of,
    store_revision,
)
from icsweb.records.models import SetAside
from icsweb.records.schemas import NewRevision, Receipt
from icsweb.records.writers import AWAITS_ADMIN


def set_aside(sent: Any, cause: str, incident: Incident, member: Member) -> Receipt:
    """Safe to repeat. Takes an incident given by `changing`."""
    content = json.dumps(sent, sort_keys=True)
    digest = sha256_of(content)
    kept = incident.set_aside.filter(digest=digest).first() or incident.set_aside.create(
        member=member, digest=digest, content=content, cause=cause, cursor=next_cursor(incident)
    )
    named = sent.get("id") if isinstance(sent, dict) else None
    entry_id = storable(named) if isinstance(named, str) else ""
    return Receipt(id=entry_id, outcome="set_aside", flags=[kept.cause])


def awaits_admin(entry: SetAside) -> bool:
    """It is a sound revision from a device that may not read its form, such as a file's draft."""
    return entry.cause == AWAITS_ADMIN


def file_set_aside(entry: SetAside) -> None:
    """With all else that its device wrote in that form, which it may read from now on."""
    if not awaits_admin(entry):
        return
    with changing(entry.incident_id) as incident:
        form = find_form(incident, _revision_in(entry).form_id)
        assert form
        add_reader(form, entry.member, incident)
        waiting = incident.set_aside.filter(member=entry.member, cause=AWAITS_ADMIN)
        for each in waiting.order_by("pk"):
            new = _revision_in(each)
            if find_form(incident, new.form_id) != form:
                continue
            try:
                store_revision(new, incident, entry.member)
                each.cause = SetAside.FILED
            except UnfileableError as error:
                each.cause = str(error)
            each.cursor = next_cursor(incident)
            each.save(update_fields=["cause", "cursor"])
        refresh(form, incident)
        release_changes(form.reference, incident)


def _revision_in(entry: SetAside) -> NewRevision:
    return NewRevision.model_validate(storable(json.loads(entry.content)))
