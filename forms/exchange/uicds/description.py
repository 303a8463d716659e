"""An incident's description: text, then the guide's `<b>Name:</b> Value <br />` lines."""

import html
import re
from collections.abc import Iterable, Iterator
from functools import cache

from forms.catalogue import Field, catalogue
from forms.exchange.wording import worded
from forms.values import Values

BREAK = "<br />\n"
# The names of icsweb's own lines, besides the 209's.
MODE, NUMBER, DISPOSITION = "Not an actual incident", "Incident number", "Disposition"
RECORD = "icsweb record"

_BREAKS = re.compile(r"((?:<br\s*/?>|\n)(?:\s|<br\s*/?>)*)", re.IGNORECASE)
_NAME = re.compile(r"\s*<b>([^<]{1,200}):\s*</b>", re.IGNORECASE)
_MARKUP = re.compile(
    r"</?(?:a|b|i|u|p|em|strong|span|div|font|img|hr|ul|ol|li|table|tbody|t[rdh]|h[1-6])"
    r"(?:\s[^<>]*)?/?>",
    re.IGNORECASE,
)
# What the figures mean little without.
_CONTEXT = (
    *("report_version", "report_number", "period", "date", "time"),
    *("complexity", "significant_events", "threat_management"),
)
_UNITS = {
    "size": "size_unit",
    "final_size": "final_size_unit",
    "cost_to_date": "currency",
    "final_cost": "currency",
}


def described(text: str, pairs: Iterable[tuple[str, str]]) -> str:
    """Maps show this as HTML, so all of it is escaped, with or without pairs."""
    lines = [html.escape(line, quote=False) for line in text.strip().splitlines()]
    named = [
        f"<b>{html.escape(name, quote=False)}:</b> {html.escape(_one_line(value), quote=False)} "
        for name, value in pairs
        if value.strip()
    ]
    return BREAK.join([*lines, *named, ""] if named else lines).strip()


def _one_line(text: str) -> str:
    return " / ".join(filter(None, map(str.strip, text.splitlines())))


@cache
def report_fields() -> dict[str, Field]:
    """The 209's fields that a description gives, by the names that it gives them."""
    definition = catalogue()["209"]
    return {
        definition.names[field.key].replace(": ", ", "): field
        for field in definition.fields
        if field.type in ("integer", "decimal", "tick") or field.key in _CONTEXT
    }


def figures_of(report: Values) -> Iterator[tuple[str, str]]:
    fields = catalogue()["209"].fields
    for name, field in report_fields().items():
        if value := worded(field, fields, report):
            unit = report.get(_UNITS.get(field.key, "")) or ""
            yield name, f"{value} {unit}".strip()


def lines_of(description: str) -> list[str]:
    """Anyone's description, each line with the breaks that follow it."""
    parts = [*_BREAKS.split(description.strip()), ""]
    pairs = zip(parts[::2], parts[1::2], strict=True)
    return [line + breaks for line, breaks in pairs if line.strip()]


def joined(lines: list[str]) -> str:
    ended = [line if _BREAKS.search(line) else line + BREAK for line in lines[:-1]]
    return "".join(line + "\n" * line.endswith(">") for line in [*ended, *lines[-1:]]).strip()


def name_of(line: str) -> str:
    named = _NAME.match(line)
    return html.unescape(named[1]).strip() if named else ""


def plain(line: str) -> str:
    # Not by an HTML parser: many a description is plain text, where "<5 m" is no tag.
    return " ".join(html.unescape(_MARKUP.sub(" ", _BREAKS.sub(" ", line))).split())
