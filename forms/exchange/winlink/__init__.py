"""Winlink's form attachments."""

from forms.exchange.format import Format

FORMATS: tuple[Format, ...] = ()
