"""Strings to parts that fit a channel, and back. docs/relay.md gives the formats."""

from forms.relay.channels import Channel, RelayError, channel_named
from forms.relay.joining import Message, join
from forms.relay.parts import Part
from forms.relay.pieces import Piece, pieces_of
from forms.relay.signals import Signal
from forms.relay.splitting import split

__all__ = [
    "Channel",
    "Message",
    "Part",
    "Piece",
    "RelayError",
    "Signal",
    "channel_named",
    "join",
    "pieces_of",
    "split",
]
