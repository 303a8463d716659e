"""A spreadsheet's routes: how it would be read, and then its import."""

from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest
from ninja import Router, Schema
from pydantic import Field, ValidationError

from forms.catalogue import catalogue
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.columns import tables_of, targets_of
from forms.exchange.sheets.grid import cell_at
from forms.exchange.sheets.reading import FORMS, Choices, Table, open_book
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.models import Outcome
from icsweb.exchange.sheets import check_reading, import_sheet, reading_of
from icsweb.exchange.transfers import TAKES_FILE, upload_in
from icsweb.incidents.access import asking
from icsweb.records.readers import reader_of

router = Router(tags=["exchange"])

_SHEETS = "/incidents/{uuid:incident_id}/sheets"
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


@router.post(f"{_SHEETS}/preview", response=SheetPreview, openapi_extra=TAKES_FILE)
def preview_sheet(request: HttpRequest, incident_id: UUID, choices: str = "{}") -> dict[str, Any]:
    """The body is a CSV, xlsx or CHIRP file. Nothing is stored.

    `choices` is JSON: `form`, `conventions`, and `parts`, which gives a part's index its `table`,
    `header`, `columns` and `has_headings`. What is not given is suggested.
    """
    incident, chosen = asking(request, incident_id).incident, _choices(choices)
    try:
        reading = reading_of(open_book(upload_in(request)), chosen)
    except ExchangeError as error:
        raise RefusedError(Refusal.UNREADABLE_FILE, str(error)) from None
    try:
        obstacle = ""
        check_reading(reading, incident)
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


@router.post(_SHEETS, response=SheetTaken, openapi_extra=TAKES_FILE)
def post_sheet(
    request: HttpRequest, incident_id: UUID, name: str = "", choices: str = "{}"
) -> dict[str, Any]:
    """Imports what the preview showed. The same file again is the same form."""
    member = asking(request, incident_id)
    result = import_sheet(upload_in(request), member, name, _choices(choices))
    if result.outcome == Outcome.REFUSED:
        raise RefusedError(Refusal.UNREADABLE_FILE, result.notes[0])
    forms = [form.uuid for form in result.forms if reader_of(member).may_read(form)]
    return {**vars(result), "forms": forms}


def _choices(text: str) -> Choices:
    try:
        return Choices.model_validate_json(text)
    except ValidationError as error:
        raise RefusedError(Refusal.BAD_REQUEST, f"choices: {error.errors()[0]['msg']}.") from None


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
