"""Packed ICS-DES: any text to few bytes and back. docs/packed.md states the format."""

from forms import limits
from forms.relay.packing.coder import Decoder, Encoder, PackingError
from forms.relay.packing.message import Message
from forms.relay.packing.model import released_model
from forms.values import utf8

__all__ = ["PackingError", "pack", "unpack"]


def pack(text: str) -> bytes:
    """As in UTF-8, half a surrogate pair becomes U+FFFD."""
    encoded = utf8(text)
    if len(encoded) > limits.PASTED_BYTES:
        raise PackingError("The text is longer than the limit of 1 MB.")
    encoder = Encoder()
    Message(released_model(), encoder).code(encoded.decode())
    return encoder.finish()


def unpack(packed: bytes) -> str:
    decoder = Decoder(packed)
    return Message(released_model(), decoder).code("")
