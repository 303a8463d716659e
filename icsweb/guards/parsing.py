"""A request's JSON, unless its shape would cost far more memory or stack than its size says."""

import json
import re
from typing import Any

from django.http import HttpRequest
from ninja.parser import Parser

# Nothing that a device writes comes near either. `{},` is 3 bytes as sent, and 72 once parsed.
MOST_VALUES = 1_000_000
DEEPEST = 100

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


class UnreadableJsonError(ValueError):
    pass


class BoundedParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        try:
            text = request.body.decode(json.detect_encoding(request.body), "surrogatepass")
            if _marks_in(text) > MOST_VALUES and _marks_in(_STRING.sub("", text)) > MOST_VALUES:
                raise UnreadableJsonError("It holds more than the limit of 1,000,000 values.")
            document = json.loads(text)
        except UnicodeDecodeError:
            raise UnreadableJsonError("It is not UTF-8.") from None
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise UnreadableJsonError(f"It is not JSON at {place}: {error.msg}.") from None
        except RecursionError:
            raise _too_deep() from None
        if _is_too_deep(document):
            raise _too_deep()
        return document


def _marks_in(text: str) -> int:
    return sum(map(text.count, ",[{"))


def _too_deep() -> UnreadableJsonError:
    return UnreadableJsonError(f"It is nested past the limit of {DEEPEST} deep.")


def _is_too_deep(document: object) -> bool:
    level: list[Any] = [[document]]
    for _ in range(DEEPEST + 1):
        level = [
            item
            for each in level
            for item in (each.values() if type(each) is dict else each)
            if type(item) in (dict, list)
        ]
        if not level:
            return False
    return True
