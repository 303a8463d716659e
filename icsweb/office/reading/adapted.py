"""A form's definition with an agency's own fields, numbered as devices number them."""

import re
from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple, cast

from forms.catalogue import Block, Definition, Field, Option, catalogue
from forms.catalogue.definition import FieldType
from forms.values import unknown_key


class Added(NamedTuple):
    code: int
    label: str
    type: str
    choices: Sequence[str]
    after_block: str


def definition_with(number: str, added: Sequence[Added]) -> Definition:
    """A form that this server does not know has no blocks, so all that it holds is extra."""
    known = catalogue().get(number)
    if known and not added:
        return known
    own = known.blocks if known else ()
    # Of blocks that share a number, the last takes what is placed after that number.
    places = {block.number: block for block in own if block.number}
    blocks = []
    for block in own:
        following = (each for each in added if places.get(each.after_block) is block)
        blocks.append(block)
        blocks += (
            _block(each, block.number + ascii_uppercase[place % 26], is_reply=block.is_reply)
            for place, each in enumerate(following)
        )
    last = max((int(end) for each in places for end in re.findall(r"\d+$", each)), default=0)
    appendix = (each for each in added if each.after_block not in places)
    blocks += (_block(each, str(place)) for place, each in enumerate(appendix, last + 1))
    return Definition.model_construct(
        form=number,
        title=known.title if known else "Unknown form",
        purpose="",
        headline=known.headline if known else (),
        blocks=tuple(blocks),
    )


def _block(added: Added, number: str, *, is_reply: bool = False) -> Block:
    # Unvalidated, since the catalogue's own files may use neither these keys nor these codes.
    choices = {"yes_no": ("Yes", "No"), "choice": added.choices}.get(added.type, ())
    field = Field.model_construct(
        key=unknown_key(added.code),
        label=added.label,
        type="choice" if choices else cast(FieldType, added.type),
        options=tuple(
            Option.model_construct(value=each, label=each, code=each) for each in choices
        ),
    )
    return Block.model_construct(
        number=number, title=added.label, is_reply=is_reply, fields=(field,)
    )
