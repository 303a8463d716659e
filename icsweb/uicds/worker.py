"""Works off the outbox. Any number of processes may; none holds a transaction while it waits."""

import logging
from contextlib import suppress
from datetime import datetime

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from icsweb.guards.logs import without_quotations
from icsweb.uicds import pace
from icsweb.uicds.claims import Claim, ClaimLostError, unclaimed
from icsweb.uicds.client import Client
from icsweb.uicds.models import SOUND, Job, Publication, State
from icsweb.uicds.publisher import Publisher
from icsweb.uicds.troubles import TroubleError
from icsweb.uicds.wanted import wanted_of

logger = logging.getLogger(__name__)

# A turn takes no more jobs than a query can name.
_MOST_JOBS = 10_000


def due() -> QuerySet[Publication]:
    now, jobs = timezone.now(), Job.objects.filter(publication=OuterRef("pk"))
    # A time too far ahead means that the clock has been set back since.
    gathered = jobs.filter(kind=Job.Kind.UPDATE).exclude(
        created_at__range=(now - pace.PAUSE, now + pace.PAUSE)
    )
    return Publication.objects.filter(
        Exists(jobs.filter(kind=Job.Kind.RETRY))
        | Q(Exists(gathered), failures=0)
        | Q(due_at__lte=now)
        | Q(due_at__gt=now + 2 * pace.LONGEST)
    )


def work_off() -> None:
    silent = set()
    for publication in list(due().filter(unclaimed()).select_related("core").order_by("due_at")):
        # One time-out a round for each core, so that a dead one does not starve the others.
        if publication.core_id not in silent and (claim := Claim.take(publication, due())):
            with suppress(ClaimLostError):
                _take_turn(claim)
            if claim.publication.state == State.TIMED_OUT:
                silent.add(publication.core_id)


def _take_turn(claim: Claim) -> None:
    publication = claim.publication
    # Before the incident is read: a change that commits later keeps its job for the next turn.
    jobs = dict(publication.jobs.order_by("pk").values_list("pk", "kind")[:_MOST_JOBS])
    publication.refresh_from_db(fields=["is_on", "forms"])
    kinds = set(jobs.values())
    digest, trouble = "", None
    try:
        with Client(publication.core, claim.keep) as client:
            publisher = Publisher(claim, client, is_retry=Job.Kind.RETRY in kinds)
            try:
                outcome = _outcome(publisher, kinds)
            finally:
                digest = publisher.digest
    except TroubleError as error:
        trouble = error
    except ClaimLostError:
        raise
    except Exception:
        logger.exception("Publishing %s failed", publication.incident_id)
        trouble = TroubleError(State.FAILED, "Publishing failed here. The server's log says why.")
    if trouble:
        outcome = _after(trouble, publication, digest)
    waits = [Job.Kind.SHARE, Job.Kind.ARCHIVE, *([Job.Kind.ANEW] if trouble else [])]
    with transaction.atomic():
        Job.objects.filter(pk__in=[pk for pk, kind in jobs.items() if kind not in waits]).delete()
        if outcome.get("failures"):
            # However many changes pile up while the core is away, one job stands for them.
            publication.jobs.create()
        claim.save(**outcome, claim=None, claimed_until=None)


def _outcome(publisher: Publisher, kinds: set[str]) -> dict[str, object]:
    publication, now = publisher.publication, timezone.now()
    if Job.Kind.ARCHIVE in kinds:
        publisher.archive()
        return _settled(State.ARCHIVED, " ".join(publisher.notes))
    if not publication.is_on:
        return _settled(State.ARCHIVED if publication.state == State.ARCHIVED else State.OFF)
    if not publication.incident.merged_into_id:
        # What is missing is said without waiting for the core.
        is_same = wanted_of(publication).digest == publication.digest
        is_time = publication.due_at and not now < publication.due_at < now + 2 * pace.LONGEST
        is_sent = publication.state in (State.IN_STEP, State.CLOSED)
        if is_same and is_sent and not is_time and kinds <= {Job.Kind.UPDATE}:
            return {}
    state, now = publisher.publish(), timezone.now()
    is_watched = state == State.IN_STEP or publication.may_have_twin
    return {
        **_settled(state, " ".join(publisher.notes), now + pace.LONGEST if is_watched else None),
        "digest": publisher.digest,
        "in_step_at": now,
    }


def _settled(state: State, reason: str = "", due_at: datetime | None = None) -> dict[str, object]:
    return {"state": state, "reason": reason, "failures": 0, "due_at": due_at, "digest": ""}


def _after(trouble: TroubleError, publication: Publication, digest: str) -> dict[str, object]:
    now, failures = timezone.now(), publication.failures + 1
    if trouble.state not in (*SOUND, publication.state):
        # A validator quotes the value that it refuses. The admin shows the whole reason.
        reason = without_quotations(trouble.reason)
        logger.warning("%s on %s: %s", publication.incident_id, publication.core, reason)
    if trouble.state in (State.OFF, State.INCOMPLETE):
        # The core is not at fault, so the next change need not wait.
        return _settled(trouble.state, trouble.reason, now + pace.LONGEST)
    # A directory may lock an account that is tried again and again.
    wait = pace.LONGEST if trouble.state == State.UNAUTHORIZED else pace.back_off(failures)
    return {
        **_settled(trouble.state, trouble.reason, now + wait),
        "failures": failures,
        "digest": digest if trouble.state == State.PENDING else "",
    }
