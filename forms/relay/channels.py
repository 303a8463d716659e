"""How much each channel takes in one message, and of which characters."""

import re
from typing import NamedTuple

from forms.values import utf8

SHORTEST, LONGEST = 30, 900
LENGTHS = {"sms": 160, "aprs": 67, "meshtastic": 200, "letters": 119}

_GSM_BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_GSM_EXTENSION = frozenset("^{}\\[~]|€\f")


class RelayError(ValueError):
    pass


class Channel(NamedTuple):
    # One of LENGTHS, or "own" for a channel known only by its length in characters.
    kind: str
    length: int

    @property
    def takes_readable(self) -> bool:
        """APRS forbids ICS-DES's own marks, and Morse and Baudot lack them."""
        return self.kind not in ("aprs", "letters")

    def fits(self, text: str) -> bool:
        if self.kind == "meshtastic":
            return len(utf8(text)) <= self.length
        if self.kind != "sms":
            return len(text) <= self.length
        if set(text) <= _GSM_BASIC | _GSM_EXTENSION:
            return len(text) + sum(each in _GSM_EXTENSION for each in text) <= self.length
        # One character outside GSM makes every character of the message 16 bits instead of 7.
        return len(text.encode("utf-16-le")) * 8 <= self.length * 7


def channel_named(name: str) -> Channel:
    """`sms`, a length such as `80`, or both, as in `aprs:45`."""
    match = re.fullmatch(r"([a-z]+)?(?:(?:^|:)([0-9]{1,9}))?", name.lower())
    if not match or not name or (match[1] and match[1] not in LENGTHS):
        raise RelayError(f"There is no channel {name}. Use {', '.join(LENGTHS)}, or a length.")
    channel = Channel(match[1] or "own", int(match[2] or LENGTHS[match[1]]))
    if not SHORTEST <= channel.length <= LONGEST:
        raise RelayError(f"A channel's length must be from {SHORTEST} to {LONGEST}.")
    return channel
