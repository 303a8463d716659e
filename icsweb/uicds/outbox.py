"""Into the outbox: an incident's changes, and what an admin asks for. Nothing here calls a core."""

import logging
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.db import transaction

from icsweb.incidents.models import Incident
from icsweb.uicds.models import SOUND, Core, Job, Publication, State

logger = logging.getLogger(__name__)


def note_change(incident: Incident, **_: Any) -> None:
    # A parent's payload describes its sub-incidents.
    _note([each for each in (incident.pk, incident.parent_id) if each])


def note_sub_incident(instance: Incident, created: bool, raw: bool, **_: Any) -> None:
    if created and instance.parent_id and not raw:
        _note([instance.parent_id])


def _note(incident_ids: list[UUID]) -> None:
    try:
        published = Publication.objects.filter(incident__in=incident_ids, is_on=True)
        if jobs := [Job(publication_id=pk) for pk in published.values_list("pk", flat=True)]:
            # The savepoint keeps a failure here from spoiling the caller's transaction.
            with transaction.atomic():
                Job.objects.bulk_create(jobs)
    except Exception:
        logger.exception("A change was not put in the outbox. The next comparison will find it")


@transaction.atomic
def save_publication(publication: Publication, fields: Sequence[str] | None = None) -> None:
    """Of one that exists, only the named fields: a worker may be writing the rest."""
    publication.save(update_fields=fields)
    retry(publication)


@transaction.atomic
def save_core(core: Core) -> None:
    core.save()
    for publication in core.publications.exclude(state__in=[*SOUND, State.PENDING]):
        retry(publication)


def retry(publication: Publication) -> None:
    publication.jobs.create(kind=Job.Kind.RETRY)


@transaction.atomic
def share(publication: Publication, core_name: str) -> None:
    publication.jobs.create(kind=Job.Kind.SHARE, core_name=core_name)
    retry(publication)


@transaction.atomic
def publish_anew(publication: Publication) -> None:
    """As another incident of the core's, when the one that was ours is closed or gone."""
    publication.jobs.create(kind=Job.Kind.ANEW)
    retry(publication)


@transaction.atomic
def archive(publication: Publication) -> None:
    """Deletes it on the core, and then turns publishing off."""
    publication.jobs.create(kind=Job.Kind.ARCHIVE)
    retry(publication)


@transaction.atomic
def call_off_archiving(publication: Publication) -> None:
    publication.jobs.filter(kind=Job.Kind.ARCHIVE).delete()
    retry(publication)
