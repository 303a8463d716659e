from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from forms.reference import Lineage, Stamp
from icsweb.records.cells import to_cells
from icsweb.records.merge import Entry, merge


def synced(lineage, cells):
    return Entry(f"sync {lineage}", Lineage.parse(lineage), cells)


def heard(lineage, cells, **more):
    return Entry(f"radio {lineage} {cells}", Lineage.parse(lineage), cells, is_copy=True, **more)


def outcome(entries):
    merged = merge(entries)
    return merged.values, {path: [w.value for w in ws] for path, ws in merged.conflicts.items()}


def in_any_order(*entries):
    first, *others = (outcome(order) for order in permutations(entries))
    assert all(other == first for other in others)
    return first


ROW = {"log/1/order": 1, "log/1/text": "a"}


def test_changes_to_different_fields_are_both_taken():
    assert in_any_order(
        synced("1", {"a": 1, "b": 1}), synced("2", {"a": 2}), synced("BBBB-2.1", {"b": 3})
    ) == ({"a": 2, "b": 3}, {})


def test_two_changes_to_one_field_are_both_kept_until_someone_chooses():
    entries = [synced("1", {"a": 1}), synced("2", {"a": 2}), synced("BBBB-2.1", {"a": 3})]
    assert in_any_order(*entries) == ({"a": 3}, {"a": [3, 2]})
    assert in_any_order(*entries, synced("CCCC-3.2.BBBB-2", {"a": 2})) == ({"a": 2}, {})


def test_writing_on_without_having_seen_the_other_settles_nothing():
    entries = [synced("1", {"a": 1}), synced("BBBB-2.1", {"a": 3}), synced("9", {"a": 9})]
    assert in_any_order(*entries) == ({"a": 9}, {"a": [9, 3]})


def test_the_same_change_made_twice_is_no_conflict():
    assert in_any_order(synced("2", {"a": 2}), synced("BBBB-2.1", {"a": 2})) == ({"a": 2}, {})


def test_an_erasure_does_not_hide_a_change_that_it_never_saw():
    entries = [synced("1", {"a": 1}), synced("2", {"a": 2}), synced("BBBB-2.1", {"a": None})]
    assert in_any_order(*entries) == ({"a": 2}, {"a": [2, None]})


def test_rows_added_on_two_devices_are_both_there():
    values, conflicts = in_any_order(
        synced("1", ROW),
        synced("2", {"log/2/order": 2, "log/2/text": "b"}),
        synced("BBBB-2.1", {"log/BBBB-1/order": 2, "log/BBBB-1/text": "c"}),
    )
    assert ([row["text"] for row in values["log"]], conflicts) == (["a", "b", "c"], {})


def test_a_removed_row_is_gone_and_can_be_brought_back():
    entries = [synced("1", ROW), synced("2", {"log/1/removed": True})]
    assert in_any_order(*entries) == ({}, {})
    values, _ = in_any_order(*entries, synced("3", {"log/1/removed": None}))
    assert values["log"][0]["text"] == "a"


def test_a_row_added_and_removed_in_one_revision_is_gone():
    assert in_any_order(synced("1", {**ROW, "log/1/removed": True})) == ({}, {})


def test_a_row_removed_while_another_wrote_in_it_stays_as_a_conflict():
    entries = [
        synced("1", ROW),
        synced("2", {"log/1/removed": True}),
        synced("BBBB-2.1", {"log/1/text": "b"}),
    ]
    values, conflicts = in_any_order(*entries)
    assert (values["log"][0]["text"], conflicts) == ("b", {"log/1/removed": [False, True]})
    assert in_any_order(*entries, synced("3.BBBB-2", {"log/1/removed": True})) == ({}, {})
    kept, conflicts = in_any_order(*entries, synced("3.BBBB-2", {"log/1/removed": False}))
    assert (kept, conflicts) == (values, {})


def test_a_late_radio_copy_does_not_undo_a_newer_edit():
    assert in_any_order(heard("1", {"a": 1}), heard("2", {"a": 2})) == ({"a": 2}, {})
    assert in_any_order(heard("1", {"a": 1}), synced("BBBB-2.1", {"a": 3})) == ({"a": 3}, {})


def test_a_radio_copy_erases_nothing_but_its_original_does():
    entries = [synced("1", {"a": 1, "b": 1}), heard("2", {"a": 2})]
    assert in_any_order(*entries) == ({"a": 2, "b": 1}, {})
    assert in_any_order(*entries, synced("2", {"a": 2, "b": None})) == ({"a": 2}, {})


def test_what_a_radio_copy_carries_unchanged_does_not_contest_another_edit():
    assert in_any_order(
        synced("1", {"a": 1, "b": 1}), synced("BBBB-2.1", {"b": 3}), heard("2", {"a": 2, "b": 1})
    ) == ({"a": 2, "b": 3}, {})


def test_a_radio_copy_brings_back_a_row_that_its_author_brought_back():
    values, _ = in_any_order(
        synced("1", ROW), synced("2", {"log/1/removed": True}), heard("3", ROW)
    )
    assert values["log"][0]["text"] == "a"


def test_an_altered_copy_overwrites_nothing_and_yields_to_a_sound_one():
    entries = [synced("1", {"a": 1}), heard("ZZZZ-1", {"a": 7}, stands_for=Stamp("", 2))]
    assert in_any_order(*entries) == ({"a": 1}, {"a": [1, 7]})
    assert in_any_order(*entries, heard("2", {"a": 2})) == ({"a": 2}, {})


steps = st.tuples(
    st.sampled_from(["", "BBBB", "CCCC"]),
    st.booleans(),
    st.sampled_from(["a", "b", "log/1/text", "log/2/text"]),
    st.sampled_from(["sync", "radio", "both"]),
)


@given(st.lists(steps, min_size=1, max_size=10), st.randoms())
def test_whatever_the_routes_no_value_goes_unless_someone_who_saw_it_replaced_it(script, random):
    written, copies, known = [], [], {"": [], "BBBB": [], "CCCC": []}
    for value, (tag, pulls_first, path, route) in enumerate(script, 1):
        if pulls_first:
            known[tag] = list(written)
        seen = merge(known[tag]).seen
        lineage = Lineage(Stamp(tag, max(seen.values(), default=0) + 1), seen)
        entry = Entry(str(value), lineage, {path: value})
        written.append(entry)
        known[tag].append(entry)
        if route != "sync":
            copies.append(Entry(f"r{value}", lineage, to_cells(merge(known[tag]).values), True))
    standing = {
        (path, value)
        for entry in written
        for path, value in entry.cells.items()
        if not any(path in o.cells and o.lineage.covers(entry.lineage.stamp) for o in written)
    }
    everything = written + copies
    random.shuffle(everything)
    values, conflicts = outcome(everything)
    shown = {item for item in to_cells(values).items() if not item[0].endswith("/order")}
    assert shown | {(path, each) for path, both in conflicts.items() for each in both} == standing
    assert (values, conflicts) == outcome(written)


def test_a_copy_that_was_read_out_and_never_synced_outlives_a_later_revision():
    entries = [synced("1", {"a": 1, "b": 1}), heard("2", {"a": 2, "b": 1}), synced("3", {"b": 3})]
    assert in_any_order(*entries) == ({"a": 2, "b": 3}, {})


def test_an_altered_copy_is_never_the_value_shown_beside_a_sound_copy():
    entries = [heard("1", {"a": 1}), heard("ZZZZ-1", {"a": 7}, stands_for=Stamp("", 2))]
    assert in_any_order(*entries) == ({"a": 1}, {"a": [1, 7]})


def test_a_form_voided_while_another_wrote_in_it_stands_as_a_conflict():
    entries = [synced("1", {"a": 1}), synced("BBBB-2.1", {"void": "Slip"})]
    assert in_any_order(*entries) == ({"a": 1, "void": "Slip"}, {})
    entries.append(synced("2", {"a": 2}))
    assert in_any_order(*entries) == ({"a": 2}, {"void": ["", "Slip"]})
    assert in_any_order(*entries, synced("BBBB-3.2", {"void": "Slip"})) == (
        {"a": 2, "void": "Slip"},
        {},
    )
    assert in_any_order(*entries, synced("BBBB-3.2", {"void": ""})) == ({"a": 2}, {})
