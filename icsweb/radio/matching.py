"""Which form a string is, when it has no reference to say so."""

import json
from collections.abc import Iterator, Sequence
from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet

from forms import scalars
from forms.catalogue import Field, catalogue
from forms.des import Copy, decode
from forms.reference import ALPHABET, REFERENCE_LENGTH, reference_of
from forms.values import Values, is_blank, is_rows
from icsweb.incidents.models import Incident
from icsweb.radio.models import Transmission
from icsweb.records.filing import absorb, namesakes, refresh, sha256_of
from icsweb.records.merge import merge
from icsweb.records.models import Form, Likeness, Revision
from icsweb.records.state import entries_of

State = Transmission.State

REPEAT_WINDOW = timedelta(minutes=10)
# A string with no date and time, heard this long after it was sent, is more likely a new event.
# Filed as one, it is at worst a duplicate; matched, it would not be noticed at all.
RELAY_WINDOW = timedelta(hours=3)


def fingerprint_of(copy: Copy, *, is_altered: bool) -> str:
    # Without the mode: an operator may leave off the word EXERCISE.
    said = [copy.form, copy.values, copy.reference, str(copy.lineage), copy.base, is_altered]
    return sha256_of(json.dumps(said, sort_keys=True))


def implied_id(fingerprint: str) -> UUID:
    """That of the form which a dated string with no reference makes."""
    return UUID(fingerprint[:32], version=5)


def number_of(reference: str) -> int:
    return sum(ALPHABET.index(c) << 5 * place for place, c in enumerate(reversed(reference)))


def first_hearing(heard: Transmission, copy: Copy) -> Transmission | None:
    """The transmission of which this one is a repeat."""
    alike = heard.incident.transmissions.filter(
        fingerprint=heard.fingerprint, state=State.FILED
    ).exclude(pk=heard.pk)
    if is_timeless(copy):
        at = heard.occurred_at
        alike = alike.filter(occurred_at__range=(at - REPEAT_WINDOW, at + REPEAT_WINDOW))
    return min(alike, key=lambda other: abs(other.occurred_at - heard.occurred_at), default=None)


def is_timeless(copy: Copy) -> bool:
    """Whether the same words, heard again after the repeat window, are a new event."""
    parts = set(_moments(catalogue()[copy.form].fields, copy.values))
    return not copy.reference and not {"date", "time"} <= parts


def is_same_message(part: Transmission, joined: Transmission) -> bool:
    copy = decode(joined.text)[0].copy
    is_late = part.occurred_at - joined.occurred_at > REPEAT_WINDOW
    return not (is_late and copy and is_timeless(copy))


def _moments(fields: Sequence[Field], values: Values) -> Iterator[str]:
    for field in fields:
        value = values.get(field.key)
        if is_rows(value):
            for row in value:
                yield from _moments(field.columns, row)
        elif scalars.write(field, value) is None:
            continue
        elif field.type == "datetime":
            yield from ("date", "time") if "T" in str(value) else ("date",)
        else:
            yield field.type


def pair_up(incident: Incident, fingerprint: str) -> None:
    """Give each sending of this string the hearing nearest to it in time, if one is free."""
    alike = incident.transmissions.filter(fingerprint=fingerprint).select_related("revision")
    sendings = [each for each in alike if each.state == State.SENT and each.revision]
    hearings = [each for each in alike if each.state == State.FILED and each.revision]
    paired = Likeness.objects.filter(copy__in=[each.revision for each in hearings])
    heard_already: set[int | None] = set(paired.values_list("copy_id", flat=True))
    # Tapping Copy twice is one sending: a second hearing, much later, is another form.
    sent_already = set(paired.values_list("copy__form_id", "tag", "number"))
    pairs = sorted(
        ((sent, heard) for sent in sendings for heard in hearings),
        key=lambda pair: abs(pair[0].occurred_at - pair[1].occurred_at),
    )
    for sent, heard in pairs:
        assert sent.revision
        if abs(sent.occurred_at - heard.occurred_at) > RELAY_WINDOW:
            copy = decode(sent.text)[0].copy
            if not copy or is_timeless(copy):
                break
        stamp = (sent.revision.form_id, sent.revision.tag, sent.revision.number)
        is_free = stamp not in sent_already and heard.revision_id not in heard_already
        if is_free and _may_be_of(sent.revision, heard):
            sent_already.add(stamp)
            heard_already.add(heard.revision_id)
            _pair(sent.revision, heard, incident)
    if sendings:
        _claim_stray(sendings[0], alike, incident)


def _may_be_of(original: Revision, heard: Transmission) -> bool:
    form = Form.objects.get(revisions=heard.revision)
    # A desk that passes a copy on sends the same string, and is not where it came from.
    return form.pk != original.form_id if form.is_provisional else form.pk == original.form_id


def find_original(form: Form, incident: Incident) -> None:
    """For a form that someone wrote in. It may be a standard string's, whose hearing was lost."""
    if form.is_provisional:
        start = f"{number_of(form.reference):0{REFERENCE_LENGTH * 5 // 4}x}"
        alike = incident.transmissions.filter(fingerprint__range=(start, start.ljust(64, "f")))
        if sent := alike.filter(state=State.SENT).first():
            _claim_stray(sent, alike, incident)


def _claim_stray(sent: Transmission, alike: QuerySet[Transmission], incident: Incident) -> None:
    """A reply can outlast a restore that its copy does not: nobody sends a text message again."""
    reference = reference_of(implied_id(sent.fingerprint))
    senders = Form.objects.filter(revisions__transmissions__in=alike.filter(state=State.SENT))
    for sender in senders.exclude(reference=reference).order_by("is_provisional", "pk")[:1]:
        for stray in namesakes(incident, sender.number, reference):
            if stray.is_provisional and stray.reference == reference:
                absorb(stray, sender, incident)


def _pair(original: Revision, heard: Transmission, incident: Incident) -> None:
    copy = heard.revision
    assert copy
    Likeness.objects.create(
        copy=copy, tag=original.tag, number=original.number, row_paths=_row_paths(copy, original)
    )
    if copy.form_id == original.form_id:
        refresh(original.form, incident)
    else:
        absorb(copy.form, original.form, incident)


def _row_paths(copy: Revision, original: Revision) -> dict[str, str]:
    """Line the copy's rows up with the original's, so that edits made to the copy carry over."""
    entries = entries_of(original.form.revisions.select_related("likeness"))
    sent = merge(
        [
            entry
            for entry in entries
            if entry.id == str(original.uuid) or original.lineage.covers(entry.lineage.stamp)
        ]
    ).values
    heard = merge(entries_of([copy])).values
    paths = {}
    for table in catalogue()[copy.form.number].fields:
        if is_rows(heard.get(table.key)) and is_rows(sent.get(table.key)):
            keys = [column.key for column in table.columns if column.code in table.standard]
            rows = [row for row in sent[table.key] if not all(is_blank(row.get(k)) for k in keys)]
            if len(rows) == len(heard[table.key]):
                for old, new in zip(heard[table.key], rows, strict=True):
                    paths[f"{table.key}/{old['id']}"] = f"{table.key}/{new['id']}"
    return paths
