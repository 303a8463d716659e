"""Which messages are about one form, and which of them stands. No I/O.

Both depend only on the set of messages, so the order in which they came cannot matter.
"""

from collections.abc import Sequence

from forms.values import Values
from icsweb.exchange.models import Message


def threads_touched(new: Message, messages: Sequence[Message]) -> list[list[Message]]:
    """`messages` includes `new`. A Cancel of two forms does not make them one thread."""
    named = {key for each in messages if each.kind != "Cancel" for key in each.references}
    links = [
        {each.key, *each.references}
        for each in messages
        if each.kind != "Cancel" or each.key in named or each.is_ours
    ]
    groups: list[set[str]] = []
    for key in (new.key, *new.references):
        if not any(key in group for group in groups):
            group = {key}
            while more := set().union(*(link for link in links if link & group)) - group:
                group |= more
            groups.append(group)
    threads = (
        [each for each in messages if group & {each.key, *each.references}] for group in groups
    )
    return [thread for thread in threads if any(map(_has_content, thread))]


def _has_content(message: Message) -> bool:
    return message.kind != "Cancel" or message.is_ours


def latest(messages: Sequence[Message]) -> Message:
    """What a message references it supersedes. Only between the rest does `sent` decide."""
    superseded = {key for each in messages for key in each.references if key != each.key}
    return max(
        messages,
        key=lambda each: (each.key not in superseded, each.sent, each.kind == "Cancel", each.key),
    )


def source(messages: Sequence[Message]) -> Message | None:
    """The one whose content stands. A Cancel voids a form, and changes nothing else."""
    holding = [each for each in messages if _has_content(each)]
    return latest(holding) if holding else None


def standing(messages: Sequence[Message], *, plain: bool = False) -> Values:
    content = source(messages)
    if content is None:
        return {}
    values: Values = content.plain if plain and content.plain is not None else content.values
    return values | {"void": latest(messages).values.get("void")}
