import base64
import json
import re
from typing import Any, Literal
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Router, Schema, Status
from pydantic import Field

from forms.exchange.documents import Written
from forms.exchange.formats import FORMATS, ZIP
from forms.exchange.ics201 import SCHEMA, maps
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.alerts import LANGUAGE, import_alert
from icsweb.exchange.exporting import export_form
from icsweb.exchange.importing import import_file
from icsweb.exchange.messages import files_of
from icsweb.exchange.models import Outcome
from icsweb.exchange.sheets_api import router as sheets
from icsweb.exchange.transfers import GIVES_FILE, TAKES_FILE, download, upload_in
from icsweb.incidents.access import asking, device_of, is_admin
from icsweb.incidents.models import time_zones
from icsweb.incidents.schemas import IncidentState
from icsweb.records.filing import wanted_form
from icsweb.records.readers import reader_of

router = Router(tags=["exchange"])
router.add_router("", sheets)

FORM = "/incidents/{uuid:incident_id}/forms/{uuid:form_id}"
UNSEEN = "The server has it, but this device's role does not let it read every form in it."


class FormatState(Schema):
    name: str
    title: str
    is_read: bool
    is_written: bool
    forms: list[str] = Field(description="Those that it can write. Empty for all.")


class FileTaken(Schema):
    outcome: Literal["filed", "repeat", "noted"]
    notes: list[str] = Field(description="What the person who brought it should know.")


class FormsTaken(FileTaken):
    format: str
    forms: list[UUID] = Field(description="Those that it made, changed or is about.")
    answer: str = Field(description="For an ICS 201 message, the Ack to send back.")


class FileRefused(Schema):
    code: str
    message: str
    answer: str = Field("", description="For an ICS 201 message, the Error to send back.")


class FileGiven(Schema):
    name: str
    content: str = Field(description="In Base64.")


class Export(Schema):
    files: list[FileGiven] = Field(description="Several, if the form is more than one can hold.")
    media_type: str
    archive: FileGiven | None = Field(description="If there are several, all of them as a zip.")
    warnings: list[str] = Field(description="What the format cannot hold of the form.")


class AlertTaken(FileTaken):
    incident: IncidentState | None = Field(description="None for a Cancel of an unknown alert.")
    join_codes: dict[str, str] = Field(description="By role.")


@router.get("/formats", auth=None, response=list[FormatState])
def list_formats(request: HttpRequest) -> list[dict[str, Any]]:
    return [
        {**vars(each), "is_read": bool(each.read), "is_written": bool(each.write)}
        for each in FORMATS.values()
    ]


@router.get("/formats/ics201.xsd", auth=None, openapi_extra=GIVES_FILE)
def get_message_schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(SCHEMA.read_bytes(), content_type="application/xml")


@router.post(
    "/incidents/{uuid:incident_id}/imports",
    response={200: FormsTaken, 422: FileRefused},
    openapi_extra=TAKES_FILE,
)
def post_file(request: HttpRequest, incident_id: UUID, name: str = "") -> Any:
    """The body is the file, whose format is recognised. Safe to repeat.

    With `Accept: application/xml`, an ICS 201 message gets its Ack or Error as the whole reply.
    """
    member = asking(request, incident_id)
    _, found, result = import_file(upload_in(request), member, name, has_preview=True)
    refusal = Refusal.UNREADABLE_FILE if result.outcome == Outcome.REFUSED else None
    wanted = request.get_preferred_type(["application/json", "application/xml", "text/xml"])
    if result.answer and wanted and wanted.endswith("/xml"):
        status = refusal.status if refusal else 200
        return HttpResponse(result.answer.encode(), content_type=wanted, status=status)
    if refusal:
        message = f"{refusal.message} {result.notes[0]}"
        return Status(
            422, FileRefused(code=refusal.name.lower(), message=message, answer=result.answer)
        )
    forms = [form.uuid for form in result.forms if reader_of(member).may_read(form)]
    notes = result.notes + [UNSEEN] * (len(forms) < len(result.forms))
    return {**vars(result), "format": found, "forms": list(dict.fromkeys(forms)), "notes": notes}


@router.get(f"{FORM}/exports/{{name}}", openapi_extra=GIVES_FILE)
def get_export(request: HttpRequest, incident_id: UUID, form_id: UUID, name: str) -> HttpResponse:
    """The header `Icsweb-Warnings` is a JSON list of what the file lacks."""
    export = export_form(wanted_form(asking(request, incident_id), form_id), name)
    file, lacking = export.archive or export.files[0], export.warnings
    response = download(file.content, file.name, ZIP if export.archive else export.media_type)
    # A proxy refuses long headers.
    warnings = [each[:200] for each in lacking[:10]]
    more = [f"And {len(lacking) - 10} more."] * (len(lacking) > 10)
    response["Icsweb-Warnings"] = json.dumps(warnings + more)
    return response


@router.get(f"{FORM}/exports/{{name}}/files", response=Export)
def get_export_files(
    request: HttpRequest, incident_id: UUID, form_id: UUID, name: str
) -> dict[str, Any]:
    """The same files one by one, with all that they lack, to show before any is saved."""
    export = export_form(wanted_form(asking(request, incident_id), form_id), name)
    archive = _given(export.archive) if export.archive else None
    return export._asdict() | {"files": list(map(_given, export.files)), "archive": archive}


def _given(file: Written) -> FileGiven:
    return FileGiven(name=file.name, content=base64.b64encode(file.content).decode())


@router.get(f"{FORM}/maps/{{path:digest}}", openapi_extra=GIVES_FILE)
def get_map(request: HttpRequest, incident_id: UUID, form_id: UUID, digest: str) -> HttpResponse:
    """A file that came enclosed in the form's ICS 201 message, by its SHA-1."""
    form = wanted_form(asking(request, incident_id), form_id)
    content = files_of(form).get(maps.file_id(digest))
    if content is None:
        raise RefusedError(Refusal.UNKNOWN_MAP)
    return download(content, f"map-{maps.sha1(content)[:8]}")


@router.post("/alerts", response=AlertTaken, openapi_extra=TAKES_FILE)
def post_alert(
    request: HttpRequest, name: str = "", time_zone: str = "", language: str = "en"
) -> dict[str, Any]:
    """For admins. The body is a CAP alert, which makes or changes an incident. Safe to repeat."""
    device = device_of(request)
    if not (device.admin and is_admin(device)):
        raise RefusedError(Refusal.NOT_FOR_THIS_ROLE)
    if time_zone and time_zone not in dict(time_zones()):
        raise RefusedError(Refusal.BAD_REQUEST, "time_zone: give a name such as America/Vancouver.")
    if not re.fullmatch(LANGUAGE, language):
        raise RefusedError(Refusal.BAD_REQUEST, "language: give a code such as fr or en-CA.")
    by = device.admin.get_username()
    result = import_alert(
        upload_in(request), by, name, time_zone=time_zone, language=language
    ).result
    if result.outcome == Outcome.REFUSED:
        raise RefusedError(Refusal.UNREADABLE_FILE, result.notes[0])
    codes = result.incident.join_codes.filter(is_withdrawn=False) if result.incident else []
    return {**vars(result), "join_codes": {each.role: each.code for each in codes}}
