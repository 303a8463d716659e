"""The map's background, from a file or an address."""

from urllib.parse import quote
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from ninja import Router, Schema
from pydantic import Field

from icsweb.errors import Refusal, RefusedError
from icsweb.incidents.access import asking
from icsweb.maps.models import background_of
from icsweb.maps.tiles import BackgroundError, Found, Tile, image_type
from icsweb.sharing import give_back_connection

router = Router(tags=["maps"])

_TROUBLE = {
    "Tile-Trouble": {
        "description": "Why the background is failing, percent-encoded.",
        "schema": {"type": "string"},
    }
}
_ZOOM = {
    "Tile-Zoom": {"description": "The level of the tile given.", "schema": {"type": "integer"}}
}
_TILE_ANSWERS = {
    200: {
        "description": "The tile, or the finest one that holds it",
        "headers": _ZOOM | _TROUBLE,
        "content": {"image/*": {"schema": {"type": "string", "format": "binary"}}},
    },
    204: {"description": "Nothing can be shown there", "headers": _TROUBLE},
}


class MapTiles(Schema):
    version: str = Field(description="Add it to a tile's query, since tiles may be cached.")
    min_zoom: int
    max_zoom: int
    bounds: list[float] | None = Field(description="West, south, east, north.")
    attribution: str = Field(description="Plain text.")


class MapBackground(Schema):
    tiles: MapTiles | None = None
    trouble: str = Field(default="", description="Why there are no tiles, if there should be.")


@router.get("/incidents/{uuid:incident_id}/map", response=MapBackground)
def get_background(request: HttpRequest, incident_id: UUID) -> MapBackground:
    background = background_of(asking(request, incident_id).incident)
    try:
        if not background or not (source := background.source()):
            return MapBackground()
    except BackgroundError as error:
        return MapBackground(trouble=str(error))
    credit = background.attribution or source.coverage.attribution
    return MapBackground(tiles=MapTiles(**vars(source.coverage) | {"attribution": credit}))


@router.get(
    "/incidents/{uuid:incident_id}/map/{int:zoom}/{int:x}/{int:y}",
    openapi_extra={"responses": _TILE_ANSWERS},
)
def get_tile(request: HttpRequest, incident_id: UUID, zoom: int, x: int, y: int) -> HttpResponse:
    """In Web Mercator, with rows counted from the north."""
    background = background_of(asking(request, incident_id).incident)
    tile = Tile(zoom, x, y)
    try:
        if not background or not tile.exists or not (source := background.source()):
            raise RefusedError(Refusal.UNKNOWN_TILE)
        give_back_connection()
        found = source.find(tile)
    except BackgroundError as error:
        found = Found(trouble=str(error))
    response = HttpResponse(status=204, headers={"Cache-Control": "no-store"})
    if found.content:
        headers = {
            "Tile-Zoom": str(found.zoom),
            "Cache-Control": "private, max-age=86400" if found.zoom == zoom else "no-store",
            "Vary": "Authorization",
        }
        response = HttpResponse(found.content, image_type(found.content), headers=headers)
    if found.trouble:
        response["Tile-Trouble"] = quote(found.trouble)
    return response
