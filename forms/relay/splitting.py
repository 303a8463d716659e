"""A string to the parts for one channel."""

from bisect import bisect_left

from forms import limits
from forms.relay import parts, recovery
from forms.relay.channels import Channel, RelayError
from forms.relay.packing import NoRoomError, pack
from forms.relay.packing.sampling import clearly_exceeds
from forms.relay.parts import Part
from forms.values import utf8

TOO_MANY = "The message would take more than the limit of 999 parts."


def split(string: str, channel: Channel, *, readable: bool = False, spare: int = 0) -> list[str]:
    """With `spare` recovery parts, which come last, any that many parts may be lost."""
    if readable and not channel.takes_readable:
        raise RelayError(f"Readable parts cannot go by {channel.kind}: it lacks ICS-DES's marks.")
    if not 0 <= spare < limits.PARTS or len(utf8(string)) > limits.PASTED_BYTES:
        raise RelayError(TOO_MANY)
    if not string:
        raise RelayError("There is nothing to send.")
    string = utf8(string).decode()
    chunks = _readable(string, channel, spare) if readable else _packed(string, channel, spare)
    message, total = parts.message_id(chunks, is_readable=readable), len(chunks)
    shape = parts.shape_for(total + spare)
    if spare:
        size = recovery.padded_size(max(map(len, chunks)))
        shards = {place: recovery.pad(chunk, size) for place, chunk in enumerate(chunks)}
        chunks += recovery.interpolate(shards, range(total, total + spare))
    return [
        parts.write_readable(part)
        if readable and place < total
        else parts.write_packed(part, shape, channel)
        for place, chunk in enumerate(chunks)
        for part in [Part(message, place, total, chunk)]
    ]


def _room(channel: Channel, shape: int, spare: int) -> int:
    """A recovery part is an even number of bytes, and longer than the longest of the others."""
    room = parts.room_in(channel, shape)
    return room - room % 2 - 1 if spare else room


def _packed(string: str, channel: Channel, spare: int) -> list[bytes]:
    room = (limits.PARTS - spare) * _room(channel, parts.shape_for(limits.PARTS), spare)
    if clearly_exceeds(string, room):
        raise RelayError(TOO_MANY)
    try:
        packed = pack(string, room=(limits.PARTS - spare) * _room(channel, 0, spare))
    except NoRoomError:
        raise RelayError(TOO_MANY) from None
    for shape, most in enumerate((1, 255, limits.PARTS)):
        total = -(-len(packed) // _room(channel, shape, spare))
        if total + spare <= most:
            cuts = [len(packed) * place // total for place in range(total + 1)]
            return [packed[cuts[place] : cuts[place + 1]] for place in range(total)]
    raise RelayError(TOO_MANY)


def _readable(string: str, channel: Channel, spare: int) -> list[bytes]:
    if len(string) > limits.PARTS * channel.length:
        raise RelayError(TOO_MANY)
    # The heading grows with the count, so cut for the shortest heading that will do.
    for most in (9, 99, limits.PARTS):
        room = (
            _room(channel, parts.shape_for(min(most + spare, limits.PARTS)), spare)
            if spare
            else 1 << 15
        )
        chunks: list[bytes] = []
        start = 0
        while start < len(string) and len(chunks) < most:
            chunk = _longest(string[start : start + channel.length], channel, most, room)
            chunks.append(chunk.encode())
            start += len(chunk)
        if start == len(string) and len(chunks) + spare <= limits.PARTS:
            return chunks
    raise RelayError(TOO_MANY)


def _longest(text: str, channel: Channel, total: int, room: int) -> str:
    """As much of the text's beginning as one readable part holds."""

    def overflows(length: int) -> bool:
        part = Part(0, total - 1, total, text[:length].encode())
        return len(part.content) > room or not channel.fits(parts.write_readable(part))

    length = bisect_left(range(1, len(text) + 1), True, key=overflows)
    if not length:
        raise RelayError("The channel is too short for readable parts of this text.")
    return text[:length]
