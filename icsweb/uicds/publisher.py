"""Brings a core's incident to what ours is: create, update, attach, share, close, archive.

Each step begins by looking at the core, so any of them can be cut off and run again.
"""

from collections.abc import Callable
from dataclasses import asdict
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from forms.exchange.uicds.merging import Sent, merge, outline_of
from forms.exchange.uicds.names import find_all, tag
from forms.exchange.uicds.replies import Product
from forms.exchange.xml import Element
from icsweb.uicds.attaching import attach, attached
from icsweb.uicds.claims import Claim
from icsweb.uicds.client import Client
from icsweb.uicds.finding import editions_on
from icsweb.uicds.models import Job, Publication, State
from icsweb.uicds.troubles import TroubleError
from icsweb.uicds.wanted import Wanted, wanted_of

_STALE_TRIES = 5
# How long after a repeated create the first may still turn up.
_TWIN_WATCH = timedelta(hours=1)


class Publisher:
    def __init__(self, claim: Claim, client: Client, *, is_retry: bool) -> None:
        self.claim, self.publication, self.client = claim, claim.publication, client
        self.is_retry = is_retry
        self.notes: list[str] = []
        self.digest = ""

    def publish(self) -> State:
        publication = self.publication
        product = self._locate()
        if product is None and publication.incident.merged_into_id and not publication.creating_at:
            self.notes.append("It was merged into another incident, and is not on the core.")
            return State.CLOSED
        is_over = bool(publication.identifier) and not (product and product.is_active)
        if is_over and self._begin_again():
            return self.publish()
        wanted = wanted_of(publication)
        self.digest = wanted.digest
        if is_over:
            return self._ended(product, wanted)
        if product is None:
            self._create(wanted)
        else:
            self._update(product, wanted.payload)
        if publication.is_closing and not wanted.is_closed:
            self.claim.save(is_closing=False)
        self._remove_twins()
        self._share()
        attach(self.client, self.claim, wanted, self._before_writing)
        if not wanted.is_closed:
            return State.IN_STEP
        self._before_writing()
        self.claim.save(is_closing=True)
        self.client.close(publication.group)
        # A core says Accepted even if it could not close the product.
        if (product := self.client.find(publication.identifier)) and product.is_active:
            raise TroubleError(State.FAULT, "The core accepted the closing, but still has it open.")
        return State.CLOSED

    def archive(self) -> None:
        publication = self.publication
        if publication.is_on and publication.incident.closed_at:
            try:
                self.publish()
            except TroubleError as trouble:
                final = (State.INCOMPLETE, State.ENDED, State.PENDING)
                if not (trouble.is_refusal or trouble.state in final):
                    raise
            self.notes.clear()
        if self._locate():
            self._remove_twins()
            self.client.close(publication.group)
            self.client.archive(publication.group)
        elif publication.identifier:
            # An archiving that stopped halfway leaves the group without its incident.
            self._if_allowed(self.client.close)
            self._if_allowed(self.client.archive)
            self.notes.append("The core no longer lists it.")
        else:
            self._await_create()
        with transaction.atomic():
            self._next_edition(is_on=False)
            publication.jobs.filter(kind__in=[Job.Kind.ARCHIVE, Job.Kind.SHARE]).delete()

    def _before_writing(self) -> None:
        publication = self.publication
        if not Publication.objects.filter(pk=publication.pk, is_on=True).exists():
            raise TroubleError(State.OFF, "")
        is_same = publication.digest == self.digest and not self.is_retry
        if publication.state == State.PENDING and is_same:
            raise TroubleError(State.PENDING, publication.reason)

    def _if_allowed(self, order: Callable[[str], None]) -> None:
        try:
            order(self.publication.group)
        except TroubleError as trouble:
            if not trouble.is_refusal:
                raise

    def _locate(self) -> Product | None:
        publication = self.publication
        product = self.client.find(publication.identifier) if publication.identifier else None
        if product and (product.is_active or publication.state == State.CLOSED):
            return product
        # The reply to a create was lost, or this database is older than what the core was sent.
        least = publication.edition + bool(publication.identifier)
        found = [each for each in editions_on(self.client, publication) if each[0] >= least]
        if not found:
            return product
        edition, product = max(found, key=lambda each: (each[1].is_active, each[0]))
        if edition != publication.edition:
            self._next_edition(edition=edition)
        self._link(product, may_have_twin=publication.may_have_twin or len(found) > 1)
        return product

    def _link(self, product: Product, **fields: object) -> None:
        if not product.group:
            raise TroubleError(State.UNREADABLE, "The core did not name the incident's group.")
        version = product.identification.version
        self.claim.save(
            identifier=product.identifier, group=product.group, version=version, **fields
        )

    def _next_edition(self, **fields: object) -> None:
        blank = dict.fromkeys(["identifier", "group", "version", "digest", "share_refusal"], "")
        self.claim.save(
            **{"edition": self.publication.edition + 1, **fields},
            **blank,
            sent={},
            sources={},
            shared_with=[],
            creating_at=None,
            is_closing=False,
            may_have_twin=False,
        )

    def _begin_again(self) -> bool:
        """Where we closed it and ours is open again, or an admin asks."""
        publication, incident = self.publication, self.publication.incident
        is_open = not (incident.closed_at or incident.merged_into_id)
        asked = publication.jobs.filter(kind=Job.Kind.ANEW)
        if not ((publication.is_closing and is_open) or asked.exists()):
            return False
        with transaction.atomic():
            asked.delete()
            for name in publication.shared_with:
                publication.jobs.create(kind=Job.Kind.SHARE, core_name=name)
            self._next_edition()
        return True

    def _ended(self, product: Product | None, wanted: Wanted) -> State:
        publication = self.publication
        if product is None or not wanted.is_closed:
            cause = (
                "The core no longer has the incident, or no longer shows it to this user."
                if product is None
                else f"It was closed on the core by {product.updated_by or 'someone else'}."
            )
            raise TroubleError(State.ENDED, f"{cause} An admin can publish it anew.")
        if publication.state != State.CLOSED:
            # Someone may have closed the one product, and left its group and forms open.
            self._if_allowed(self.client.close)
        self._remove_twins()
        there = {source for source, _ in attached(self.client, self.claim)}
        merged = merge(Sent(**publication.sent), wanted.payload, _payload(product))
        if merged.is_changed or set(wanted.forms) - there:
            self.notes.append("The core takes no changes once closed, and lacks the latest ones.")
        if publication.jobs.filter(kind=Job.Kind.SHARE).delete()[0]:
            self.claim.save(share_refusal="A closed incident cannot be shared.")
        return State.CLOSED

    def _await_create(self) -> None:
        publication = self.publication
        sent_at = publication.creating_at
        if sent_at and abs(timezone.now() - sent_at) < publication.core.patience:
            reason = "The request to create it went unanswered. The core may still be at it."
            raise TroubleError(State.WAITING, reason)

    def _create(self, wanted: Wanted) -> None:
        publication = self.publication
        self._before_writing()
        self._await_create()
        before = {"creating_at": publication.creating_at, "sent": publication.sent}
        self.claim.save(
            may_have_twin=publication.creating_at is not None,
            creating_at=timezone.now(),
            sent=asdict(Sent(**publication.sent).sending(wanted.payload)),
        )
        try:
            product = self.client.create(wanted.payload)
        except TroubleError as trouble:
            if trouble.did_nothing:
                self.claim.save(**before)
            elif trouble.is_refusal:
                # It may have been made before the fault, but the core is no longer at it.
                self.claim.save(creating_at=timezone.now() - publication.core.patience)
            raise
        self._link(product, sent=asdict(Sent(outline_of(wanted.payload))))

    def _update(self, product: Product, ours: Element) -> None:
        publication = self.publication
        for tries_left in reversed(range(_STALE_TRIES)):
            sent, theirs = Sent(**publication.sent), _payload(product)
            merged = merge(sent, ours, theirs)
            # An unanswered update may still be carried out, unless the version moves past it.
            is_racing = bool(sent.doubtful and sent.confirmed) and (
                publication.version == product.identification.version
            )
            if not (merged.is_changed or is_racing):
                break
            self._before_writing()
            self._link(product, sent=asdict(sent.sending(ours)))
            try:
                product = self.client.update(product.identification, merged.payload)
                break
            except TroubleError as trouble:
                if trouble.did_nothing:
                    self.claim.save(sent=asdict(sent))
                # Neither generation's refusal says reliably that the version was stale.
                current = self.client.find(product.identifier) if trouble.is_refusal else None
                if current is None or current.identification == product.identification:
                    raise
                if not (tries_left and current.is_active):
                    reason = "Someone else changed it on the core as our update was sent."
                    raise TroubleError(trouble.state, reason) from None
                product = current
        shared = [(each.text or "").strip() for each in find_all(theirs, "inc:SharedCoreName")]
        self.claim.save(
            version=product.identification.version,
            sent=asdict(Sent(outline_of(ours))),
            shared_with=list(filter(None, shared)),
        )
        if merged.overruled:
            named = ", ".join(merged.overruled)
            self.notes.append(f"Someone else's edit stands on the core in place of our {named}.")

    def _share(self) -> None:
        publication = self.publication
        for job in publication.jobs.filter(kind=Job.Kind.SHARE).order_by("pk"):
            self._before_writing()
            try:
                self.client.share(publication.group, job.core_name)
            except TroubleError as trouble:
                # A misspelled name must not hold up the incident.
                if not trouble.is_refusal:
                    raise
                self.claim.save(share_refusal=trouble.reason)
            else:
                names = list(dict.fromkeys([*publication.shared_with, job.core_name]))
                self.claim.save(share_refusal="", shared_with=names)
            job.delete()

    def _remove_twins(self) -> None:
        publication = self.publication
        if not publication.may_have_twin:
            return
        for edition, twin in list(editions_on(self.client, publication)):
            if edition != publication.edition:
                continue
            # Only its creation and our own closing have made a version of it.
            versions = "1" if twin.is_active else "2"
            is_untouched = twin.identification.version == versions and (
                twin.updated_by == twin.created_by
            )
            if is_untouched and len(self.client.associated(twin.group)) <= 1:
                self.client.close(twin.group)
                self.client.archive(twin.group)
            else:
                self.notes.append(
                    f"The core has a second copy, {twin.identifier}, which someone has added to."
                )
                return
        if not publication.creating_at or timezone.now() - publication.creating_at > _TWIN_WATCH:
            self.claim.save(may_have_twin=False)


def _payload(product: Product) -> Element:
    if product.payload is None or product.payload.tag != tag("inc:Incident"):
        raise TroubleError(State.UNREADABLE, "The core gave the incident without its content.")
    return product.payload
