"""Maps. A file is enclosed as a `data:` URI. Any other URI is text, and is never fetched."""

import base64
import binascii
import hashlib
import re
from collections.abc import Mapping
from urllib.parse import unquote_to_bytes
from uuid import UUID, uuid5

from forms import limits
from forms.catalogue.drawings import INKS, SKETCH_HEIGHT, SKETCH_WIDTH
from forms.exchange.ics201.message import Elements
from forms.exchange.photos import JPEG
from forms.exchange.texts import rows_in, text_of, texts_of
from forms.validation import quote
from forms.values import Values, filled

# Base 64 adds a third, and the message must stay within the limit on a file.
_ROOM = (limits.FILE_BYTES - 2 * limits.FORM_BYTES) * 3 // 4
_FILES = UUID("0d0f5c0e-6b0a-4a53-9a55-3f6f1c2a0201")
_DATA = re.compile(r"data:([^,;]*)([^,]*),(.*)", re.IGNORECASE | re.DOTALL)
_PHOTO_IN_SVG = re.compile(rb'"data:image/jpeg;base64,((?:[A-Za-z0-9+/]{4})++(?:[\w+/=]{4})?)"')


def sha1(content: bytes) -> str:
    return hashlib.sha1(content, usedforsecurity=False).hexdigest()


def file_id(digest: str) -> str:
    """Of a file that came in a message. Its digest may be in hexadecimal or base 64."""
    if re.fullmatch(r"[A-Za-z0-9+/]{27}=", digest):
        digest = base64.b64decode(digest).hex()
    return str(uuid5(_FILES, re.sub(r"[\s:]", "", digest).lower()))


def write_maps(values: Values, files: Mapping[str, bytes], warnings: list[str]) -> list[Elements]:
    found: list[tuple[Elements, bytes | None]] = []
    listed = set()
    if isinstance(sketch := values.get("sketch"), dict):
        photo = files.get(text_of(sketch.get("photo")))
        if sketch.get("photo") and not photo:
            warnings.append("The photo under the sketch is not at hand, and is left out.")
        found.append(({"mapDesc": "Map sketch", "mimeType": "image/svg+xml"}, _svg(sketch, photo)))
    for row in rows_in(values, "maps", "description"):
        elements = texts_of(
            mapDesc=row.get("description"),
            mimeType=row.get("mime_type"),
            size=row.get("size") if type(row.get("size")) is int else None,
            uri=row.get("uri"),
            digest=row.get("digest"),
        )
        listed.add(known := file_id(elements.get("digest", "")))
        found.append((elements, None if "uri" in elements else files.get(known)))
    for row in rows_in(values, "photos", "caption"):
        if (photo_id := text_of(row.get("photo"))) not in listed:
            caption = text_of(row.get("caption")) or "Photo"
            found.append(({"mapDesc": caption, "mimeType": "image/jpeg"}, files.get(photo_id)))
    room = _ROOM
    for elements, content in found:
        name = f"The map {quote(elements.get('mapDesc', ''))}"
        if content is None:
            if elements and "uri" not in elements:
                warnings.append(f"{name} is not at hand, so the message only describes it.")
            continue
        elements |= {"size": str(len(content)), "digest": sha1(content)}
        if len(content) > room:
            warnings.append(f"{name} would take the message past 10 MB, so it is only described.")
        else:
            room -= len(content)
            elements["uri"] = _data_uri(elements.get("mimeType", ""), content)
    return [elements for elements, _ in found if elements]


def _data_uri(media_type: str, content: bytes) -> str:
    known = media_type if re.fullmatch(r"[\w.+/-]+", media_type) else "application/octet-stream"
    return f"data:{known};base64,{base64.b64encode(content).decode()}"


def _svg(sketch: Values, photo: bytes | None) -> bytes:
    height = sketch["height"] if type(sketch.get("height")) in (int, float) else SKETCH_HEIGHT
    size = f'width="{SKETCH_WIDTH}" height="{height}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {SKETCH_WIDTH} {height}" '
        'fill="none" stroke-width="4" stroke-linecap="round" stroke-linejoin="round">',
        f'<rect {size} fill="#fff"/>',
        f'<image {size} href="{_data_uri("image/jpeg", photo)}"/>' if photo else "",
    ]
    for stroke in rows_in(sketch, "strokes", "text"):
        if re.fullmatch(r"[ML0-9 -]+", path := text_of(stroke.get("path"))):
            ink = INKS.get(text_of(stroke.get("ink")), INKS["black"])
            parts.append(f'<path d="{path}" stroke="{ink}"/>')
    return "".join([*parts, "</svg>"]).encode()


def read_maps(maps: list[Elements], files: dict[str, bytes], warnings: list[str]) -> Values:
    """Adds the sound files to `files`. A JPEG also becomes a photo of the form."""
    rows, photos = [], []
    for number, each in enumerate(maps, 1):
        size = each.get("size", "")
        row: Values = {
            "description": each.get("mapDesc"),
            "uri": each.get("uri"),
            "mime_type": each.get("mimeType"),
            "size": int(size) if re.fullmatch(r"[0-9]{1,15}", size) else size,
            "digest": each.get("digest"),
        }
        if enclosed := _DATA.fullmatch(each.get("uri", "")):
            row |= {"uri": None, "mime_type": row["mime_type"] or enclosed[1]}
            name = f"Map {number}" + (f", {quote(each['mapDesc'])}," if "mapDesc" in each else "")
            if (content := _checked(enclosed, row, name, warnings)) is not None:
                row["digest"] = row["digest"] or sha1(content)
                files[known := file_id(sha1(content))] = content
                if content.startswith(JPEG):
                    photos.append(filled({"photo": known, "caption": row["description"]}))
                for photo in map(_from_base64, _PHOTO_IN_SVG.findall(content)):
                    files |= {file_id(sha1(photo)): photo} if photo else {}
        rows.append(filled(row))
    return {"maps": rows, "photos": photos}


def _from_base64(text: bytes) -> bytes | None:
    try:
        return base64.b64decode(b"".join(text.split()), validate=True)
    except binascii.Error:
        return None


def _checked(enclosed: re.Match[str], row: Values, name: str, warnings: list[str]) -> bytes | None:
    data = unquote_to_bytes(enclosed[3])
    content = _from_base64(data) if enclosed[2].lower().endswith(";base64") else data
    if content is None:
        warnings.append(f"{name} is damaged: it is not valid base 64. It is not attached.")
        return None
    if row["size"] not in ("", len(content)):
        warnings.append(f"{name} gives its size as {row['size']} bytes, and has {len(content)}.")
    if row["digest"] and file_id(row["digest"]) != file_id(sha1(content)):
        warnings.append(
            f"{name} does not match its digest: the message gives {row['digest'][:64]}, and its "
            f"SHA-1 is {sha1(content)}. It is not attached."
        )
        return None
    return content
