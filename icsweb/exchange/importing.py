"""A file into an incident. The API and the admin both call `import_file`."""

from collections.abc import Callable
from zoneinfo import ZoneInfo

from forms.exchange import formats, sheets
from forms.exchange.digests import digest_of
from forms.exchange.documents import Options
from forms.exchange.errors import ExchangeError
from forms.values import KEPT, content_of
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.briefings import take_message
from icsweb.exchange.joining import take_document
from icsweb.exchange.models import Outcome, ReceivedFile
from icsweb.exchange.readers import within_role
from icsweb.exchange.results import Imported, Result
from icsweb.exchange.revisions import attach_photos, check_fit, file_changes, id_from
from icsweb.exchange.storing import note_result, store_file
from icsweb.exchange.strings import take_strings
from icsweb.incidents.cursor import changing
from icsweb.incidents.models import Incident, Member
from icsweb.records.cells import to_cells
from icsweb.records.filing import find_form

KEPT_NOTE = 'What the form has no field for is at its end, as "Kept from a file".'


def import_file(
    content: bytes, member: Member, name: str = "", *, has_preview: bool = False
) -> Imported:
    """Safe to repeat. A file that is refused is kept, and changes no form.

    A caller that `has_preview` is sent there with a spreadsheet.
    """
    file, found = store_file(content, name, member.name, member.incident), ""
    with changing(member.incident_id) as incident:
        try:
            found = formats.format_of(content).name
            if has_preview and any(found == each.name for each in sheets.FORMATS):
                raise RefusedError(Refusal.NEEDS_PREVIEW)
            with within_role(member, incident):
                result = _TAKERS.get(found, _take_forms)(file, incident, member)
        except ExchangeError as error:
            result = Result(Outcome.REFUSED, [str(error)])
        note_result(file, result)
    return Imported(file, found, result)


def _take_forms(file: ReceivedFile, incident: Incident, member: Member) -> Result:
    """For a format that only holds forms. One with the same content is the same form."""
    contents = formats.read(bytes(file.content), Options(ZoneInfo(incident.time_zone)))
    if contents.faults or not contents.documents:
        raise ExchangeError(" ".join(contents.faults[:5]) or "The file holds no form.")
    result = Result(Outcome.REPEAT, contents.warnings)
    notes_on: dict[str, list[str]] = {}
    for document in contents.documents:
        copy, values = document.copy, content_of(document.copy.values)
        check_fit(copy.mode, values, incident)
        if copy.reference or document.identity:
            taken = (
                take_strings(file, incident, member, document)
                if copy.reference
                else take_document(document, incident, member)
            )
            result.outcome = taken.outcome if taken.outcome != Outcome.REPEAT else result.outcome
            # What an earlier page said was missing, this one may have brought.
            result.notes = [
                each for each in result.notes if each not in notes_on.get(document.identity, ())
            ]
            result.notes += taken.notes
            notes_on[document.identity] = taken.notes if document.page else []
            result.forms += taken.forms
            continue
        form_id = id_from(digest_of([copy.form, values]))
        form = find_form(incident, form_id)
        if form is None:
            cells, doubts = to_cells(values, tag="m"), document.warnings
            form = file_changes(
                cells,
                copy.form,
                form_id,
                incident,
                member,
                cause="",
                author=document.author[:200],
                doubts=doubts,
            )
            attach_photos(form, values, document.files, member)
            result.outcome = Outcome.FILED
        result.notes += document.warnings
        result.forms.append(form)
    if any(KEPT in each.copy.values for each in contents.documents if each.identity):
        result.notes.append(KEPT_NOTE)
    return result


def _refuse_alert(file: ReceivedFile, incident: Incident, member: Member) -> Result:
    raise ExchangeError("This is a CAP alert, which makes an incident. An admin can upload it.")


# The formats that need more than `_take_forms` does.
_TAKERS: dict[str, Callable[[ReceivedFile, Incident, Member], Result]] = {
    "ics201": take_message,
    "des": take_strings,
    "cap": _refuse_alert,
}
