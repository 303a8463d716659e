"""Steers schemathesis past the first refusal: to the real incident, its forms and their fields."""

import json
import os
import random
from uuid import uuid4

import schemathesis

from forms.catalogue import catalogue
from tests.fuzz.odd_values import ODD_VALUES, cells_of
from tests.fuzz.readers import seeds

KNOWN = json.loads(os.environ["ICSWEB_FUZZ"])
STRINGS = [each.decode(errors="surrogatepass") for name in ("des", "parts") for each in seeds(name)]
FILES = [*seeds("des"), *seeds("lines")]
chance = random.Random()


@schemathesis.hook
def before_call(context, case, kwargs):
    for name, value in (case.path_parameters or {}).items():
        if name in KNOWN and chance.random() < 0.9:
            case.path_parameters[name] = chance.choice(KNOWN[name])
        elif value in (".", ".."):
            # Either would lead out of the route.
            case.path_parameters[name] = "x"
    if case.path.endswith("/push") and isinstance(case.body, dict):
        _make_fileable(case.body)
    elif case.path.endswith("/imports") and isinstance(case.body, bytes):
        file = chance.choice(FILES)
        cut = chance.randrange(len(file) + 1)
        case.body = file[:cut] + case.body + file[cut:]


def _make_fileable(push):
    def entries(kind):
        listed = push.get(kind)
        return [each for each in listed if isinstance(each, dict)] if type(listed) is list else []

    # Most generated pushes are empty, and would file nothing.
    sent_at = {"device_time": push.get("device_time")}
    push["revisions"] = push.get("revisions") or [{"tag": "", "number": 1, **sent_at}]
    push["transmissions"] = push.get("transmissions") or [{"text": "", **sent_at}]
    for revision in entries("revisions"):
        changes = revision.get("changes")
        values = [*ODD_VALUES, *(changes.values() if isinstance(changes, dict) else ())]
        form = chance.choice(list(catalogue()))
        cells = cells_of(catalogue()[form].fields, lambda _: chance.choice(values))  # noqa: B023
        revision.update(id=str(uuid4()), form_id=str(uuid4()), form=form, seen={}, changes=cells)
    for heard in entries("transmissions"):
        string, text = chance.choice(STRINGS), str(heard.get("text"))
        cut = chance.randrange(len(string) + 1)
        heard.update(id=str(uuid4()), text=string[:cut] + text + string[cut:])
