"""The comparisons fail on each kind of breaking change, and pass each kind of addition."""

import json
from functools import cache, reduce
from operator import getitem

import pytest

from tests.compatibility.breaks import COMPARISONS, in_calls
from tests.compatibility.promises import PROMISES, parameters_of

GONE = object()
CHANGES = ("openapi", "paths", "/api/v1/incidents/{incident_id}/changes", "get")
TEXT = {"type": "string"}
FLAG = {"required": False, "takes": True, "default": None, "choices": None}


def schema(name, *rest):
    return "openapi", "components", "schemas", name, *rest


def field(name, key, *rest):
    return schema(name, "properties", key, *rest)


def parameter(*, required):
    return lambda old: [*old, {"in": "query", "name": "new", "schema": TEXT, "required": required}]


@cache
def today(name):
    return json.dumps(PROMISES[name]())


def breaks_after(place, value):
    name, *steps, last = place
    changed = json.loads(today(name))
    holder = reduce(getitem, steps, changed)
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value(holder[last]) if callable(value) else value
    return list(COMPARISONS[name](json.loads(today(name)), changed))


@pytest.mark.parametrize(
    ("place", "value", "said"),
    [
        (CHANGES, GONE, "changes is gone"),
        ((*CHANGES, "parameters", 1), GONE, "query cursor is gone"),
        ((*CHANGES, "parameters"), parameter(required=True), "new is newly required"),
        ((*CHANGES, "parameters", 1, "schema", "type"), "string", "no longer integer"),
        ((*CHANGES, "parameters", 1, "schema", "default"), 1, "another default"),
        ((*CHANGES, "responses", "200"), GONE, "200 is gone"),
        (("openapi", "paths", "/api/v1/formats", "get", "security"), [{"A": []}], "credentials"),
        (field("FormState", "values"), GONE, "values is gone"),
        (field("NewRevision", "author"), GONE, "author is gone"),
        (field("FormState", "cursor"), TEXT, "cursor is no longer integer"),
        (field("FormState", "author"), {"anyOf": [TEXT, {"type": "null"}]}, "may now be null"),
        (field("FormState", "routes", "items"), {"type": "integer"}, "no longer string"),
        (field("Receipt", "outcome", "enum"), ["stored"], "lost the value 'set_aside'"),
        (field("NewIncident", "mode", "enum"), ["actual", "test"], "lost the value 'exercise'"),
        (field("NewTransmission", "text", "maxLength"), 10, "tighter maxLength"),
        (field("NewTransmission", "text", "enum"), ["a"], "newly takes only"),
        (schema("NewRevision", "required"), lambda old: [*old, "author"], "newly required"),
        (schema("Receipt", "required"), ["id"], "may now be left out"),
        (field("Values213", "message"), GONE, "Values213 message is gone"),
        (("codes", "213 26"), "subject: text", "213 26 was"),
        (("codes", "213 26"), GONE, "213 26 is gone"),
        (("codes", "position OSC"), "Safety Officer", "OSC was"),
        (("codes", "refusal stranger"), 403, "stranger was 401"),
        (("commands", "join"), GONE, "join is gone"),
        (("commands", "split", "--spare"), GONE, "--spare is gone"),
        (("commands", "split", "--spare", "default"), 1, "default was 0"),
        (("commands", "split", "--new"), FLAG | {"required": True}, "newly required"),
        (("commands", "convert", "--to", "choices"), ["json"], "lost the value 'des'"),
        (("functions", "forms.des.decode"), GONE, "decode is gone"),
    ],
)
def test_a_breaking_change_is_named(place, value, said):
    assert any(said in each for each in breaks_after(place, value))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("openapi", "paths", "/api/v1/new"), {"get": {"responses": {}}}),
        ((*CHANGES, "parameters"), parameter(required=False)),
        ((*CHANGES, "description"), "Other words."),
        (field("FormState", "new"), TEXT),
        (field("NewRevision", "new"), TEXT),
        (field("NewTransmission", "text"), {"anyOf": [TEXT, {"type": "null"}]}),
        (field("NewIncident", "mode", "enum"), lambda old: [*old, "new"]),
        (field("NewRevision", "number", "maximum"), 10**7),
        (("codes", "213 899"), "new: text"),
        (("commands", "split", "--new"), FLAG),
        (("commands", "convert", "--to", "choices"), lambda old: [*old, "new"]),
    ],
)
def test_an_addition_passes(place, value):
    assert breaks_after(place, value) == []


def test_a_function_may_only_gain_parameters_with_defaults():
    def promised(text: str, limit: int = 1) -> str: ...
    def added(text: str, limit: int = 1, *, new: int = 0) -> str: ...
    def required(text: str, limit: int = 1, *, new: int) -> str: ...
    def renamed(string: str, limit: int = 1) -> str: ...
    def moved(text: str, new: int = 0, limit: int = 1) -> str: ...
    def by_name(text: str, *, limit: int = 1) -> str: ...
    def retyped(text: bytes, limit: int = 1) -> str: ...
    def answering(text: str, limit: int = 1) -> bytes: ...

    def breaks(now):
        return list(in_calls({"f": parameters_of(promised)}, {"f": parameters_of(now)}))

    assert breaks(added) == []
    assert all(map(breaks, (required, renamed, moved, by_name, retyped, answering)))
