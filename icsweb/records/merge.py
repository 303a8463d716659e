"""A form's content as a function of its revisions, whatever order they came in. No I/O.

A write to a cell replaces the writes that its author had seen. Writes that are left side by
side with different values are a conflict. No clock takes part.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from forms.catalogue.definition import VOID
from forms.reference import Lineage, Stamp
from forms.values import Values, is_blank
from icsweb.records.cells import REMOVED, Cells, is_order, is_removal, rows_of, to_values


@dataclass(frozen=True, eq=False)
class Entry:
    """A revision, as merging sees it."""

    id: str
    lineage: Lineage
    # What its author changed; or, for a radio copy, all that the string carried.
    cells: Cells
    is_copy: bool = False
    # Its author knew part of what it has seen only from a string.
    is_second_hand: bool = False
    # A copy without a trusted stamp has one of its own, and here the one that it stands for.
    stands_for: Stamp | None = None
    # For such a copy, the paths of its rows in the revision that it stands for.
    row_paths: dict[str, str] = field(default_factory=dict)


class Write(NamedTuple):
    entry: Entry
    value: Any
    # What it was written over may not all have been on its author's screen, so that stands.
    is_blind: bool = False


class Merged(NamedTuple):
    values: Values
    # By cell, the writes to choose between. The first is the one in `values`.
    conflicts: dict[str, list[Write]]
    # The newest number of each device.
    seen: dict[str, int]
    # The copies that the form still rests on.
    copies: list[Entry]


def merge(entries: Sequence[Entry]) -> Merged:
    row_paths = {old: new for entry in entries for old, new in entry.row_paths.items()}
    history: dict[str, list[Write]] = defaultdict(list)
    live: dict[str, list[Write]] = defaultdict(list)
    # A revision's number exceeds all that it has seen, so this order puts causes first.
    needed = sorted(_needed(entries), key=_precedence)
    for entry in needed:
        cells = renamed(entry.cells, row_paths)
        if entry.is_copy:
            cells = _changed_by(entry, cells, history, live)
        for path, value in cells.items():
            is_blind = not is_order(path) and _is_blind(entry, history[path], live[path])
            write = Write(entry, None if is_blank(value) else value, is_blind)
            history[path].append(write)
            live[path] = _after(live[path], write)
    _contest_removals(history, live)
    _contest_voiding(live, entries)
    choices = {path: _distinct(writes) for path, writes in live.items() if writes}
    gone = {
        path.rpartition("/")[0]
        for path, writes in choices.items()
        if is_removal(path) and writes[0].value
    }
    conflicts = {
        path: writes
        for path, writes in sorted(choices.items())
        if len(writes) > 1 and not is_order(path) and gone.isdisjoint(rows_of(path))
    }
    values = to_values({path: writes[0].value for path, writes in choices.items()})
    return Merged(values, conflicts, _newest(entries), [each for each in needed if each.is_copy])


def _newest(entries: Iterable[Entry]) -> dict[str, int]:
    # Sorted, so that the highest number of each tag comes last.
    return dict(sorted(entry.lineage.stamp for entry in entries))


def _precedence(entry: Entry) -> tuple[bool, int, bool, str, str]:
    # A copy that is still needed and stands for another was altered: any other value shows first.
    tag, number = entry.lineage.stamp
    return entry.stands_for is None, number, not entry.is_copy, tag, entry.id


def _needed(entries: Sequence[Entry]) -> Iterator[Entry]:
    """Leave out each copy whose original has come: the original also says what was erased."""
    originals = {entry.lineage.stamp for entry in entries if not entry.is_copy}
    newest = _newest(entry for entry in entries if not entry.is_copy)
    stamps = {entry.lineage.stamp for entry in entries}
    # One string filed in two incidents that then merged is two copies under one stamp.
    likenesses = {entry.lineage.stamp: entry.stands_for for entry in entries if entry.stands_for}
    for entry in entries:
        if stands_for := likenesses.get(entry.lineage.stamp):
            tag, number = stands_for
            if stands_for not in stamps and number > newest.get(tag, 0):
                yield entry
        elif not entry.is_copy or entry.lineage.stamp not in originals:
            yield entry


def renamed(cells: Cells, row_paths: dict[str, str]) -> Cells:
    if not row_paths:
        return cells
    moved = {}
    for path, value in cells.items():
        row = next(rows_of(path), "")
        moved[row_paths.get(row, row) + path.removeprefix(row)] = value
    return moved


def _after(writes: list[Write], new: Write) -> list[Write]:
    return [*(old for old in writes if new.is_blind or not _has_seen(new.entry, old)), new]


def _has_seen(entry: Entry, write: Write) -> bool:
    return entry.lineage.covers(write.entry.lineage.stamp)


def _base(entry: Entry, history: list[Write], live: list[Write]) -> list[Write]:
    """A cell's writes as the entry's author started from them."""
    if all(_has_seen(entry, write) for write in live):
        return live
    base: list[Write] = []
    for write in history:
        if _has_seen(entry, write):
            base = _after(base, write)
    return base


def _is_blind(entry: Entry, history: list[Write], live: list[Write]) -> bool:
    """A string shows one value of a conflict, and no signature or sketch."""
    # A copy does not say how its author knew.
    if not history or not (entry.is_second_hand or entry.is_copy):
        return False
    base = [write for write in _base(entry, history, live) if write.value is not None]
    others = (write for write in base if write.entry.lineage.stamp.tag != entry.lineage.stamp.tag)
    return len(_distinct(base)) > 1 or any(isinstance(write.value, dict) for write in others)


def _changed_by(
    copy: Entry, carried: Cells, history: dict[str, list[Write]], live: dict[str, list[Write]]
) -> Cells:
    """The cells in which a copy differs from what its author is known to have started from."""
    # To carry a row is to say that it is not removed.
    present = {f"{path.rpartition('/')[0]}/{REMOVED}": None for path in carried if is_order(path)}
    changed = {}
    for path, value in (carried | present).items():
        base = _base(copy, history[path], live.get(path, []))
        if value not in ([write.value for write in base] or [None]):
            changed[path] = value
    return changed


def _contest_removals(history: dict[str, list[Write]], live: dict[str, list[Write]]) -> None:
    """A row that one person removed while another wrote in it stays, as a conflict."""
    for path, writes in list(live.items()):
        if is_order(path) or is_removal(path):
            continue
        for row in rows_of(path):
            marks = live.get(f"{row}/{REMOVED}", [])
            removals = [mark for mark in marks if mark.value]
            if len(removals) == len(marks) > 0:
                sighted = [
                    each for each in removals if not _is_blind(each.entry, history[path], writes)
                ]
                unseen = (
                    write
                    for write in writes
                    if write.value is not None
                    and not any(
                        _has_seen(each.entry, write) or each.entry is write.entry
                        for each in sighted
                    )
                )
                if write := next(unseen, None):
                    marks.append(Write(write.entry, None))
    for path, marks in live.items():
        if is_removal(path) and not all(mark.value for mark in marks):
            # False, unlike None, is a value, and being last it is the one shown.
            kept = [Write(mark.entry, False) for mark in marks if not mark.value]
            marks[:] = [*(mark for mark in marks if mark.value), *kept]


def _contest_voiding(live: dict[str, list[Write]], entries: Sequence[Entry]) -> None:
    """A form stands, as a conflict, if whoever voided it had not seen all of it.

    Above all: one of two copies is voided as a duplicate, and the two then prove to be one form.
    """
    marks = live.get(VOID.key, [])
    if not marks or not all(mark.value for mark in marks):
        return
    rivals = [write.entry for writes in live.values() for write in writes if write.value]
    if all(mark.entry.lineage.stamp.tag for mark in marks):
        rivals += (entry for entry in entries if entry.stands_for)
    for rival in rivals:
        if not any(_are_in_line(rival, mark.entry) for mark in marks):
            # Empty text, unlike None, is a value, and being last it is the one shown.
            marks.append(Write(rival, ""))
            return


def _are_in_line(one: Entry, other: Entry) -> bool:
    first, second = one.lineage, other.lineage
    return first.stamp == second.stamp or first.covers(second.stamp) or second.covers(first.stamp)


def _distinct(writes: Iterable[Write]) -> list[Write]:
    """One write for each value: the latest in precedence first, and an erasure last."""
    distinct: list[Write] = []
    for write in reversed(list(writes)):
        if all(write.value != other.value for other in distinct):
            distinct.append(write)
    return sorted(distinct, key=lambda write: write.value is None)
