"""What a form holds, worked out from its revisions. It stores nothing."""

from collections.abc import Iterable, Sequence
from typing import Any

from forms import validation
from forms.catalogue import AGENCY_CODES, catalogue
from forms.reference import Stamp
from forms.values import KEPT, Values, unknown_code
from icsweb.records.merge import Entry, merge
from icsweb.records.models import Form, Revision, Route
from icsweb.records.readers import readers_from, with_readers

LATE = "This came, or was changed, after the incident was closed."


def state_of(form: Form, revisions: Sequence[Revision]) -> dict[str, Any]:
    """The fields that are worked out, from all of the form's revisions in order of arrival."""
    is_late = any(revision.is_late for revision in revisions)
    by_id = {str(revision.uuid): revision for revision in revisions}
    merged = merge(entries_of(revisions))
    imported = [revision for revision in revisions if revision.route == Route.FILE]
    origin = _first_synced(revisions) or (imported[0] if imported else None)
    # A doubt about a copy stands for as long as the form rests on that copy.
    doubts = [flag for copy in merged.copies for flag in by_id[copy.id].flags]
    doubts += imported[-1].flags if imported else []
    return {
        "values": merged.values,
        "seen": merged.seen,
        "conflicts": [
            {
                "path": path,
                "choices": [_choice(by_id[entry.id], value) for entry, value, _ in writes],
            }
            for path, writes in merged.conflicts.items()
        ],
        "routes": list(dict.fromkeys(revision.route for revision in revisions if revision.cells)),
        "flags": list(
            dict.fromkeys(doubts + flags_of(form.number, merged.values) + [LATE] * is_late)
        ),
        "is_late": is_late,
        "readers": with_readers(form.readers, "".join(readers_from(form, revisions))),
        "author": origin.author if origin else "",
        "is_provisional": origin is None,
        "received_at": revisions[0].server_time,
        "changed_at": revisions[-1].server_time,
    }


def flags_of(number: str, values: Values) -> list[str]:
    definition = catalogue().get(number)
    if definition is None:
        return [f"This server does not know form {number}. The form is kept as it came."]
    found = [
        each.message for each in validation.problems(definition, values) if _is_worth_a_flag(each)
    ]
    if cause := validation.over_limit(values):
        found.insert(0, cause)
    return found[:20]


def _is_worth_a_flag(problem: validation.Problem) -> bool:
    is_expected = problem.path.endswith(KEPT) or unknown_code(problem.path) in AGENCY_CODES
    return problem.kind != "missing" and not is_expected


def entries_of(revisions: Iterable[Revision]) -> list[Entry]:
    entries = []
    for revision in revisions:
        likeness = getattr(revision, "likeness", None) if revision.is_copy else None
        entries.append(
            Entry(
                id=str(revision.uuid),
                lineage=revision.lineage,
                cells=revision.cells,
                is_copy=revision.is_copy,
                is_second_hand=revision.is_second_hand,
                stands_for=Stamp(likeness.tag, likeness.number) if likeness else None,
                row_paths=likeness.row_paths if likeness else {},
            )
        )
    return entries


def _first_synced(revisions: Sequence[Revision]) -> Revision | None:
    """From the device that began the form, or else one that finished its draft from a file."""
    synced = [each for each in revisions if each.route == Route.SYNC]
    begun = (each for each in synced if not each.tag)
    carried = (each for each in synced if each.tag == revisions[0].tag)
    # Only its first revision tells: after a restore, a later one in a copy may have seen nobody.
    first = next(begun, None) or min(carried, key=lambda each: each.number, default=None)
    return first if first and not (first.tag and first.seen) else None


def _choice(revision: Revision, value: object) -> dict[str, object]:
    flags = [] if revision.route == Route.SYNC else revision.flags
    return {"value": value, "author": revision.author, "route": revision.route, "flags": flags}
