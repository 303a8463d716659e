"""What must hold of each reader, whatever it is given. Tests replay these on every find."""

import json
from unittest.mock import patch

from forms.des import EncodeError, decode, encode, json_lines
from forms.relay import Part, channel_named, join, pieces_of, recovery, split
from forms.relay.packing import PackingError, pack, unpack
from forms.relay.packing.coder import CERTAIN
from forms.relay.packing.spelling import END
from forms.relay.parts import message_id, write_packed
from forms.values import utf8
from tests.vectors import EXAMPLES, cases

WIDEST = channel_named("900")


class PlainSpeller:
    """The real one takes nearly all the time, and leaves none to explore what lies around it."""

    def __init__(self, model, coder):
        self.letters, self.coder = model.tables["alphabet"].replace(END, ""), coder

    def code(self, symbols, topic, code):
        coded = []
        while self.coder.bit(CERTAIN * 3 // 4, len(coded) < len(symbols)):
            wanted = self.letters.find(symbols[len(coded) : len(coded) + 1])
            coded.append(self.letters[self.coder.uniform(len(self.letters), wanted)])
        return "".join(coded)


spelled_plainly = patch("forms.relay.packing.text.Speller", PlainSpeller)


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


@spelled_plainly
def messages(content):
    """Any bytes as a whole message, which loses as many parts as it has spares, and is unpacked."""
    if len(content) < 3:
        return
    size, lost, body = content[0] % 8 + 1, content[1] % 3, content[2:]
    chunks = [body[start : start + size] for start in range(0, len(body), size)]
    name, total = message_id(chunks, is_readable=False), len(chunks)
    padded = (recovery.pad(chunk, recovery.padded_size(size)) for chunk in chunks)
    chunks += recovery.interpolate(dict(enumerate(padded)), range(total, total + lost))
    [message] = join([Part(name, place, total, each) for place, each in enumerate(chunks)][lost:])
    try:
        text, cause = unpack(body), ""
    except PackingError as error:
        text, cause = None, str(error)
    assert (message.string, message.error) == (text, cause)
    assert text is None or unpack(pack(text)) == text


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


@spelled_plainly
def strings(content):
    text = text_of(content)
    assert unpack(pack(text)) == utf8(text).decode()


READERS = {each.__name__: each for each in (des, lines, parts, frames, packed, messages, strings)}


def seeds(name):
    texts = [example["string"] for example in EXAMPLES]
    texts += (case["text"] for case in cases("packed") if 0 < len(case["text"]) < 400)
    if name == "packed":
        return [pack(string)[:12] for string in texts]
    if name == "messages":
        with spelled_plainly:
            return [b"\7\1" + pack(string)[:60] for string in texts]
    if name == "frames":
        return [b"\0\0" + pack(texts[0]), b"\0\1ab\xff\2\1abcd", b"\0\1213{\xff\1\1}"]
    if name == "lines":
        readings = (each for string in texts for each in decode(string) if not each.fault)
        texts = list(map(json_lines.to_line, readings))
    if name == "parts":
        ways = [("sms", False), ("letters", False), ("50", False), ("60", True)]
        texts = ["QXR 7K3MQ 1 TO 4 9 QXA 2M0PQ7A QXW 7K3M9QXD"] + [
            "\n".join(split(string, channel_named(channel), readable=readable, spare=1))
            for string in texts[:3]
            for channel, readable in ways
        ]
    return [string.encode(errors="surrogatepass") for string in texts]
