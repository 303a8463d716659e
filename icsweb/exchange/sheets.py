"""A spreadsheet into an incident, read as the member has chosen."""

from forms.catalogue import catalogue
from forms.exchange.digests import digest_of
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.files import suggested_forms
from forms.exchange.sheets.reading import Book, Choices, Reading, open_book, read_book
from forms.validation import quote
from icsweb.exchange.models import Outcome
from icsweb.exchange.results import Result
from icsweb.exchange.revisions import check_fit, file_changes, id_from
from icsweb.exchange.rows import changes
from icsweb.exchange.storing import note_result, store_file
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident, Member
from icsweb.incidents.schemas import storable
from icsweb.records.cells import to_cells, to_values
from icsweb.records.filing import find_form
from icsweb.records.models import Route
from icsweb.records.readers import reader_of


def import_sheet(content: bytes, member: Member, name: str, choices: Choices) -> Result:
    file = store_file(content, name, member.name, member.incident)
    try:
        # Before the incident is held: a workbook can take seconds.
        book = open_book(content)
        reading = reading_of(book, choices)
        check_reading(reading, member.incident)
        with changing(member.incident_id) as incident:
            result = _file(book, reading, incident, member)
    except ExchangeError as error:
        result = Result(Outcome.REFUSED, [str(error)])
    note_result(file, result)
    return result


def reading_of(book: Book, choices: Choices) -> Reading:
    if choices.form:
        return read_book(book, choices)
    likely = suggested_forms(book)
    # Of forms that fit alike, those that are most often kept in a spreadsheet.
    form = next((each for each in ("211", "205", "214") if each in likely), [*likely, "211"][0])
    return read_book(book, choices.model_copy(update={"form": form}))


def check_reading(reading: Reading, incident: Incident) -> None:
    check_fit(reading.copy.mode, reading.copy.values, incident)
    if not any(table.part.table for table in reading.tables) or not reading.copy.values:
        raise ExchangeError("No rows go into the form. Choose the form, and a table for the sheet.")
    for question in reading.questions:
        if not question.answer:
            raise ExchangeError(f"{question.place}: say how to read {quote(question.text)}.")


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
