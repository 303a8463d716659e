"""flmsg has no escapes: it takes the first thing in a file that looks like a tag or a marker, and
prints values as HTML. A zero-width space after the first character hides them from it."""

import html
import re
from collections.abc import Collection

from forms.exchange.texts import with_line_feeds

GUARD = "\u200b"

_GUARDED = re.compile(f"(?<=[:<\\[&*]){GUARD}")
_SUSPECT = re.compile(
    rf"[:<\[&*](?={GUARD})"
    r"|:(?=(?P<tag>[\w\[\]]{1,40}):)"
    r"|<(?=[A-Za-z/!?])"
    r"|\[(?=WRAP:|ARQ:|b(?:64|128|256):)"
    r"|\[(?=(?P<label>[^\[\]:]{1,40}): )"
    r"|&(?=(?P<entity>#?\w{1,32};?))"
    r"|\*(?=\* (?:EXERCISE|TEST) \*\*)"
)
# flmsg drops a carriage return and stops at a NUL. fldigi takes the others for commands.
_UNFIT = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff]")


def guarded(text: str, tags: Collection[str], labels: Collection[str]) -> str:
    def guard(found: re.Match[str]) -> str:
        tag, label, entity = found.group("tag", "label", "entity")
        is_harmless = (
            (tag and tag not in tags)
            or (label and label not in labels)
            or (entity and html.unescape(f"&{entity}") == f"&{entity}")
        )
        return found[0] if is_harmless else found[0] + GUARD

    return _SUSPECT.sub(guard, _UNFIT.sub("\ufffd", with_line_feeds(text)))


def unguarded(text: str) -> str:
    return _GUARDED.sub("", text)
