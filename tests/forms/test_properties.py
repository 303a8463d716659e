import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.catalogue import catalogue
from forms.des import EncodeError, decode, encode
from forms.des.grammar import Parser
from tests.forms.strategies import PIECES, any_text, copies, untidy_copies


@given(copies)
def test_any_valid_form_survives_the_full_profile(copy):
    encoded = encode(copy)
    [reading] = decode(encoded.string)
    assert reading.copy == copy
    assert (reading.fault, reading.warnings, reading.is_altered) == (None, [], False)
    assert (encoded.left_out, encoded.warnings) == ([], [])
    assert "\n" not in encoded.string


@given(copies)
def test_the_standard_profile_uses_only_its_codes_and_names_any_loss(copy):
    if not catalogue()[copy.form].standard:
        return
    if copy.base:
        with pytest.raises(EncodeError, match="only in the full profile"):
            encode(copy, standard=True)
    copy.reference = copy.mode = copy.base = None
    encoded = encode(copy, standard=True)
    parser = Parser(encoded.string.partition("{")[2])
    parser.parse()
    assert {node.code for node in parser.nodes} <= set(catalogue()[copy.form].standard)
    assert all(node.code <= 50 for top in parser.nodes for row in top.rows or [] for node in row)
    if not encoded.left_out and not encoded.warnings and copy.form != "213":
        assert encoded.string == encode(copy).string


@given(any_text)
def test_any_text_gives_forms_or_located_faults_and_none_of_it_is_lost(text):
    readings = decode(text)
    assert "".join(reading.text for reading in readings) == text
    for reading in readings:
        if reading.fault:
            assert reading.fault.cause
            assert 1 <= reading.fault.line <= text.count("\n") + text.count("\r") + 1
            assert 1 <= reading.fault.column <= len(text) + 1
        else:
            assert reading.copy.form in catalogue()


@given(any_text)
def test_what_was_read_reads_the_same_after_being_written_again(text):
    for reading in decode(text):
        if not reading.fault:
            encoded = encode(reading.copy)
            [again] = decode(encoded.string)
            assert not again.fault
            assert encoded.left_out or again.copy.values == reading.copy.values


@given(untidy_copies())
def test_a_form_with_mistakes_in_it_is_never_sent_looking_altered(copy):
    copy.values.pop("code_51", None)
    try:
        encoded = encode(copy)
    except EncodeError:
        return
    [reading] = decode(encoded.string)
    assert (reading.fault, reading.is_altered) == (None, False)


@given(copies.filter(lambda copy: copy.reference), st.data())
def test_damage_to_a_checked_string_never_passes_for_another_sound_form(copy, data):
    string = encode(copy).string
    at = data.draw(st.integers(0, len(string) - 1))
    put = data.draw(
        st.sampled_from(["", *(piece for piece in PIECES if len(piece) == 1), "7", "x"])
    )
    for reading in decode(string[:at] + put + string[at + data.draw(st.integers(0, 1)) :]):
        assert reading.fault or reading.is_altered or reading.copy == copy


@given(any_text)
def test_a_readings_text_reads_the_same_on_its_own_as_the_server_will_read_it(text):
    for reading in decode(text):
        if not reading.fault:
            assert [each.copy for each in decode(reading.text) if not each.fault] == [reading.copy]
