from collections.abc import AsyncIterator, Generator
from itertools import chain
from zoneinfo import ZoneInfo

from asgiref.sync import sync_to_async
from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, StreamingHttpResponse
from django.utils import timezone
from django.utils.text import slugify

from icsweb.incidents.models import Incident
from icsweb.office.archive.contents import Contents
from icsweb.office.archive.pages import pages_of
from icsweb.office.archive.zipping import zipped
from icsweb.office.readers import reader_for

_NEEDED = (
    "incidents.view_member",
    "records.view_form",
    "records.view_setaside",
    "radio.view_transmission",
    "exchange.view_receivedfile",
    "uicds.view_publication",
)


def may_export(request: HttpRequest) -> bool:
    return request.user.has_perms(_NEEDED)


def download(request: HttpRequest, incident: Incident) -> StreamingHttpResponse:
    made = timezone.localtime(timezone=ZoneInfo(incident.time_zone))
    name = f"{incident.mode.upper()}-{slugify(incident.name)[:60] or 'incident'}-{made:%Y%m%d-%H%M}"
    contents = Contents(incident, reader_for(request), made, request.user.get_username())
    files = chain(contents.files(), pages_of(contents))
    chunks = zipped(files, contents.manifest, folder=name, made=made)
    return StreamingHttpResponse(
        # Under ASGI, Django would read a plain iterator to its end before sending any of it.
        _one_by_one(chunks) if isinstance(request, ASGIRequest) else chunks,
        content_type="application/zip",
        headers={
            "Content-Disposition": f'attachment; filename="{name}.zip"',
            # Keeps GZipMiddleware off what is compressed already.
            "Content-Encoding": "identity",
        },
    )


async def _one_by_one(chunks: Generator[bytes, None, None]) -> AsyncIterator[bytes]:
    try:
        while chunk := await sync_to_async(lambda: next(chunks, b""))():
            yield chunk
    finally:
        await sync_to_async(chunks.close)()
