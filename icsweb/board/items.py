"""What each form puts on the dashboard's panels. No I/O."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from forms import scalars
from forms.catalogue import Field
from forms.catalogue.definition import PICTURES
from forms.scalars import title_of
from forms.values import ROW_KEYS, Values, is_blank, is_rows
from icsweb.board.models import Item
from icsweb.board.names import plain
from icsweb.board.schemas import Excerpt, Line, OfForm, Place, Waiting
from icsweb.board.sources import Source, table_of, text_of
from icsweb.board.urgency import says_urgent
from icsweb.records.models import Route
from icsweb.records.readers import ratings

PLAN_FORMS = ("201", "202", "203", "205", "206", "207", "208", "215")

_LONGEST = 300


def items_of(source: Source) -> Iterator[Item]:
    yield from _timeline(source)
    if source.form.conflicts:
        count = len(source.form.conflicts)
        detail = f"{count} conflicts" if count > 1 else "1 conflict"
        yield _waiting(source, "conflict", headline_of(source), detail, source.form.author)
    if source.is_void:
        return
    waiting = _message(source) or _request(source)
    yield from filter(None, [waiting])
    yield from _places(source, is_urgent=bool(waiting and waiting.panel == "urgent"))
    if source.form.number == "209":
        yield _report(source)
    if source.form.number in PLAN_FORMS:
        yield _plan(source)


def _item(source: Source, panel: str, shown: OfForm, *tallies: str, words: str = "") -> Item:
    form = source.form
    return Item(
        incident_id=form.incident_id,
        form=form,
        panel=panel,
        key=shown.key,
        at=shown.at,
        is_rating=form.number in ratings(),
        tallies=f" {' '.join(tallies)} ",
        words=plain(words),
        content=shown.model_dump(mode="json"),
    )


def _about(source: Source, at: datetime, part: str = "") -> dict[str, Any]:
    form = source.form
    key = f"{form.uuid}/{part}"[:100].rstrip("/")
    return {
        "key": key,
        "form_id": form.uuid,
        "form": form.number,
        "reference": form.reference,
        "at": at,
    }


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def _title(source: Source) -> str:
    return source.definition.title if source.definition else f"Form {source.form.number}"


def _fields(source: Source) -> Sequence[Field]:
    return source.definition.fields if source.definition else ()


def _at_term(values: Values, term: str) -> Iterator[str]:
    key, _, rest = term.partition(".")
    if rest:
        for row in table_of(values, key):
            yield from _at_term(row, rest)
    elif text := text_of(values, key):
        yield text


def headline_of(source: Source) -> str:
    terms = source.definition.headline if source.definition else ()
    found = (list(_at_term(source.values, term)) for term in terms)
    return _short(", ".join(next(filter(None, found), [])[:12])) or _title(source)


def _texts(fields: Sequence[Field], values: Values, *, skip: Sequence[str] = ()) -> Iterator[str]:
    """Every value that a person could search for, as it is shown."""
    known = {field.key: field for field in fields}
    for key in dict.fromkeys((*known, *values)):
        field, value = known.get(key), values.get(key)
        if key in ROW_KEYS or key in skip or (field and field.type in PICTURES):
            continue
        labels = {each.value: each.label for each in field.options} if field else {}
        if is_rows(value):
            for row in value:
                yield from _texts(field.columns if field else (), row)
        elif labels:
            chosen = value if isinstance(value, list) else [value]
            yield from (label for each, label in labels.items() if each in chosen)
        elif text := text_of(values, key):
            yield text
            if field and field.type == "position" and title_of(text) != text:
                yield title_of(text)


def _entry_text(number: str, table: Field, row: Values) -> str:
    def said(*keys: str) -> str:
        return " ".join(_texts(table.columns, {key: row.get(key) for key in keys}))

    if number == "211":
        return f"{said('resource')} checked in".strip()
    if number == "210":
        return ", ".join(filter(None, [f"{said('resource')}: {said('status')}", said("to")]))
    if number == "309":
        stations = " to ".join(filter(None, [said("from_station"), said("to_station")]))
        return ": ".join(filter(None, [stations, said("message")]))
    return " · ".join(_texts(table.columns, row, skip=("time", "date")))


def _timeline(source: Source) -> Iterator[Item]:
    form, fields = source.form, _fields(source)
    marks = {
        "void": source.is_void,
        "answered": not is_blank(source.values.get("reply")),
        "conflict": form.conflicts,
        "flagged": len(form.flags) > form.is_late,
        "late": form.is_late,
    }
    who = (
        source.person("from_name", "from_position")
        or (source.text("name") if form.number == "214" else "")
        or source.text("resource") * (form.number == "219")
        or source.text("prepared_by")
        or form.author
    )
    name = (
        f"{form.number} {_title(source)} {form.reference} {form.reference[:4]}-{form.reference[4:]}"
    )

    def line(part: str, at: datetime, written: datetime, text: str, by: str, words: str) -> Item:
        # What is dated ahead would otherwise stay on top of all that happens meanwhile. Within a
        # minute, which is all that a form tells, lines go in the order of writing.
        is_earlier = at < written.replace(second=0, microsecond=0)
        shown = Line(
            **_about(source, at if is_earlier else written, part),
            is_entry=bool(part),
            text=_short(text),
            who=_short(by),
            entered_at=written,
            routes=form.routes,
            marks=[mark for mark, holds in marks.items() if holds and (not part or mark == "void")],
        )
        tallies = ["entry" if part else "form", form.number, *form.routes]
        if not part and not source.is_void:
            is_heard_only = set(form.routes) <= {Route.RADIO, Route.SMS}
            tallies += ["#forms", *["#radio_only"] * is_heard_only, *["#late"] * form.is_late]
        return _item(source, "timeline", shown, *tallies, words=f"{name} {by}\n{words}")

    log = next(
        (each for each in fields if source.definition and each.key == source.definition.log), None
    )
    rows = list(source.rows(log.key)) if log else []
    everything = "\n".join([form.author, *_texts(fields, source.values)])
    if log and form.number == "210" and len(rows) == 1:
        [(row, at, written)] = rows
        yield line("", at, written, _entry_text("210", log, row), who, everything)
        return
    yield line("", source.at, source.written, headline_of(source), who, everything)
    for row, at, written in rows:
        if log and (words := "\n".join(_texts(log.columns, row, skip=("time", "date")))):
            # With its length, so that row 10 sorts after row 9.
            part = f"row-{len(str(row.get('id'))):02}-{row.get('id')}"
            yield line(part, at, written, _entry_text(form.number, log, row), who, words)
    if reply := source.text("reply"):
        written = source.when_set("reply")
        at = source.moment(source.values.get("replied_at")) or written
        by = source.person("replied_by", "replied_by_position")
        latest = source.revisions[-1].occurred_at
        yield line("reply", at, max(written, min(at, latest)), f"Reply: {reply}", by, reply)


def _waiting(
    source: Source, kind: str, text: str, detail: str, who: str, *, is_urgent: bool = False
) -> Item:
    shown = Waiting(
        **_about(source, min(source.at, source.written), kind),
        kind=kind,
        is_urgent=is_urgent,
        text=_short(text),
        detail=_short(detail),
        who=_short(who),
    )
    return _item(
        source, "urgent" if is_urgent else kind, shown, f"#{kind}s", *["#urgent"] * is_urgent
    )


def _message(source: Source) -> Item | None:
    if source.form.number != "213" or source.text("reply"):
        return None
    sender, to = (
        source.person("from_name", "from_position"),
        source.person("to_name", "to_position"),
    )
    who = " ".join(filter(None, [sender or source.form.author, to and f"to {to}"]))
    subject, message = source.text("subject"), source.text("message")
    is_urgent = says_urgent(f"{subject}\n{message}")
    return _waiting(
        source, "message", headline_of(source), subject and message, who, is_urgent=is_urgent
    )


def _request(source: Source) -> Item | None:
    """A 213RR is open until Logistics has placed its order."""
    if source.form.number != "213RR" or source.text("order_number", "logistics_at"):
        return None
    wanted = (
        " ".join(filter(None, [text_of(row, "quantity"), text_of(row, "kind", "description")]))
        for row in table_of(source.values, "items")
    )
    stage = "Approved, not ordered" if source.text("approved_by") else "Not approved"
    return _waiting(
        source,
        "request",
        ", ".join(filter(None, wanted)) or headline_of(source),
        " · ".join(filter(None, [stage, source.text("location")])),
        source.person("prepared_by", "prepared_by_position") or source.form.author,
        is_urgent=source.values.get("priority") == "urgent",
    )


def _positions(
    fields: Sequence[Field], values: Values, within: str = ""
) -> Iterator[tuple[str, Values, str]]:
    for field in fields:
        value = values.get(field.key)
        if is_rows(value):
            for row in value:
                yield from _positions(field.columns, row, f"{within}{row.get('id')}/")
        elif field.type == "coordinates" and scalars.write(field, value) is not None:
            assert value
            yield within + field.key, value, text_of(values, "name") if within else ""


def _places(source: Source, *, is_urgent: bool) -> Iterator[Item]:
    for part, position, name in _positions(_fields(source), source.values):
        shown = Place(
            **_about(source, min(source.at, source.written), part),
            title=_title(source),
            label=(
                name
                or source.text("location") * (source.form.number in ("209", "211"))
                or headline_of(source)
            )[:80],
            lat=position["lat"],
            lon=position["lon"],
            is_urgent=is_urgent,
        )
        yield _item(source, "place", shown, "#places")


def _report(source: Source) -> Item:
    wanted = ("size_unit", "currency", "significant_events", "report_number", "agencies")
    values = {
        key: value
        for key, value in source.values.items()
        if key in wanted or type(value) in (int, float, bool)
    }
    return _item(
        source,
        "report",
        Excerpt(
            **_about(source, min(source.at, source.written)),
            written=source.written,
            until=None,
            values=values,
        ),
    )


def _plan(source: Source) -> Item:
    pictures = {"photos", *(field.key for field in _fields(source) if field.type in PICTURES)}
    values = {key: value for key, value in source.values.items() if key not in pictures}
    start, end = source.period
    shown = Excerpt(
        **_about(source, start or min(source.at, source.written)),
        written=source.written,
        until=end,
        values=values,
    )
    return _item(source, f"plan {source.form.number}", shown)
