"""Parts, in any order and with repeats, to their messages."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from forms.relay import recovery
from forms.relay.numbers import Numbers
from forms.relay.packing import PackingError, unpack
from forms.relay.parts import Part, message_id, message_name
from forms.relay.signals import request_parts

MISMATCH = "Its parts pass their checks but do not fit together. Ask for all of it again."


class Message(NamedTuple):
    name: str
    total: int
    # The numbers, from 1, of as many absent parts as would complete it.
    missing: Numbers
    string: str | None = None
    error: str = ""

    @property
    def request(self) -> str:
        return request_parts(self.name, self.missing)


def join(parts: Iterable[Part]) -> list[Message]:
    """In the order in which each message was first heard."""
    messages: dict[tuple[int, int], dict[int, bytes]] = {}
    for message, place, total, content in parts:
        # Where two differ and both pass their checks, the one sent again is the better guess.
        messages.setdefault((message, total), {})[place] = content
    return [_message(*key, contents) for key, contents in messages.items()]


def _message(message: int, total: int, contents: dict[int, bytes]) -> Message:
    name = message_name(message)
    if len(contents) < total:
        return Message(name, total, Numbers(_gaps(sorted(contents), total)))
    absent = [place for place in range(total) if place not in contents]
    chunks = _chunks(total, contents, absent)
    try:
        if message == message_id(chunks, is_readable=False):
            return Message(name, total, Numbers(), unpack(b"".join(chunks)))
        if message == message_id(chunks, is_readable=True):
            return Message(name, total, Numbers(), b"".join(chunks).decode(errors="replace"))
    except PackingError as error:
        return Message(name, total, Numbers(), error=str(error))
    return Message(name, total, Numbers([range(1, total + 1)]), error=MISMATCH)


def _gaps(places: list[int], total: int) -> Iterator[range]:
    """The first numbers that were not heard, as many as would make up the total."""
    wanted, start = total - len(places), 0
    for place in (*places, total):
        gap = range(start + 1, place + 1)[:wanted]
        wanted, start = wanted - len(gap), place + 1
        yield gap


def _chunks(total: int, contents: dict[int, bytes], absent: list[int]) -> list[bytes]:
    recovered = {}
    if absent:
        size = len(contents[max(contents)])
        shards = {
            place: recovery.pad(contents[place], size) if place < total else contents[place]
            for place in sorted(contents)[:total]
        }
        if size % 2 or any(len(shard) != size for shard in shards.values()):
            return []
        recovered = dict(
            zip(absent, map(recovery.unpad, recovery.interpolate(shards, absent)), strict=True)
        )
    return [recovered[place] if place in recovered else contents[place] for place in range(total)]
