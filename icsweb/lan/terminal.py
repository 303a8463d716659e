"""What the terminal says to whoever sets the tablets up."""

import io

import segno
from cryptography.hazmat.primitives import hashes

from icsweb.lan.authority import fingerprint, name_of
from icsweb.lan.https import Https

_WHITE_ON_BLACK, _PLAIN = "\x1b[97;40m", "\x1b[0m"


def _qr_code(address: str, *, has_colour: bool) -> list[str]:
    drawn = io.StringIO()
    segno.make_qr(address).terminal(drawn, compact=True)
    # Its blocks are the light squares, so on a light terminal it would be a negative.
    start, end = (_WHITE_ON_BLACK, _PLAIN) if has_colour else ("", "")
    return [f"  {start}{row}{end}" for row in drawn.getvalue().splitlines()]


def for_tablets(https: Https, *, has_colour: bool = False) -> list[str]:
    reach = https.reach
    lines = [
        "On each tablet, scan this or open the set-up page:",
        *_qr_code(reach.setup(), has_colour=has_colour),
        f"  Set-up page:    {reach.setup()}",
        *(f"             or:  {reach.setup(host)}" for host in reach.hosts[1:]),
        f"  App:            {reach.app()}",
    ]
    if reach.authority:
        first, *others = fingerprint(reach.authority, hashes.SHA256())
        lines += [
            f"  Certificate:    {name_of(reach.authority)}",
            f"  SHA-256:        {first}",
            *(f"                  {row}" for row in others),
            f"  On Windows:     {' '.join(fingerprint(reach.authority, hashes.SHA1()))}",
        ]
    if reach.allows_http:
        lines.append("  Plain HTTP is allowed: anyone on the network can read what crosses it.")
    return lines + [f"  WARNING: {warning}" for warning in https.warnings]
