"""The API: its routers, its one shape of error, and its description."""

import logging
from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.openapi.schema import OpenAPISchema

from forms.catalogue import catalogue
from forms.catalogue.schema import values_schema
from icsweb.board.api import router as board
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.api import router as exchange
from icsweb.guards.parsing import BoundedParser, UnreadableJsonError
from icsweb.incidents.access import DeviceToken
from icsweb.incidents.api import router as incidents
from icsweb.maps.api import router as maps
from icsweb.records.api import router as records
from icsweb.sync.api import router as sync
from icsweb.uicds.api import router as uicds

logger = logging.getLogger(__name__)


class Api(NinjaAPI):
    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        schema = super().get_openapi_schema(**options)
        for form, definition in catalogue().items():
            schema["components"]["schemas"][f"Values{form}"] = values_schema(definition)
        return schema


api = Api(
    title="icsweb",
    version="1",
    description='A refusal is `{"code", "message"}`. `Values213` and the like describe each '
    "form's `values`.",
    auth=DeviceToken(),
    parser=BoundedParser(),
    # The interactive page would load its scripts from a third party.
    docs_url=None,
)
for router in (incidents, records, sync, board, maps, exchange, uicds):
    api.add_router("", router)


def _refuse(request: HttpRequest, refusal: Refusal, detail: str = "") -> HttpResponse:
    return api.create_response(request, RefusedError(refusal, detail).body, status=refusal.status)


@api.exception_handler(RefusedError)
def _refused(request: HttpRequest, error: RefusedError) -> HttpResponse:
    return _refuse(request, error.refusal, error.detail)


@api.exception_handler(AuthenticationError)
def _stranger(request: HttpRequest, error: AuthenticationError) -> HttpResponse:
    return _refuse(request, Refusal.STRANGER)


@api.exception_handler(ValidationError)
def _invalid(request: HttpRequest, error: ValidationError) -> HttpResponse:
    first = error.errors[0]
    return _refuse(request, Refusal.BAD_REQUEST, f"{first['loc'][-1]}: {first['msg']}.")


@api.exception_handler(HttpError)
def _unreadable(request: HttpRequest, error: HttpError) -> HttpResponse:
    is_explained = isinstance(error.__cause__, UnreadableJsonError)
    return _refuse(
        request, Refusal.BAD_REQUEST, str(error.__cause__) if is_explained else f"{error}."
    )


@api.exception_handler(MultiPartParserError)
@api.exception_handler(TooManyFieldsSent)
@api.exception_handler(TooManyFilesSent)
def _malformed(request: HttpRequest, error: Exception) -> HttpResponse:
    return _refuse(request, Refusal.BAD_REQUEST, "Its fields are malformed, or too many.")


@api.exception_handler(RequestDataTooBig)
def _too_large(request: HttpRequest, error: RequestDataTooBig) -> HttpResponse:
    return _refuse(request, Refusal.TOO_LARGE)


@api.exception_handler(OperationalError)
def _cannot_store(request: HttpRequest, error: OperationalError) -> HttpResponse:
    logger.error("The database failed: %s", error)
    return _refuse(request, Refusal.CANNOT_STORE)
