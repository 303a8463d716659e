import pytest

from forms.des import Copy, EncodeError, decode, encode
from forms.reference import Lineage
from tests.vectors import EXAMPLES, cases


def each(name):
    return pytest.mark.parametrize("case", cases(name), ids=lambda case: case["rule"])


def assert_mention(messages, phrases):
    assert len(messages) == len(phrases), messages
    for message, phrase in zip(messages, phrases, strict=True):
        assert phrase in message


def test_all_19_examples_are_here():
    assert len({example["form"] for example in EXAMPLES}) == 19


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["form"])
def test_an_example_of_the_specification_decodes_and_encodes_back(example):
    [reading] = decode(example["string"])
    assert reading.copy == Copy(example["form"], example["values"])
    assert (reading.fault, reading.warnings) == (None, [])
    for standard in (False, True):
        encoded = encode(reading.copy, standard=standard)
        assert (encoded.string, encoded.left_out, encoded.warnings) == (example["string"], [], [])


@each("decoding")
def test_decoding(case):
    for reading, expected in zip(decode(case["text"]), case["readings"], strict=True):
        if "values" in expected:
            assert reading.copy.values == expected["values"]
        if "fault" in expected:
            cause, line, column = expected["fault"]
            assert cause in reading.fault.cause
            assert (reading.fault.line, reading.fault.column) == (line, column)
            continue
        assert reading.fault is None
        assert_mention(reading.warnings, expected.get("warnings", []))
        assert reading.is_altered == expected.get("altered", False)
        assert reading.copy.form == expected.get("form", reading.copy.form)
        assert reading.copy.reference == expected.get("reference")
        assert reading.copy.mode == expected.get("mode")
        assert str(reading.copy.lineage) == expected.get("revision", "1")


@each("encoding")
def test_encoding(case):
    lineage = Lineage.parse(case.get("revision", "1"))
    copy = Copy(case["form"], case["values"], case.get("reference"), lineage, case.get("mode"))
    if "error" in case:
        with pytest.raises(EncodeError, match=case["error"]):
            encode(copy)
        return
    encoded = encode(copy, standard=case.get("standard", False))
    assert encoded.string == case["string"]
    assert sorted(encoded.left_out) == sorted(case.get("left_out", []))
    assert_mention(encoded.warnings, case.get("warnings", []))
