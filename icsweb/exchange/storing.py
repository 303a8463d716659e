"""A file is committed before anything reads it, so that no failure in reading can lose it."""

import hashlib

from forms import limits
from icsweb.errors import Refusal, RefusedError
from icsweb.exchange.models import Outcome, ReceivedFile
from icsweb.exchange.results import Result
from icsweb.incidents.models import Incident
from icsweb.incidents.schemas import storable


def store_file(content: bytes, name: str, by: str, incident: Incident | None) -> ReceivedFile:
    """The same file is stored once."""
    if len(content) > limits.FILE_BYTES:
        raise RefusedError(Refusal.UNREADABLE_FILE, "It is past the limit of 10 MB.")
    digest = hashlib.sha256(content).hexdigest()
    alike = (incident.received_files if incident else ReceivedFile.objects).filter(digest=digest)
    return alike.order_by("pk").first() or ReceivedFile.objects.create(
        incident=incident,
        brought_by=by[:200],
        name=storable(name)[:200],
        content=content,
        digest=digest,
    )


def note_result(file: ReceivedFile, result: Result) -> None:
    """A file that was taken keeps the account of that."""
    if file.outcome in (Outcome.STORED, Outcome.REFUSED):
        file.outcome, file.notes, file.answer = (
            result.outcome,
            storable(result.notes),
            result.answer,
        )
        file.incident = result.incident or file.incident
        file.save(update_fields=["outcome", "notes", "answer", "incident"])
