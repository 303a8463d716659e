"""What a string says about its form besides the values: which one, how new, whether real."""

import zlib
from dataclasses import dataclass

from forms.des import grammar
from forms.reference import FIRST, Lineage, Stamp, base32
from forms.values import Mode, Values, utf8

REFERENCE = 51
REVISION = 52
CHECK = 53
MODE = 54
ROW_ID = 55
BASE = 59

MODE_CODES: dict[Mode, str] = {"exercise": "X", "test": "T"}
_CHECK_LENGTH = 7


@dataclass
class Copy:
    """A form as one string carries it. Rows have ids only where there is a reference."""

    form: str
    values: Values
    reference: str | None = None
    lineage: Lineage = FIRST
    # None where the string does not say. A reference with no mode code says actual.
    mode: Mode | None = None
    # Set if the values are only what changed since this revision.
    base: Stamp | None = None


def check_of(form: str, nodes: list[grammar.Node]) -> str:
    """Depends on the grammar alone, so a reader can verify codes that it does not know."""
    body = grammar.write([node for node in nodes if node.code != CHECK], pairs=False)
    return base32(zlib.crc32(utf8(f"{form}{{{body}}}")), _CHECK_LENGTH)
