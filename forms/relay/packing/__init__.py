"""Packed ICS-DES: any text to few bytes and back. docs/packed.md states the format."""

from forms import limits
from forms.relay.packing.coder import Decoder, Encoder, NoRoomError, PackingError
from forms.relay.packing.message import Message
from forms.relay.packing.model import released_model
from forms.values import utf8

__all__ = ["NoRoomError", "PackingError", "pack", "unpack"]


def pack(text: str, *, room: int | None = None) -> bytes:
    """As in UTF-8, half a surrogate pair becomes U+FFFD. Gives up once well past `room` bytes."""
    encoded = utf8(text)
    if len(encoded) > limits.PASTED_BYTES:
        raise PackingError("The text is longer than the limit of 1 MB.")
    encoder = Encoder(room)
    Message(released_model(), encoder).code(encoded.decode())
    return encoder.finish()


def unpack(packed: bytes) -> str:
    decoder = Decoder(packed)
    return Message(released_model(), decoder).code("")
