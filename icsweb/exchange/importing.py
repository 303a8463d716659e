"""A file into an incident. The API and the admin both call `import_file`."""

from collections.abc import Callable
from functools import partial
from zoneinfo import ZoneInfo

from forms.exchange import formats, sheets
from forms.exchange.digests import digest_of
from forms.exchange.documents import Contents, Document, Options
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
    try:
        found = formats.format_of(content).name
        if has_preview and any(found == each.name for each in sheets.FORMATS):
            raise RefusedError(Refusal.NEEDS_PREVIEW)
        # Before the incident is held: reading can take seconds, and must hold up nobody's save.
        take = _TAKERS.get(found) or partial(_take_forms, _contents(content, member.incident))
        with changing(member.incident_id) as incident:
            with within_role(member, incident):
                result = take(file, incident, member)
            note_result(file, result)
    except ExchangeError as error:
        result = Result(Outcome.REFUSED, [str(error)])
        note_result(file, result)
    return Imported(file, found, result)


def _contents(content: bytes, incident: Incident) -> Contents:
    contents = formats.read(content, Options(ZoneInfo(incident.time_zone)))
    if contents.faults or not contents.documents:
        raise ExchangeError(" ".join(contents.faults[:5]) or "The file holds no form.")
    return contents


def _take_forms(
    contents: Contents, file: ReceivedFile, incident: Incident, member: Member
) -> Result:
    """For a format that only holds forms."""
    result = Result(Outcome.REPEAT, contents.warnings)
    notes_on: dict[str, list[str]] = {}
    for document in contents.documents:
        check_fit(document.copy.mode, content_of(document.copy.values), incident)
        if document.copy.reference:
            taken = take_strings(file, incident, member, document)
        elif document.identity:
            taken = take_document(document, incident, member)
        else:
            taken = _take_by_content(document, incident, member)
        result.outcome = taken.outcome if taken.outcome != Outcome.REPEAT else result.outcome
        # What an earlier page said was missing, this one may have brought.
        stale = notes_on.get(document.identity, ())
        result.notes = [each for each in result.notes if each not in stale] + taken.notes
        notes_on[document.identity] = taken.notes if document.page else []
        result.forms += taken.forms
    if any(KEPT in each.copy.values for each in contents.documents if each.identity):
        result.notes.append(KEPT_NOTE)
    return result


def _take_by_content(document: Document, incident: Incident, member: Member) -> Result:
    """One with the same content is the same form."""
    number, values = document.copy.form, content_of(document.copy.values)
    form_id = id_from(digest_of([number, values]))
    if form := find_form(incident, form_id):
        return Result(Outcome.REPEAT, document.warnings, [form])
    form = file_changes(
        to_cells(values, tag="m"),
        number,
        form_id,
        incident,
        member,
        cause="",
        author=document.author[:200],
        doubts=document.warnings,
    )
    attach_photos(form, values, document.files, member)
    return Result(Outcome.FILED, document.warnings, [form])


def _refuse_alert(file: ReceivedFile, incident: Incident, member: Member) -> Result:
    raise ExchangeError("This is a CAP alert, which makes an incident. An admin can upload it.")


# The formats that need more than `_take_forms` does.
_TAKERS: dict[str, Callable[[ReceivedFile, Incident, Member], Result]] = {
    "ics201": take_message,
    "des": take_strings,
    "cap": _refuse_alert,
}
