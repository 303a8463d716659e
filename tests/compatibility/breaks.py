"""What a later version breaks of an earlier one's promises. An addition breaks nothing."""

_FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


def in_data(old, new, place=""):
    """Objects may gain keys. All else stays."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            here = f"{place} {key}".strip()
            yield from in_data(value, new[key], here) if key in new else [f"{here} is gone"]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from in_data(*pair, f"{place} {index}")
    elif old != new or isinstance(old, bool) != isinstance(new, bool):
        yield f"{place} was {old!r}, and is {new!r}"


def in_calls(old, new):
    """Commands with their flags, or functions with their parameters."""
    for call, inputs in old.items():
        if call not in new:
            yield f"{call} is gone"
            continue
        for name, now in new[call].items():
            if now.get("required") and not inputs.get(name, {}).get("required"):
                yield f"{call} {name} is newly required"
        for name, was in inputs.items():
            now, here = new[call].get(name), f"{call} {name}"
            if now is None:
                yield f"{here} is gone"
                continue
            yield from _choices(was.get("choices"), now.get("choices"), here, is_input=True)
            free = {"required", "choices", *["default"] * bool(was.get("required"))}
            yield from in_data({key: was[key] for key in was.keys() - free}, now, here)


def _choices(old, new, place, *, is_input):
    if old is not None and new is not None:
        yield from (f"{place} has lost the value {each!r}" for each in old if each not in new)
    elif new is not None and is_input:
        yield f"{place} newly takes only {new}"


def in_openapi(old, new):
    schemas = _Schemas(old, new)
    for path, operations in old["paths"].items():
        for method, was in operations.items():
            place = f"{method.upper()} {path}"
            now = new["paths"].get(path, {}).get(method)
            yield from _operation(was, now, schemas, place) if now else [f"{place} is gone"]
    # No route names these, since a form's values may be anything.
    for name, was in old["components"]["schemas"].items():
        if name.startswith("Values"):
            now = new["components"]["schemas"].get(name)
            yield from schemas.compare(was, now, name, True) if now else [f"{name} is gone"]


def _operation(old, new, schemas, place):
    had, has = old.get("security") or [], new.get("security") or []
    if has and not (had and all(each in has for each in had)):
        yield f"{place} needs other credentials"
    yield from schemas.compare(_parameters(old), _parameters(new), place, True)
    was, now = old.get("requestBody", {}), new.get("requestBody", {})
    if now.get("required") and not was.get("required"):
        yield f"{place} body is newly required"
    yield from _content(was, now, schemas, f"{place} body", True)
    for status, was in old["responses"].items():
        now, here = new["responses"].get(status), f"{place} {status}"
        if now is None:
            yield f"{here} is gone"
            continue
        yield from _content(was, now, schemas, here, False)
        lost = was.get("headers", {}).keys() - now.get("headers", {}).keys()
        yield from (f"{here} {header} is gone" for header in lost)


def _parameters(operation):
    named = {f"{each['in']} {each['name']}": each for each in operation.get("parameters", [])}
    return {
        "properties": {name: each["schema"] for name, each in named.items()},
        "required": [name for name, each in named.items() if each.get("required")],
    }


def _content(old, new, schemas, place, is_input):
    for kind, was in old.get("content", {}).items():
        if now := new.get("content", {}).get(kind):
            yield from schemas.compare(was["schema"], now["schema"], place, is_input)
        else:
            yield f"{place} {kind} is gone"


class _Schemas:
    """An input may come to take more, and an answer may come to hold more."""

    def __init__(self, old, new):
        self._documents = old, new
        self._open = set()

    def compare(self, old, new, place, is_input):
        pair = id(old), id(new)
        if pair in self._open:
            return []
        self._open.add(pair)
        was, now = map(_alternatives, (old, new), self._documents)
        found = []
        for one in was:
            tries = [
                list(self._alike(one, other, place, is_input))
                for other in now
                if _kind(other) == _kind(one) or (is_input and not _kind(other))
            ]
            found += min(tries, key=len, default=[f"{place} is no longer {_kind(one) or 'free'}"])
        if not is_input and all(map(_kind, was)):
            gained = set(map(_kind, now)) - set(map(_kind, was))
            found += (f"{place} may now be {kind or 'anything'}" for kind in gained)
        self._open.remove(pair)
        return found

    def _alike(self, old, new, place, is_input):
        yield from _choices(_enum(old), _enum(new), place, is_input=is_input)
        had, has = set(old.get("required", [])), set(new.get("required", []))
        if is_input:
            yield from (f"{place} {name} is newly required" for name in has - had)
            yield from _narrowed(old, new, place)
        else:
            yield from (f"{place} {name} may now be left out" for name in had - has)
        for group in ("properties", "patternProperties"):
            for name, was in old.get(group, {}).items():
                now, here = new.get(group, {}).get(name), f"{place} {name}"
                gone = [f"{here} is gone"]
                yield from gone if now is None else self.compare(was, now, here, is_input)
        for key in ("items", "additionalProperties", "propertyNames"):
            was, now = (_schema(each.get(key)) for each in (old, new))
            if was or now:
                yield from self.compare(was, now, f"{place} {key}", is_input)


def _schema(given):
    return given if isinstance(given, dict) else {}


def _narrowed(old, new, place):
    for key, is_tighter in [
        *((key, lambda was, now: now > was) for key in _FLOORS),
        *((key, lambda was, now: now < was) for key in _CEILINGS),
        ("pattern", lambda was, now: now != was),
    ]:
        if key in new and (key not in old or is_tighter(old[key], new[key])):
            yield f"{place} has a tighter {key}"
    if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
        yield f"{place} newly refuses unknown fields"
    if "default" in old and old["default"] != new.get("default"):
        yield f"{place} has another default"


def _alternatives(schema, document):
    if "$ref" in schema:
        named = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
        return _alternatives(named, document)
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return [each for choice in choices for each in _alternatives(choice, document)]
    return [schema]


def _kind(schema):
    return " ".join(schema[key] for key in ("type", "format") if key in schema)


def _enum(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum")


COMPARISONS = {"openapi": in_openapi, "codes": in_data, "commands": in_calls, "functions": in_calls}
