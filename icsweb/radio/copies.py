"""A string that was heard, as a revision of a form."""

from uuid import UUID, uuid4, uuid5

from forms.des import Copy, Reading
from forms.reference import (
    REFERENCE_LENGTH,
    TAG_LENGTH,
    Lineage,
    Stamp,
    base32,
    reference_of,
)
from icsweb.incidents.models import Incident
from icsweb.radio.matching import implied_id, number_of
from icsweb.radio.models import Transmission
from icsweb.records.cells import Cells, is_order, to_cells
from icsweb.records.models import Form, Likeness, Revision


def provisional_form(
    heard: Transmission, copy: Copy, incident: Incident, *, is_unique: bool
) -> Form:
    """`is_unique`: its words alone say which form it is, whoever hears them and wherever."""
    # Not by chance, so that after a restore the form gets the same id again.
    form_id = implied_id(heard.fingerprint) if is_unique else uuid5(heard.uuid, "form")
    if copy.reference:
        spare_bits = 128 - 5 * REFERENCE_LENGTH
        form_id = UUID(int=number_of(copy.reference) << spare_bits | form_id.int % 2**spare_bits)
    known = incident.forms.filter(uuid=form_id).first()
    if known and known.number == copy.form and not known.merged_into_id:
        return known
    form_id = uuid5(uuid4(), "form") if known else form_id
    return incident.forms.create(
        uuid=form_id,
        number=copy.form,
        reference=copy.reference or reference_of(form_id),
        is_provisional=True,
    )


def store_copy(
    form: Form, heard: Transmission, reading: Reading, flags: list[str], *, is_unique: bool
) -> Revision:
    copy = reading.copy
    assert copy
    revision_id = uuid5(heard.uuid, "revision")
    lineage = copy.lineage
    if reading.is_altered or not copy.reference:
        # With a stamp of its own, it replaces nothing: where it differs, both values are shown.
        source = implied_id(heard.fingerprint) if is_unique else revision_id
        lineage = Lineage(Stamp(base32(source.int, TAG_LENGTH), 1))
    cells = to_cells(copy.values, tag=lineage.stamp.tag)
    revision = form.revisions.create(
        uuid=revision_id,
        member=heard.member,
        route=heard.route,
        tag=lineage.stamp.tag,
        number=lineage.stamp.number,
        seen=lineage.seen,
        cells=_placed(cells, form) if copy.base else cells,
        flags=flags,
        device_time=heard.device_time,
        occurred_at=heard.occurred_at,
        is_late=heard.incident.closed_at is not None,
    )
    if reading.is_altered and copy.reference:
        tag, number = copy.lineage.stamp
        Likeness.objects.create(copy=revision, tag=tag, number=number)
    return revision


def _placed(changes: Cells, form: Form) -> Cells:
    """Among changes, a row's place says nothing: a known row stays put, and a new one goes last."""
    orders = {path: value for path, value in to_cells(form.values).items() if is_order(path)}
    last = max(orders.values(), default=0)
    return {
        path: last + value if is_order(path) else value
        for path, value in changes.items()
        if path not in orders
    }
