"""The ordinary revisions of a push, filed together in a fixed number of queries.

Whatever is out of the ordinary is left for `filing.store_revision`, which gives the same result
at ten queries each: a form that has a namesake or is a copy, a doubtful right, an id used twice.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from uuid import UUID

from forms.reference import reference_of
from icsweb.incidents.cursor import next_cursor
from icsweb.incidents.models import Incident, Member
from icsweb.records.filing import revision_digest, revision_from, tell_copies
from icsweb.records.models import Form, Revision
from icsweb.records.readers import reader_of
from icsweb.records.schemas import NewRevision
from icsweb.records.state import state_of


def file_together(
    news: Sequence[NewRevision], incident: Incident, member: Member, clock_error: timedelta
) -> dict[UUID, list[str]]:
    """Takes an incident given by `changing`. Gives the flags of each that is now stored."""
    sent = Counter(new.id for new in news)
    # By id alone: given the incident too, SQLite may go through all of that one's forms.
    stored = Revision.objects.filter(uuid__in=sent)
    known = {
        uuid: known
        for uuid, of, *known in stored.values_list(
            "uuid", "form__incident", "digest", "member", "flags"
        )
        if of == incident.pk
    }
    flags: dict[UUID, list[str]] = {}
    by_form: dict[UUID, list[NewRevision]] = defaultdict(list)
    for new in news:
        if (
            sent[new.id] == 1
            and new.id in known
            and known[new.id][:2] == [revision_digest(new), member.pk]
        ):
            flags[new.id] = known[new.id][2]
        else:
            by_form[new.form_id].append(new)
    forms = [
        form
        for form in _ordinary_forms(by_form, incident, member)
        if all(
            sent[new.id] == 1 and new.id not in known and new.form == form.number
            for new in by_form[form.uuid]
        )
    ]
    added = {
        form.uuid: [revision_from(new, incident, member, clock_error) for new in by_form[form.uuid]]
        for form in forms
    }
    _save(forms, added, incident)
    return flags | {each.uuid: each.flags for some in added.values() for each in some}


def _ordinary_forms(
    by_form: dict[UUID, list[NewRevision]], incident: Incident, member: Member
) -> list[Form]:
    """Those that the member reads, and new ones, not yet saved, whose reference is free."""
    references = {form_id: reference_of(form_id) for form_id in by_form}
    found = Form.objects.filter(incident=incident, reference__in=references.values())
    existing = {form.uuid: form for form in found}
    uses = Counter(form.reference for form in existing.values())
    uses.update(each for form_id, each in references.items() if form_id not in existing)
    reader, forms = reader_of(member), []
    for form_id, (first, *_) in by_form.items():
        if form := existing.get(form_id):
            if not form.merged_into_id and not form.is_provisional and reader.may_read(form):
                forms.append(form)
        elif uses[references[form_id]] == 1 and not first.tag:
            reference = references[form_id]
            forms.append(
                Form(incident=incident, uuid=form_id, number=first.form, reference=reference)
            )
    return forms


def _save(forms: Sequence[Form], added: dict[UUID, list[Revision]], incident: Incident) -> None:
    earlier: dict[int, list[Revision]] = defaultdict(list)
    existing = [form for form in forms if form.pk]
    for each in (
        Revision.objects.filter(form__in=existing)
        .select_related("likeness", "member")
        .order_by("pk")
    ):
        earlier[each.form_id].append(each)
    readers_before = {form.pk: form.readers for form in existing}
    changed: list[str] = []
    for form in forms:
        state = state_of(form, earlier[form.pk] + added[form.uuid])
        vars(form).update(state, cursor=next_cursor(incident))
        changed = [*state, "cursor"]
    Form.objects.bulk_create(form for form in forms if not form.pk)
    if existing:
        # As an upsert: bulk_update builds a CASE for each value, which is many times slower.
        Form.objects.bulk_create(
            existing, update_conflicts=True, unique_fields=["pk"], update_fields=changed
        )
    for form in existing:
        if form.readers != readers_before[form.pk]:
            tell_copies(form, incident)
    for form in forms:
        for revision in added[form.uuid]:
            revision.form = form
    Revision.objects.bulk_create(each for form in forms for each in added[form.uuid])
