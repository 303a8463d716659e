"""Every form with every field filled, as a string; and some of them packed and in parts."""

from forms.catalogue import catalogue
from forms.des import Copy, decode, encode
from forms.reference import Lineage, Stamp
from forms.relay import channel_named, split
from forms.relay.packing import pack

_SAMPLES = {
    "paragraph": "É|\n~",
    "position": "OSC",
    "date": "2026-03-14",
    "time": "09:37",
    "datetime": "2026-03-14T09:37",
    "period": {"from": "2026-03-14T06:00", "to": "2026-03-14T18:00"},
    "decimal": -2.5,
    "boolean": False,
    "tick": True,
    "coordinates": {"lat": 49.1, "lon": -122.3},
}
_WAYS = [("sms", False), ("sms", True), ("aprs", False), ("letters", False), ("meshtastic", True)]


def _filled(fields):
    return {field.key: _sample(field) for field in fields if field.code}


def _sample(field):
    if field.columns:
        return [_filled(field.columns)]
    if field.options:
        value = field.options[-1].value
        return [value] if field.type == "choices" else value
    # Each its own, so that two fields cannot change places unseen.
    return _SAMPLES.get(field.type, field.code if field.type == "integer" else f"t{field.code}")


def meaning_of(string):
    [reading] = decode(string)
    assert (reading.fault, reading.is_altered) == (None, False), string
    copy = reading.copy
    envelope = [copy.reference, str(copy.lineage), copy.mode, copy.base and list(copy.base)]
    return [copy.form, copy.values, *envelope]


def on_the_air():
    lineage, strings = Lineage(Stamp("AB3F", 4), {"": 2}), {}
    for form, definition in catalogue().items():
        copy = Copy(form, _filled(definition.fields), "7K3M9QXD", lineage, "exercise")
        strings[form] = encode(copy).string
        if definition.standard:
            strings[f"{form} standard"] = encode(copy, standard=True).string
    changes = Copy("213", {"reply": "Exercise. Yes."}, "7K3M9QXD", lineage, "test", Stamp("", 2))
    strings["changes"] = encode(changes).string
    string = strings["213"]
    return {
        "strings": [[each, meaning_of(each)] for each in strings.values()],
        "packed": [[strings[name], pack(strings[name]).hex()] for name in ("211", "changes")],
        "parts": [
            [string, split(string, channel_named(channel), readable=readable, spare=1)]
            for channel, readable in _WAYS
        ],
    }
