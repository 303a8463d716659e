"""What a core answers. Nothing is validated: real replies break their own schema."""

from dataclasses import dataclass
from typing import NamedTuple

from forms.exchange.errors import ExchangeError
from forms.exchange.uicds.names import find, find_all, tag, text_at
from forms.exchange.uicds.requests import IDENTIFICATION, Identification
from forms.exchange.xml import Element, parse


@dataclass(frozen=True)
class Product:
    """A work product. In a list or a receipt it is a summary, without its payload."""

    identification: Identification
    # The incident's interest group, `IG-…`, by which it is closed, archived and attached to.
    group: str
    created: str
    created_by: str
    updated_by: str
    name: str
    kind: str
    description: str
    payload: Element | None

    @property
    def identifier(self) -> str:
        return self.identification.identifier

    @property
    def is_active(self) -> bool:
        return self.identification.state == "Active"


class Status(NamedTuple):
    # Accepted, Rejected or Pending.
    word: str
    message: str
    # The token of a pending request.
    act: str


def answer_in(content: bytes) -> Element:
    """The child of the SOAP body."""
    root = parse(content)
    answer = find(root, "soap:Body/*")
    if root.tag != tag("soap:Envelope") or answer is None:
        raise ExchangeError("The XML is not a SOAP message.")
    return answer


def fault_in(answer: Element) -> str | None:
    if answer.tag != tag("soap:Fault"):
        return None
    return text_at(answer, "{*}faultstring") or "no cause given"


def status_in(answer: Element) -> Status | None:
    status = find(answer, ".//str:WorkProductProcessingStatus")
    if status is not None:
        return Status(*(text_at(status, f"base:{name}") for name in ("Status", "Message", "ACT")))
    if shared := text_at(answer, "ims:IncidentShareSucessful"):
        word = "Accepted" if shared in ("true", "1") else "Rejected"
        return Status(word, text_at(answer, "ims:ErrorString"), "")
    return None


def products_in(answer: Element) -> list[Product]:
    products = map(_product, answer.iter(tag("str:WorkProduct")))
    return [product for product in products if product.identifier]


def identifiers_in(answer: Element) -> list[str]:
    return [(each.text or "").strip() for each in find_all(answer, "base:Identifier")]


def _product(element: Element) -> Product:
    identified = "ulex:PackageMetadata/str:WorkProductIdentification/base:"
    properties = "ulex:PackageMetadata/str:WorkProductProperties/base:"
    event = "ucore:Digest/ucore:Event/ucore:"
    what = find(element, f"{event}What")
    contents = find_all(element, "ulex:StructuredPayload/*")
    metadata = tag("ulex:StructuredPayloadMetadata")
    return Product(
        Identification(*(text_at(element, identified + name) for name in IDENTIFICATION)),
        group=text_at(element, f"{properties}AssociatedGroups/base:Identifier"),
        created=text_at(element, f"{properties}Created"),
        created_by=text_at(element, f"{properties}CreatedBy"),
        updated_by=text_at(element, f"{properties}LastUpdatedBy"),
        name=text_at(element, f"{event}Identifier[@ucore:code='ActivityName']"),
        kind="" if what is None else what.get(tag("ucore:code"), ""),
        description=text_at(element, f"{event}Descriptor"),
        payload=next((each for each in contents if each.tag != metadata), None),
    )
