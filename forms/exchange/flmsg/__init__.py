"""flmsg's files, bare or wrapped."""

from forms.exchange.format import Format

FORMATS: tuple[Format, ...] = ()
