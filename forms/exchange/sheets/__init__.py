"""Spreadsheets of a form's rows."""

from forms.exchange.format import Format

FORMATS: tuple[Format, ...] = ()
