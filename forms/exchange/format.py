from collections.abc import Callable
from dataclasses import dataclass

from forms.exchange.documents import Contents, Document, Options, Written


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    media_type: str
    # Whether a file's content is of this format, sound or not.
    recognises: Callable[[bytes], bool] | None = None
    read: Callable[[bytes, Options], Contents] | None = None
    # Several files, if the form is more than one can hold.
    write: Callable[[Document, Options], list[Written]] | None = None
    # Those that it can write. Empty for all.
    forms: tuple[str, ...] = ()

    def writes(self, form: str) -> bool:
        return self.write is not None and (not self.forms or form in self.forms)
