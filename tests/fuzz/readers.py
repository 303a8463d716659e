"""What must hold of each reader, whatever it is given. Tests replay these on every find."""

import json

from forms.des import EncodeError, decode, encode, json_lines
from forms.relay import Part, channel_named, join, pieces_of, split
from forms.relay.packing import PackingError, pack, unpack
from forms.relay.parts import message_id, write_packed
from tests.vectors import EXAMPLES, cases

WIDEST = channel_named("900")


def text_of(content):
    """Half a surrogate pair can come from a browser, so the fuzzer may make one."""
    try:
        return content.decode(errors="surrogatepass")
    except UnicodeDecodeError:
        return content.decode(errors="replace")


def des(content):
    """No text is lost, and what was read can be written and read again, or is refused."""
    text = text_of(content)
    readings = decode(text)
    assert "".join(each.text for each in readings) == text
    for reading in readings:
        if reading.fault:
            assert min(reading.fault.line, reading.fault.column) >= 1
            continue
        assert json.loads(json_lines.to_line(reading))["form"] == reading.copy.form
        _write_and_read(reading.copy)


def lines(content):
    for line in json_lines.from_lines(text_of(content)):
        assert bool(line.copy) != bool(line.error)
        if line.copy:
            _write_and_read(line.copy)


def _write_and_read(copy):
    try:
        string = encode(copy).string
    except EncodeError:
        return
    [again] = decode(string)
    assert (again.fault, again.copy.reference) == (None, copy.reference), string
    assert not again.is_altered, string


def parts(content):
    text = text_of(content)
    pieces = pieces_of(text)
    assert "".join(piece.text for piece in pieces) == text
    _join(item for _, item in pieces if isinstance(item, Part))


def frames(content):
    """Parts that pass their checks, which a fuzzer would never hit upon, with any content."""
    made = [
        Part(0, chunk[0] % 8, chunk[1] % 4 + 1, chunk[2:])
        for chunk in content.split(b"\xff")
        if 2 < len(chunk) < 600
    ]
    name = message_id([part.content for part in made], is_readable=content[-1:] < b"\x80")
    made = [part._replace(message=name) for part in made]
    text = "\n".join(write_packed(part, 2, WIDEST) for part in made)
    assert [item for _, item in pieces_of(text) if isinstance(item, Part)] == made
    _join(made)


def _join(heard):
    for message in join(heard):
        assert message.string is not None or message.error or message.missing
        assert all(1 <= number <= message.total for number in message.missing)
        assert len(message.request) <= 67


def packed(content):
    try:
        text = unpack(content)
    except PackingError:
        return
    assert unpack(pack(text)) == text


READERS = {reader.__name__: reader for reader in (des, lines, parts, frames, packed)}


def seeds(name):
    strings = [example["string"] for example in EXAMPLES]
    strings += (case["text"] for case in cases("packed") if 0 < len(case["text"]) < 400)
    if name == "packed":
        return [pack(string)[:40] for string in strings]
    if name == "frames":
        return [b"\0\0" + pack(strings[0]), b"\0\1ab\xff\2\1abcd", b"\0\1213{\xff\1\1}"]
    if name == "lines":
        readings = (each for string in strings for each in decode(string) if not each.fault)
        strings = list(map(json_lines.to_line, readings))
    if name == "parts":
        ways = [("sms", False), ("letters", False), ("50", False), ("60", True)]
        strings = ["QXR 7K3MQ 1 TO 4 9 QXA 2M0PQ7A QXW 7K3M9QXD"] + [
            "\n".join(split(string, channel_named(channel), readable=readable, spare=1))
            for string in strings[:3]
            for channel, readable in ways
        ]
    return [string.encode(errors="surrogatepass") for string in strings]
