"""A reply repeats its 213 and has no other mark of it, so the two are matched by their words."""

from forms.exchange.winlink.reading import plainly
from forms.exchange.winlink.templates import MESSAGE
from forms.exchange.winlink.variables import level_of
from forms.values import Values

_BOXES = [
    box
    for box in MESSAGE.boxes
    if box.names in ("to_name", "fm_name", "subjectline", "mdate", "mtime", "message")
]
ASKED = frozenset(key for box in _BOXES for key in box.keys.split())


def question_of(values: Values) -> list[str]:
    """The same for a 213 and its reply. Empty if there is no message to go by."""
    level = level_of(MESSAGE)
    texts = [plainly(box.write(values, level)[box.names]) for box in _BOXES]
    return texts if texts[-1] else []
