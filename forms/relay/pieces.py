"""Any text, shared out whole among the strings, parts and signals in it."""

from bisect import bisect_right
from typing import NamedTuple

from forms import limits
from forms.des import Fault, Reading, decode
from forms.des.decode import NO_STRING
from forms.des.finding import Lines
from forms.relay.finding import Damaged, Found, find
from forms.relay.parts import Part, message_name
from forms.relay.signals import Signal
from forms.values import utf8

DAMAGED = "This part is damaged, and was not used."
PAST_LIMIT = f"{DAMAGED} It says that its message is past the limit of 999 parts."


class Piece(NamedTuple):
    # With the chatter before it.
    text: str
    # A damaged part is a reading with a fault.
    item: Reading | Part | Signal


def pieces_of(text: str, *, limit: int = limits.PASTED_BYTES) -> list[Piece]:
    """At least one."""
    readings = decode(text, limit=limit)
    tokens = _outside_strings(text, readings) if len(utf8(text)) <= limit else []
    if not tokens:
        return [Piece(reading.text, reading) for reading in readings]
    lines, pieces, done = Lines(text), list[Piece](), 0

    def strings_up_to(end: int) -> int:
        """Gives where the chatter that is left over begins."""
        between = decode(text[done:end], limit=limit)
        if between[0].fault and between[0].fault.cause == NO_STRING:
            return done
        line, column = lines.locate(done)
        for each in between:
            if fault := each.fault:
                shifted = fault.column + (column - 1) * (fault.line == 1)
                each.fault = Fault(fault.cause, fault.line + line - 1, shifted)
        pieces.extend(Piece(each.text, each) for each in between)
        return end

    for start, end, item in tokens:
        own = text[strings_up_to(start) : end]
        if isinstance(item, Damaged):
            pieces.append(Piece(own, Reading(own, fault=Fault(_name(item), *lines.locate(start)))))
        elif isinstance(item, Part) and max(item.place + 1, item.total) > limits.PARTS:
            pieces.append(Piece(own, Reading(own, fault=Fault(PAST_LIMIT, *lines.locate(start)))))
        else:
            pieces.append(Piece(own, item))
        done = end
    rest = text[strings_up_to(len(text)) :]
    pieces[-1] = pieces[-1]._replace(text=pieces[-1].text + rest)
    return pieces


def _name(damaged: Damaged) -> str:
    if damaged.guess is None:
        return DAMAGED
    message, place, _, _ = damaged.guess
    return f"{DAMAGED} It says that it is part {place + 1} of message {message_name(message)}."


def _outside_strings(text: str, readings: list[Reading]) -> list[Found]:
    """What only looks like a part or a signal, within a string's own text, stays text."""
    sound = [reading for reading in readings if not reading.fault]
    spans = [reading.span for reading in sound]
    kept: list[Found] = []
    for token in find(text):
        index = bisect_right(spans, token.start, key=lambda span: span[0]) - 1
        start, end = spans[index] if index >= 0 else (0, 0)
        is_inside = token.start < end and (not kept or start >= kept[-1].end)
        # A readable message with its first heading lost: our strings have no bare line breaks, and
        # one with no reference has no check that would show the next heading within it.
        copy = sound[index].copy if index >= 0 else None
        is_next_part = isinstance(token.item, Part) and (
            "\n" in text[max(start, token.start - 4096) : token.start]
            or (token.item.place > 0 and not (copy and copy.reference))
        )
        if not is_inside or is_next_part:
            kept.append(token)
    return kept
