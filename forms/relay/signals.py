"""The short answers that go back: a receipt, a request for parts, a request for the whole form.

They are capitals, digits and spaces, so every channel takes them.
"""

import re
from typing import Literal, NamedTuple

from forms.reference import as_spelled
from forms.relay.numbers import Numbers

LONGEST = 67

SIGNAL = re.compile(
    r"QXA[ \t]+([0-9A-Z]{7})\b|QXW[ \t]+([0-9A-Z]{8})\b"
    r"|QXR[ \t]+([0-9A-Z]{5})((?:[ \t]+(?:TO[ \t]+)?[0-9]{1,3}\b){1,40})",
    re.IGNORECASE | re.ASCII,
)


class Signal(NamedTuple):
    kind: Literal["receipt", "whole", "again"]
    # A string's digest, a form's reference, or a message's name.
    subject: str
    # The parts asked for, from 1.
    numbers: Numbers = Numbers()


def receipt(digest: str) -> str:
    return f"QXA {digest}"


def request_whole(reference: str) -> str:
    return f"QXW {reference}"


def request_parts(name: str, numbers: Numbers) -> str:
    """As many as fit one APRS message. The rest are asked for next time."""
    request = f"QXR {name}"
    for run in numbers.runs:
        words = f"{run[0]} TO {run[-1]}" if len(run) > 3 else " ".join(map(str, run))
        if len(request) + 1 + len(words) > LONGEST:
            break
        request += f" {words}"
    return request


def read_signal(match: re.Match[str]) -> Signal:
    if match[1] or match[2]:
        return Signal("receipt" if match[1] else "whole", as_spelled(match[1] or match[2]))
    listed = re.findall(r"([0-9]+)(?:\s+TO\s+([0-9]+))?", match[4].upper())
    runs = (range(int(first), int(last or first) + 1) for first, last in listed)
    return Signal("again", as_spelled(match[3]), Numbers(runs))
