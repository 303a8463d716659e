"""A form as one web page that needs nothing else, for systems that know no ICS format."""

from collections.abc import Iterator, Sequence

from lxml import etree

from forms.catalogue import Block, Definition, Field
from forms.catalogue.definition import CLOSING
from forms.exchange.wording import display, stand_in, worded
from forms.exchange.xml import Element, writable
from forms.values import ROW_KEYS, Values, is_blank, is_rows

_STYLE = (
    "body{font-family:sans-serif;max-width:60em;margin:1em auto;padding:0 1em}"
    "h2{font-size:1em;margin:1.2em 0 .3em}table{border-collapse:collapse;margin:.3em 0}"
    "th,td{border:1px solid #888;padding:.25em .5em;text-align:left;vertical-align:top}"
    "p,td{white-space:pre-wrap}p{margin:.3em 0}"
)


def page_of(
    definition: Definition,
    values: Values,
    *,
    title: str,
    notices: Sequence[str] = (),
    added: Sequence[tuple[str, str]] = (),
) -> bytes:
    """`added` gives the key and label of each field that an agency has added to the form."""
    body = [_html("h1", title), *(_html("p", _html("b", notice)) for notice in notices)]
    for block in (*definition.blocks, CLOSING):
        if content := list(_block(block, definition.fields, values)):
            body += [_html("h2", block.heading), *content]
    if others := list(_others(definition.fields, values, dict(added))):
        body += [_html("h2", "Also carried"), *others]
    charset = _html("meta")
    charset.set("charset", "utf-8")
    head = _html("head", charset, _html("title", title), _html("style", _STYLE))
    page = _html("html", head, _html("body", *body))
    return etree.tostring(page, method="html", encoding="utf-8", doctype="<!DOCTYPE html>")


def _html(name: str, *content: Element | str) -> Element:
    element = etree.Element(name)
    for part in content:
        if not isinstance(part, str):
            element.append(part)
        elif len(element):
            element[-1].tail = writable(part)
        else:
            element.text = writable(part)
    return element


def _block(block: Block, fields: Sequence[Field], values: Values) -> Iterator[Element]:
    for field in block.fields:
        label = [] if field.label == block.title else [_html("b", f"{field.label}: ")]
        content = _content(field, fields, values)
        if not isinstance(content, str):
            yield from [_html("p", *label), content] if label else [content]
        elif content:
            yield _html("p", *label, content)


def _content(field: Field, fields: Sequence[Field], values: Values) -> Element | str:
    rows = values.get(field.key)
    if not (field.columns and is_rows(rows)):
        return worded(field, fields, values)
    unknown = (key for row in rows for key in _unknown(field.columns, row) if key not in ROW_KEYS)
    columns = [*field.columns, *map(stand_in, dict.fromkeys(unknown))]
    return _html(
        "table",
        _html("tr", *(_html("th", column.label) for column in columns)),
        *(
            _html("tr", *(_html("td", _content(column, columns, row)) for column in columns))
            for row in rows
        ),
    )


def _others(fields: Sequence[Field], values: Values, labels: dict[str, str]) -> Iterator[Element]:
    for key in _unknown(fields, values):
        field = stand_in(key)
        label = _html("b", f"{labels.get(key, field.label)}: ")
        yield _html("p", label, display(field, values[key]))


def _unknown(fields: Sequence[Field], values: Values) -> list[str]:
    known = {field.key for field in fields}
    return [key for key, value in values.items() if key not in known and not is_blank(value)]
