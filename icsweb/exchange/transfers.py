"""A file as the body of a request, or of a response."""

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from forms import limits
from icsweb.errors import Refusal, RefusedError

_BYTES = {"content": {"*/*": {"schema": {"type": "string", "format": "binary"}}}}
# For the API's description.
TAKES_FILE = {"requestBody": _BYTES}
_OR_JSON: dict[str, object] = {"application/json": {"schema": {}}, **_BYTES["content"]}
GIVES_FILE = {"responses": {200: {"description": "The file", "content": _OR_JSON}}}


def upload_in(request: HttpRequest) -> bytes:
    """The file itself, or the one file of a form."""
    if request.content_type != "multipart/form-data":
        return request.body
    if len(files := [file for _, each in request.FILES.lists() for file in each]) != 1:
        raise RefusedError(Refusal.BAD_REQUEST, "Send one file.")
    content: bytes = files[0].read(limits.FILE_BYTES + 1)
    return content


def download(
    content: bytes, name: str, media_type: str = "application/octet-stream"
) -> HttpResponse:
    """Never shown in place: it may hold anything."""
    response = HttpResponse(content, content_type=media_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response
