"""Whether a text is far too long once packed, judged from a sample. Packing 1 MB takes minutes."""

import math
import zlib
from collections.abc import Iterator

from forms.relay.packing import pack
from forms.relay.packing.syntax import Field, parse
from forms.values import utf8

# In characters. A shorter text is packed in seconds, and a sample of it would save little.
_SHORTEST = 20_000
_SAMPLE = 3_600
_RUNS = 6
# A value this short may have a shape, such as a date's, which cutting would spoil.
_UNCUT = 100
# The estimate was 0.8 to 1.02 of the truth for prose, tables, digits and Chinese.
_ALLOWANCE = 0.85


def clearly_exceeds(text: str, room: int) -> bool:
    """False if in doubt: only packing all of it can then tell."""
    is_large = len(text) >= _SHORTEST and 2 * _deflated(text) > room
    return is_large and _ALLOWANCE * _estimate(text) > room


def _estimate(text: str) -> float:
    """Deflate is quick and finds the repeats. The sample says how packing compares with it."""
    share = _SAMPLE / len(text)
    if form := parse(text):
        sample = f"{form.prefix}{form.number}{{{_some_fields(form.fields, share)}}}"
    else:
        sample = _some_text(text, share)
    return _deflated(text) * len(pack(sample)) / _deflated(sample)


def _deflated(text: str) -> int:
    return len(zlib.compress(utf8(text)))


def _runs(length: int, share: float) -> Iterator[slice]:
    wanted = min(math.ceil(length * share), length)
    runs = min(_RUNS, wanted)
    for run in range(runs):
        start = length * run // runs
        yield slice(start, start + wanted // runs)


def _some_text(text: str, share: float) -> str:
    return text if len(text) <= _UNCUT else "".join(text[run] for run in _runs(len(text), share))


def _some_fields(fields: list[Field], share: float) -> str:
    """Still a form: rows pack several times better as rows than as text."""
    written = []
    for code, text, rows in fields:
        kept = [row for run in _runs(len(rows), share) for row in rows[run]]
        table = "|".join(f"[{_some_fields(row, share * len(rows) / len(kept))}]" for row in kept)
        written.append(f"{code}~[{table}]" if rows else f"{code}~{_some_text(text, share)}")
    return "|".join(written)
