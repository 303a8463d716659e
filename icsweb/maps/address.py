"""Tiles from an XYZ address, which the server fetches so that devices need no internet."""

import re
import time
from contextlib import closing
from functools import cache as once

import httpx
from django.utils.crypto import salted_hmac

from icsweb.maps import cache
from icsweb.maps.tiles import TILE_BYTES, BackgroundError, Coverage, Found, Tile, image_type

PATIENCE_SECONDS = 5.0
# After no answer, the address is left alone for this long, so that a screenful fails at once.
REST_SECONDS = 30.0
FRESH_SECONDS = 30 * 24 * 3600

_MOST_REDIRECTS = 3
_HEADERS = {
    "User-Agent": "icsweb (incident map)",
    "Accept": "image/png, image/jpeg, image/webp",
    # The size cap is on what arrives, which must not then unpack to more.
    "Accept-Encoding": "identity",
}
_NO_ANSWER = "The tile server does not answer."

_resting_until: dict[str, float] = {}


@once
def _transport() -> httpx.HTTPTransport:
    # Not a client, which would log each address with its key.
    return httpx.HTTPTransport()


def _url(address: str, tile: Tile) -> httpx.URL:
    parts = {"z": tile.zoom, "x": tile.x, "y": tile.y, "-y": tile.row_from_south, "s": "a", "r": ""}
    for name, value in parts.items():
        address = address.replace(f"{{{name}}}", str(value))
    if re.search(r"[{}\s]", address):
        raise BackgroundError(
            "The address has a space, or something in braces other than {z}, {x}, {y}, {-y}, {s} "
            "and {r}. Put any key in as it is."
        )
    return httpx.URL(address)


def _origin(url: httpx.URL) -> tuple[str, bytes]:
    return url.scheme, url.netloc


def host_of(address: str) -> str:
    return _url(address, Tile(0, 0, 0)).host


def check_address(address: str) -> None:
    if not ("{z}" in address and "{x}" in address and re.search(r"\{-?y\}", address)):
        raise BackgroundError("The address needs {z}, {x} and {y}, for the zoom, column and row.")
    try:
        one, other = _url(address, Tile(0, 0, 0)), _url(address, Tile(3, 1, 2))
        is_web = one.scheme in ("http", "https") and one.host and (one.port or 0) < 2**16
    except (httpx.InvalidURL, UnicodeError):
        is_web = False
    if not is_web:
        raise BackgroundError(
            "The address must begin with https:// or http:// and a server's name."
        )
    if _origin(one) != _origin(other):
        raise BackgroundError("{z}, {x} and {y} must come after the server's name.")
    if one.userinfo:
        raise BackgroundError("The address cannot hold a user name. Put a key after the ? instead.")


def _image_in(response: httpx.Response, deadline: float) -> bytes:
    if response.status_code in (204, 404):
        return b""
    if response.status_code != 200:
        advice = " Its key may be wrong." if response.status_code in (401, 403) else ""
        raise BackgroundError(f"The tile server answered {response.status_code}.{advice}")
    content = bytearray()
    for chunk in response.iter_raw():
        content += chunk
        if len(content) > TILE_BYTES:
            raise BackgroundError("The tile server sent a tile past the limit of 2 MB.")
        if time.monotonic() > deadline:
            raise BackgroundError("The tile server is too slow.")
    if not image_type(bytes(content)):
        raise BackgroundError("The tile server sent something that is not a raster image.")
    return bytes(content)


class TileAddress:
    def __init__(self, address: str, max_zoom: int) -> None:
        self._address = address
        # Members see this, so it must not let them test guesses at a key.
        self._name = salted_hmac(__name__, address, algorithm="sha256").hexdigest()[:20]
        self.coverage = Coverage(self._name, 0, max_zoom)

    def fetch(self, tile: Tile) -> bytes:
        """Empty if the tile server has none there."""
        url = _url(self._address, tile)
        options = {"timeout": httpx.Timeout(PATIENCE_SECONDS).as_dict()}
        deadline = time.monotonic() + 2 * PATIENCE_SECONDS
        try:
            for _ in range(1 + _MOST_REDIRECTS):
                request = httpx.Request("GET", url, headers=_HEADERS, extensions=options)
                with closing(_transport().handle_request(request)) as response:
                    if not response.has_redirect_location:
                        return _image_in(response, deadline)
                    target = url.join(response.headers["Location"])
                if _origin(target) != _origin(url):
                    break
                url = target
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            _resting_until[self._name] = time.monotonic() + REST_SECONDS
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                raise BackgroundError("The tile server's certificate is not trusted.") from None
            raise BackgroundError(_NO_ANSWER) from None
        raise BackgroundError("The tile server redirects elsewhere, which is not followed.")

    def find(self, wanted: Tile) -> Found:
        tile = wanted.and_coarser()[max(0, wanted.zoom - self.coverage.max_zoom)]
        kept = cache.nearest(self._name, tile)
        is_exact = kept is not None and kept.zoom == tile.zoom
        trouble = ""
        if not (kept and is_exact and kept.age_seconds < FRESH_SECONDS):
            try:
                if time.monotonic() < _resting_until.get(self._name, 0):
                    raise BackgroundError(_NO_ANSWER)
                if content := self.fetch(tile):
                    cache.keep(self._name, tile, content)
                    return Found(content, tile.zoom)
            except BackgroundError as error:
                trouble = "" if is_exact else str(error)
        return Found(kept.content, kept.zoom, trouble) if kept else Found(trouble=trouble)
