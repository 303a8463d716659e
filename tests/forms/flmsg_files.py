"""Files made as flmsg makes them, with none of the product's code, and forms to export."""

import base64
import ctypes
import lzma
from itertools import count

from forms.catalogue import catalogue
from forms.des import Copy
from forms.exchange import formats
from forms.exchange.documents import Document, Options
from forms.exchange.pages import joined

FORMS = ["203", "205", "205A", "206", "213", "214", "216", "309"]
ESCAPES = dict(zip(b":\0\1\2\3\4\5\6\7\b\t\n\r^\x7f\xff", b":0123456789ABCDE", strict=True))


def heading(form, edited=""):
    editors = f":hdr_ed:22 \nN0CALL {edited}\n" if edited else ""
    return f"<flmsg>4.0.20\n{editors}<ics{form.lower()}>\n".encode()


def lines(boxes, encoding="utf-8"):
    return "".join(
        f":{tag}: T\n" if text is True else f":{tag}:{len(text.encode(encoding))} {text}\n"
        for tag, text in boxes.items()
    ).encode(encoding)


def saved(form, boxes, edited=""):
    return heading(form, edited) + lines(boxes)


def wrapped(content, name="a.213", char=ctypes.c_ubyte):
    content, register = f"[WRAP:fn {name}]".encode() + content, 0xFFFF
    for byte in content:
        register = ctypes.c_uint32(register ^ char(byte).value).value
        for _ in range(8):
            register = register >> 1 ^ 0xA001 if register & 1 else register >> 1
    return b"[WRAP:beg][WRAP:lf]%s[WRAP:chksum %.4s][WRAP:end]" % (content, b"%04X" % register)


def compressed(content, base=64, size=None):
    packed = lzma.compress(content, lzma.FORMAT_ALONE, preset=0)
    packed = b"\1LZMA" + (size or len(content)).to_bytes(4) + packed[:5] + packed[13:]
    if base == 64:
        return b"[b64:start]%s[b64:end]" % base64.encodebytes(packed)
    spelled = packed
    if base == 128:
        bits = "".join(f"{byte:08b}" for byte in packed + bytes(-len(packed) % 7))
        spelled = bytes(int(bits[at : at + 7], 2) for at in range(0, len(bits), 7))
    spelled = b"".join(b":%c" % ESCAPES[b] if b in ESCAPES else b"%c" % b for b in spelled)
    spelled = b"\n".join(spelled[at : at + 64] for at in range(0, len(spelled), 64))
    return b"[b%d:start]\n%d\n%s\n[b%d:end]" % (base, len(packed), spelled, base)


def by_base(values):
    """flmsg has two tables of ambulances, so pages bring them back in turns."""
    rows = sorted(values.get("ambulances", []), key=lambda row: "is_at_incident" in row)
    return values | {"ambulances": rows} if rows else values


def export(form, values, mode="exercise"):
    return formats.write(Document(Copy(form, values, mode=mode)), "flmsg", Options())


def read_one(content, zone=None):
    contents = formats.read(content, Options(zone))
    assert contents.faults == []
    [document] = joined(contents.documents)
    return document


def full(form, rows, inner_rows=1):
    """With every field that is not a picture filled, and no two texts alike."""
    numbers = count(1)

    def value(field, depth):
        n = next(numbers)
        if field.type == "rows":
            return [level(field.columns, 1) for _ in range(inner_rows if depth else rows)]
        if field.options:
            return field.options[n % len(field.options)].value
        day, clock = f"2026-05-{n % 28 + 1:02}", f"{n % 24:02}:{n % 60:02}"
        return {
            "date": day,
            "time": clock,
            "datetime": f"{day}T{clock}",
            "period": {"from": "2026-05-24T19:00", "to": "2026-05-25T07:00"},
            "integer": n,
            "boolean": n % 3 == 0,
            "tick": True,
            "coordinates": {"lat": 49.25, "lon": -123.125},
            "paragraph": f"Cèdre 🔥 {n}\n{field.key}.",
        }.get(field.type, f"{field.key} é{n}.")

    def level(fields, depth):
        carried = (each for each in fields if each.code and each.key not in ("photos", "void"))
        return {field.key: value(field, depth) for field in carried}

    values = level(catalogue()[form].fields, 0)
    for ambulance in values.get("ambulances", [])[: rows // 2]:
        del ambulance["is_at_incident"]
    return values
