"""How a publication stands, in the words that the admin and the dashboard both show."""

from datetime import datetime

from django.utils import timezone
from ninja import Field, Schema

from icsweb.uicds import pace
from icsweb.uicds.models import SOUND, Job, Publication, State


class Publishing(Schema):
    core: str
    state: State
    label: str
    reason: str
    is_sound: bool = Field(description="Nothing is wrong, though the reason may hold a remark.")
    is_retrying: bool = Field(description="A retry has been asked for, and has not yet ended.")
    in_step_at: datetime | None


def standing_of(publication: Publication) -> Publishing:
    state, reason, now = State(publication.state), publication.reason, timezone.now()
    jobs = publication.jobs.all()
    # With a cause, waiting is for the answer to a create.
    is_sound = state in SOUND and not publication.failures
    if is_sound and publication.is_archiving:
        state, reason = State.WAITING, "It is about to be archived."
    elif is_sound and publication.is_on and state in (State.OFF, State.ARCHIVED):
        state = State.WAITING
    elif not (publication.is_on or state == State.ARCHIVED or publication.is_archiving):
        state, reason, is_sound = State.OFF, "", True
    is_held = publication.claimed_until and publication.claimed_until > now
    overdue = jobs.filter(
        kind__in=[Job.Kind.UPDATE, Job.Kind.RETRY], created_at__lt=now - pace.LONGEST
    )
    if is_sound and publication.is_on and not is_held and overdue.exists():
        state, is_sound = State.WAITING, False
        reason = (
            "Changes are waiting, and no worker has taken them. Is the server's worker running?"
        )
    return Publishing(
        core=publication.core.name,
        state=state,
        label=state.label,
        reason=f"{reason} {publication.share_refusal}".strip(),
        is_sound=is_sound,
        is_retrying=jobs.filter(kind=Job.Kind.RETRY).exists(),
        in_step_at=publication.in_step_at,
    )
