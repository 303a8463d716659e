from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Router

from icsweb.incidents.access import asking
from icsweb.records.filing import wanted_form
from icsweb.records.models import Form
from icsweb.records.photos import store_photo, wanted_photo
from icsweb.records.schemas import FormState, Receipt

router = Router(tags=["records"])

PHOTO = "/incidents/{uuid:incident_id}/forms/{uuid:form_id}/photos/{uuid:photo_id}"
_JPEG = {"content": {"image/jpeg": {"schema": {"type": "string", "format": "binary"}}}}


@router.get("/incidents/{uuid:incident_id}/forms/{uuid:form_id}", response=FormState)
def get_form(request: HttpRequest, incident_id: UUID, form_id: UUID) -> Form:
    """The form as it stands, or the one that it proved to be a copy of."""
    return wanted_form(asking(request, incident_id), form_id)


@router.put(PHOTO, response=Receipt, openapi_extra={"requestBody": _JPEG})
def put_photo(request: HttpRequest, incident_id: UUID, form_id: UUID, photo_id: UUID) -> Receipt:
    store_photo(request.body, form_id, photo_id, asking(request, incident_id))
    return Receipt(id=str(photo_id), outcome="stored", flags=[])


@router.get(PHOTO, openapi_extra={"responses": {200: {"description": "The photo", **_JPEG}}})
def get_photo(
    request: HttpRequest, incident_id: UUID, form_id: UUID, photo_id: UUID
) -> HttpResponse:
    content = wanted_photo(asking(request, incident_id), form_id, photo_id)
    return HttpResponse(content, content_type="image/jpeg")
