"""One worker at a time has a publication. A claim runs out, so a worker may die at any point."""

from datetime import timedelta
from typing import Any, Self
from uuid import uuid4

from django.db.models import Q, QuerySet
from django.utils import timezone

from icsweb.uicds.models import Publication

# No claim is this long, unless the clock has since been set back.
_IMPOSSIBLE = timedelta(hours=1)


class ClaimLostError(Exception):
    """Another worker has the publication now."""


def unclaimed() -> Q:
    now = timezone.now()
    return Q(claim=None) | Q(claimed_until__lt=now) | Q(claimed_until__gt=now + _IMPOSSIBLE)


class Claim:
    def __init__(self, publication: Publication) -> None:
        self.publication = publication

    @classmethod
    def take(cls, publication: Publication, among: QuerySet[Publication]) -> Self | None:
        token, until = uuid4(), timezone.now() + publication.core.patience
        # Of two workers, only one finds the row unclaimed.
        if not among.filter(unclaimed(), pk=publication.pk).update(
            claim=token, claimed_until=until
        ):
            return None
        taken = Publication.objects.filter(pk=publication.pk, claim=token).first()
        return cls(taken) if taken else None

    def keep(self) -> None:
        now, patience = timezone.now(), self.publication.core.patience
        until = self.publication.claimed_until
        if until is None or not patience * 0.9 < until - now <= patience:
            self.save(claimed_until=now + patience)

    def save(self, **fields: Any) -> None:
        publication = self.publication
        held = Publication.objects.filter(pk=publication.pk, claim=publication.claim)
        if not held.update(**fields):
            raise ClaimLostError
        for name, value in fields.items():
            setattr(publication, name, value)
