"""A spreadsheet into an incident: first how it would be read, then as the member has chosen."""

from typing import Any, Literal
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field, ValidationError

from forms.catalogue import catalogue
from forms.exchange.digests import digest_of
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.columns import tables_of, targets_of
from forms.exchange.sheets.files import suggested_forms
from forms.exchange.sheets.grid import cell_at
from forms.exchange.sheets.reading import FORMS, Book, Choices, Reading, Table, open_book, read_book
from forms.validation import quote
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.models import Outcome
from icsweb.exchange.results import Result
from icsweb.exchange.revisions import check_fit, file_changes, id_from
from icsweb.exchange.rows import changes
from icsweb.exchange.storing import note_result, store_file
from icsweb.incidents.access import asking
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.records.cells import to_cells, to_values
from icsweb.records.filing import find_form
from icsweb.records.models import Route
from icsweb.records.readers import reader_of

router = Router(tags=["exchange"])

_SHEETS = "/incidents/{uuid:incident_id}/sheets"
_FILE = {"requestBody": {"content": {"*/*": {"schema": {"type": "string", "format": "binary"}}}}}
_SHOWN = 5


class SheetTarget(Schema):
    key: str
    label: str


class SheetColumn(Schema):
    name: str
    sample: str
    key: str = Field(description="Of its target. Empty if it is only kept with the row.")


class SheetPart(Schema):
    """A sheet, or a stretch of one under a header of its own."""

    name: str
    table: str = Field(description="Empty if it is left out, and * for the form's other blocks.")
    header: int = Field(description="The number of the header's row, or 0.")
    opening: dict[int, str] = Field(description="Its first rows, by number.")
    columns: list[SheetColumn]
    targets: list[SheetTarget]
    count: int
    set_aside: int = Field(description="Rows with one cell, which can be headings or notes.")
    rows: list[dict[str, Any]] = Field(description="The first, by target.")


class SheetQuestion(Schema):
    about: str
    place: str
    text: str
    count: int
    readings: dict[str, Any] = Field(description="By convention.")
    answer: str
    shown_by: str


class SheetPreview(Schema):
    form: str
    forms: list[str] = Field(description="Those that have rows.")
    tables: list[SheetTarget]
    parts: list[SheetPart]
    questions: list[SheetQuestion]
    warnings: list[str]
    obstacle: str = Field(description="Why it cannot be imported as it stands.")


class SheetTaken(Schema):
    outcome: Literal["filed", "repeat"]
    notes: list[str]
    forms: list[UUID]


@router.post(f"{_SHEETS}/preview", response=SheetPreview, openapi_extra=_FILE)
def preview_sheet(request: HttpRequest, incident_id: UUID, choices: str = "{}") -> dict[str, Any]:
    """The body is a CSV, xlsx or CHIRP file. Nothing is stored.

    `choices` is JSON: `form`, `conventions`, and `parts`, which gives a part's index its `table`,
    `header`, `columns` and `has_headings`. What is not given is suggested.
    """
    incident, chosen = asking(request, incident_id).incident, _choices(choices)
    try:
        reading = _read(open_book(request.body), chosen)
    except ExchangeError as error:
        raise RefusedError(Refusal.UNREADABLE_FILE, str(error)) from None
    try:
        obstacle = ""
        _check(reading, incident)
    except ExchangeError as error:
        obstacle = str(error)
    form = reading.copy.form
    return {
        "form": form,
        "forms": FORMS,
        "tables": tables_of(catalogue()[form]),
        "parts": [_part(table, form) for table in reading.tables],
        "questions": reading.questions,
        "warnings": reading.warnings,
        "obstacle": obstacle,
    }


@router.post(_SHEETS, response=SheetTaken, openapi_extra=_FILE)
def post_sheet(
    request: HttpRequest, incident_id: UUID, name: str = "", choices: str = "{}"
) -> dict[str, Any]:
    """Imports what the preview showed. The same file again is the same form."""
    member = asking(request, incident_id)
    result = import_sheet(request.body, member, name, _choices(choices))
    if result.outcome == Outcome.REFUSED:
        raise RefusedError(Refusal.UNREADABLE_FILE, result.notes[0])
    forms = [form.uuid for form in result.forms if reader_of(member).may_read(form)]
    return {**vars(result), "forms": forms}


def import_sheet(content: bytes, member: Member, name: str, choices: Choices) -> Result:
    file = store_file(content, name, member.name, member.incident)
    try:
        # Before the incident is held: a workbook can take seconds.
        book = open_book(content)
        reading = _read(book, choices)
        _check(reading, member.incident)
        with changing(member.incident_id) as incident, transaction.atomic():
            result = _file(book, reading, incident, member)
    except ExchangeError as error:
        result = Result(Outcome.REFUSED, [str(error)])
    note_result(file, result)
    return result


def _choices(text: str) -> Choices:
    try:
        return Choices.model_validate_json(text)
    except ValidationError as error:
        raise RefusedError(Refusal.BAD_REQUEST, f"choices: {error.errors()[0]['msg']}.") from None


def _read(book: Book, choices: Choices) -> Reading:
    if choices.form:
        return read_book(book, choices)
    likely = suggested_forms(book)
    # Of forms that fit alike, those that are most often kept in a spreadsheet.
    form = next((each for each in ("211", "205", "214") if each in likely), [*likely, "211"][0])
    return read_book(book, choices.model_copy(update={"form": form}))


def _check(reading: Reading, incident: Incident) -> None:
    check_fit(reading.copy.mode, reading.copy.values, incident)
    if not any(table.part.table for table in reading.tables) or not reading.copy.values:
        raise ExchangeError("No rows go into the form. Choose the form, and a table for the sheet.")
    for question in reading.questions:
        if not question.answer:
            raise ExchangeError(f"{question.place}: say how to read {quote(question.text)}.")


def _part(table: Table, form: str) -> dict[str, Any]:
    part = table.part
    into = next((each for each in tables_of(catalogue()[form]) if each.key == part.table), None)
    lines = [at for at in range(part.start, part.end) if part.sheet.rows[at]][:30]

    def sample(at: int) -> str:
        return next(filter(None, (cell_at(each.cells, at).strip() for each in table.entries)), "")

    return {
        "name": part.name,
        "table": part.table,
        "header": part.head + 1 if part.body > part.head else 0,
        "opening": {at + 1: " · ".join(filter(None, part.sheet.rows[at]))[:80] for at in lines},
        "columns": [
            {"name": name[:120], "sample": sample(at)[:80], "key": part.columns[at]}
            for at, name in enumerate(table.names)
        ],
        "targets": [each._asdict() for each in targets_of(into)] if into else [],
        "count": len(table.rows),
        "set_aside": table.set_aside,
        "rows": table.rows[:_SHOWN],
    }


def _file(book: Book, reading: Reading, incident: Incident, member: Member) -> Result:
    """Read again with other choices, it corrects its form, and overwrites no one's edit."""
    number, values = reading.copy.form, storable(reading.copy.values)
    form_id = id_from(digest_of([number, [sheet.rows for sheet in book.sheets]]))
    form = find_form(incident, form_id)
    if form and not reader_of(member).may_read(form):
        return Result(Outcome.REPEAT, ["Someone else has imported this file already."])
    if "incident_name" in catalogue()[number].names:
        values = {"incident_name": incident.name} | values
    earlier = list(form.revisions.filter(route=Route.FILE).order_by("number")) if form else []
    before = to_values({path: cell for each in earlier for path, cell in each.cells.items()})
    if "incident_name" in before and "incident_name" not in reading.copy.values:
        values["incident_name"] = before["incident_name"]
    cells = changes(before, to_values(to_cells(values, tag="m")))
    if form and not cells:
        notes = ["Its form has been voided."] * bool(form.values.get("void"))
        return Result(Outcome.REPEAT, notes, [form])
    form = file_changes(cells, number, form_id, incident, member, cause=f"sheet {len(earlier)}")
    notes = ["The file was imported before. Its form now follows these choices."] * bool(earlier)
    return Result(Outcome.FILED, notes + reading.warnings, [form])
