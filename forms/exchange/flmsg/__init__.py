"""flmsg's files, bare, wrapped or compressed. docs/flmsg.md describes them."""

from forms.exchange.flmsg import finding, reading, writing
from forms.exchange.flmsg.layouts import LAYOUTS
from forms.exchange.format import Format

FORMATS: tuple[Format, ...] = (
    Format(
        "flmsg",
        "flmsg",
        "text/plain; charset=utf-8",
        finding.recognises,
        reading.read,
        writing.write,
        tuple(LAYOUTS),
    ),
)
