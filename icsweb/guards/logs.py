"""Keeps secrets out of logged addresses. Kannel can only give its own in the query."""

import logging
import re

_SECRET_PARTS = re.compile(
    r"""
    (?<=\?) [^\s"'=?]+ = [^\s"']*        # a query
    | (?<=://) [^\s/"']+ (?=@)          # a user name and password
    | (?<=secret=) [^\s"']+             # a query that lost its question mark
    | (?:(?<=\#/join/)|(?<=%23/join/)) [^\s"']+  # a join link whose # was escaped on the way
    """,
    re.VERBOSE,
)


def without_secrets(text: str) -> str:
    return _SECRET_PARTS.sub("[hidden]", text)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


def hide_in_arguments(record: logging.LogRecord) -> bool:
    """For a server's access log, which has a formatter of its own."""
    if isinstance(record.args, tuple):
        record.args = tuple(
            without_secrets(each) if isinstance(each, str) else each for each in record.args
        )
    return True
