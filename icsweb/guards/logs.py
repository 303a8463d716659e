"""Keeps form text and secrets out of the log.

An exception's message may quote what it failed on, and a database's quotes the row. So an
exception is logged by its class and code, and its traceback by its lines of source.
"""

import copy
import logging
import os
import re
import sqlite3
import traceback
from collections.abc import Iterator

from django.core.exceptions import ImproperlyConfigured

# Kannel can only give its secret in the query.
_SECRET_PARTS = re.compile(
    r"""
    (?<=\?) [^\s"'=?]+ = [^\s"']*        # a query
    | (?<=://) [^\s/"']+ (?=@)          # a user name and password
    | (?<=secret=) [^\s"']+             # a query that lost its question mark
    | (?:(?<=\#/join/)|(?<=%23/join/)) [^\s"']+  # a join link whose # was escaped on the way
    """,
    re.VERBOSE,
)
HIDDEN = "[hidden]"


def without_secrets(text: str) -> str:
    return _SECRET_PARTS.sub(HIDDEN, text)


def without_quotations(text: str) -> str:
    """From the first opening quote to the end, since a quotation may hold quotes, or be cut."""
    return re.sub(r"""(?s)(?<!\w)['"\u2018\u201c].*""", HIDDEN, text)


def _code_of(error: BaseException) -> str:
    if isinstance(error, sqlite3.Error):
        return getattr(error, "sqlite_errorname", "")
    if isinstance(error, OSError) and error.errno and error.errno > 0:
        return os.strerror(error.errno)
    if diagnosis := getattr(error, "diag", None):
        if diagnosis.sqlstate:
            names = (diagnosis.sqlstate, diagnosis.table_name, diagnosis.constraint_name)
            return " ".join(filter(None, names))
        # With no code it is about the connection, and no statement is in it.
        if any(each.__name__ == "OperationalError" for each in type(error).__mro__):
            return str(error).partition("\n")[0]
    return str(error) if isinstance(error, ImproperlyConfigured | ImportError) else ""


def _named(error: BaseException) -> str:
    kind, code = type(error), _code_of(error)
    name = f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")
    return f"{name} ({code})" if code else name


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def described(error: BaseException) -> str:
    return ", from ".join(map(_named, _chain(error)))


def _traceback(error: BaseException) -> str:
    parts = [
        "".join(traceback.format_tb(each.__traceback__)) + _named(each) for each in _chain(error)
    ]
    if isinstance(error, BaseExceptionGroup):
        parts += map(_traceback, error.exceptions)
    return "Traceback (most recent call last):\n" + "\nwhich came from:\n".join(parts)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        is_ours = str(record.name).startswith("icsweb.")

        def safe(value: object) -> object:
            if isinstance(value, BaseException):
                return described(value)
            return value if is_ours or isinstance(value, int | float) else HIDDEN

        record, error = copy.copy(record), record.exc_info and record.exc_info[1]
        record.exc_info = record.exc_text = None
        if isinstance(record.args, tuple):
            record.args = tuple(map(safe, record.args))
        elif record.args:
            record.args = {name: safe(value) for name, value in record.args.items()}
        if not isinstance(record.msg, str):
            record.msg = safe(record.msg)
        elif record.name.startswith("django.security.") and error:
            # Its message is the exception's.
            record.msg, error = "A request was refused", None
        elif record.name == "django.request":
            record.msg, record.args = "A request failed", ()
        elif not is_ours:
            # asyncio goes on to print the task, with its exception's message.
            record.msg = record.msg.partition("\n")[0] if not record.args else record.msg
        text = super().format(record)
        return without_secrets(f"{text}\n{_traceback(error)}" if error else text)


def hide_in_arguments(record: logging.LogRecord) -> bool:
    """For a server's access log, which has a formatter of its own."""
    if isinstance(record.args, tuple):
        record.args = tuple(
            without_secrets(each) if isinstance(each, str) else each for each in record.args
        )
    return True
