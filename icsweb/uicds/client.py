"""A core's incident, work product and IAP services. Every failure is a TroubleError."""

from collections.abc import Callable
from typing import Self

from forms.exchange.uicds import replies, requests
from forms.exchange.uicds.replies import Product
from forms.exchange.uicds.requests import IcsForm, Identification
from forms.exchange.xml import Element
from icsweb.uicds.models import Core, State
from icsweb.uicds.transport import Transport
from icsweb.uicds.troubles import TroubleError


class Client:
    def __init__(self, core: Core, progress: Callable[[], None] = lambda: None) -> None:
        self._transport = Transport(core, progress)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._transport.close()

    def create(self, payload: Element) -> Product:
        return self._publish(requests.create(payload), "the new incident")

    def create_from_cap(self, alert: Element) -> Product:
        """The core's own conversion, which loses much. Publishing builds the payload itself."""
        return self._publish(requests.create_from_cap(alert), "the alert")

    def update(self, product: Identification, payload: Element) -> Product:
        return self._publish(requests.update(product, payload), "the update")

    def attach(self, group: str, document: IcsForm) -> Product:
        return self._publish(requests.attach(group, document), document.file_name)

    def get(self, product: Identification) -> Product:
        return _only(self._transport.ask(requests.get(product)))

    def current_version(self, identifier: str) -> Product:
        return _only(self._transport.ask(requests.current_version(identifier)))

    def incidents(self) -> list[Product]:
        """Summaries, of closed ones too."""
        return replies.products_in(self._transport.ask(requests.incidents()))

    def closed_incidents(self) -> list[str]:
        """Their groups. A core faults if it has none, and may name only one of several."""
        try:
            named = replies.identifiers_in(self._transport.ask(requests.closed_incidents()))
        except TroubleError as trouble:
            if not trouble.is_refusal:
                raise
            named = []
        listed = (each.group for each in self.incidents() if not each.is_active)
        return list(dict.fromkeys([*named, *listed]))

    def associated(self, group: str) -> list[Product]:
        return replies.products_in(self._transport.ask(requests.associated(group)))

    def whole(self, summary: Product) -> Product:
        """With its payload."""
        is_incident = summary.identification.type == "Incident"
        request = requests.get if is_incident else requests.get_product
        return _only(self._transport.ask(request(summary.identification)))

    def find(self, identifier: str) -> Product | None:
        """An incident as it is now, or None if the core no longer lists it."""
        try:
            return self.current_version(identifier)
        except TroubleError as trouble:
            # Some cores lack that operation, and a fault does not say that the incident is gone.
            if not trouble.is_refusal:
                raise
        listed = (each for each in self.incidents() if each.identifier == identifier)
        return next(map(self.whole, listed), None)

    def share(self, group: str, core_name: str) -> None:
        self._order(requests.share(group, core_name), f"sharing with {core_name}")

    def close(self, group: str) -> None:
        self._order(requests.close(group), "the closing")

    def archive(self, group: str) -> None:
        self._order(requests.archive(group), "the archiving")

    def close_product(self, product: Identification) -> Product:
        return self._publish(requests.close_product(product), f"closing {product.identifier}")

    def archive_product(self, product: Identification) -> None:
        self._order(requests.archive_product(product), f"archiving {product.identifier}")

    def _publish(self, request: Element, what: str) -> Product:
        return _only(self._order(request, what))

    def _order(self, request: Element, what: str) -> Element:
        answer = self._transport.ask(request)
        status, quoted = replies.status_in(answer), self._transport.quoted
        if status and status.word == "Accepted":
            return answer
        if status and status.word == "Pending":
            raise TroubleError(
                State.PENDING,
                f"Another core owns the incident, and has yet to accept {what}. "
                f"The request's token is {quoted(status.act or 'not given')}",
            )
        if status and status.word == "Rejected":
            reason = f"The core rejected {what}: {quoted(status.message or 'no cause given')}"
            raise TroubleError(State.REJECTED, reason)
        raise TroubleError(State.UNREADABLE, f"The core did not say whether it accepted {what}.")


def _only(answer: Element) -> Product:
    for product in replies.products_in(answer):
        return product
    raise TroubleError(State.FAULT, "The core answered without the work product.")
