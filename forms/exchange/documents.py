"""What every format reads into and writes from."""

from dataclasses import dataclass, field
from datetime import tzinfo
from typing import NamedTuple

from forms.des import Copy
from forms.exchange.particulars import Particulars


class Page(NamedTuple):
    number: int
    total: int


@dataclass
class Document:
    """One form, out of a file or on its way into one."""

    copy: Copy
    # Photos and other enclosed files, by the id that the values give them.
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # Of the times on the form, where the file says.
    zone: tzinfo | None = None
    # Where the file says more of its incident than the form holds.
    particulars: Particulars | None = None
    # Its string failed its check.
    is_altered: bool = False
    # The station that sent it.
    author: str = ""
    # If set, the same for every file and page of this form, whatever else came with it.
    identity: str = ""
    # The reference of the form that icsweb wrote the file from, if it did.
    origin: str = ""
    # Set if its rows go on in other files.
    page: Page | None = None


@dataclass
class Contents:
    documents: list[Document] = field(default_factory=list)
    # Why parts of the file could not be read.
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Options:
    # The zone of the forms' times. Without it, a file's times stay as they are written.
    zone: tzinfo | None = None
    # Which form is meant, where a file holds several or does not say.
    form: str = ""
    # How a spreadsheet's ambiguous dates and numbers read: dmy, mdy or ymd, and point or comma.
    conventions: tuple[str, ...] = ()


@dataclass
class Written:
    name: str
    content: bytes
    warnings: list[str] = field(default_factory=list)


def file_name(copy: Copy, suffix: str) -> str:
    mode = "" if copy.mode in (None, "actual") else str(copy.mode).upper()
    return "-".join(filter(None, [mode, "ICS", copy.form, copy.reference])) + suffix
