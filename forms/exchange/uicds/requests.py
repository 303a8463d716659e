"""What a client asks of a core. Each function gives the child of the SOAP body."""

import base64
from copy import deepcopy
from dataclasses import astuple, dataclass
from datetime import datetime

from lxml import etree

from forms.exchange.errors import ExchangeError
from forms.exchange.times import timestamp
from forms.exchange.uicds.names import NAMESPACES, make, tag
from forms.exchange.xml import Element

IDENTIFICATION = ("Identifier", "Version", "Type", "Checksum", "State")

_SERVICES = {
    NAMESPACES["ims"]: "IncidentManagementService",
    NAMESPACES["wp"]: "WorkProductService",
    NAMESPACES["iap"]: "IAPService",
}


@dataclass(frozen=True)
class Identification:
    """One version of a work product. A core wants all five back as it gave them."""

    identifier: str
    version: str
    type: str
    checksum: str
    state: str


@dataclass(frozen=True)
class IcsForm:
    """A form's file, as the IAP service takes one."""

    form: str
    file_name: str
    description: str
    content: bytes
    source: str
    created_at: datetime
    changed_at: datetime
    effective: str = ""
    expires: str = ""


def envelope(request: Element) -> bytes:
    root = make("soap:Envelope", make("soap:Header"), make("soap:Body", deepcopy(request)))
    # Others' elements may name a prefix in an xsi:type, which a clean-up would not see.
    typed = root.xpath("//@*[local-name() = 'type']")
    assert isinstance(typed, list)
    kept = [str(each).partition(":")[0] for each in typed]
    etree.cleanup_namespaces(root, top_nsmap=NAMESPACES, keep_ns_prefixes=kept)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def service_of(request: Element) -> str:
    return _SERVICES[etree.QName(request).namespace or ""]


def _identified(product: Identification) -> Element:
    pairs = zip(IDENTIFICATION, astuple(product), strict=True)
    return make("str:WorkProductIdentification", *(make(f"base:{n}", text) for n, text in pairs))


def create(payload: Element) -> Element:
    return make("ims:CreateIncidentRequest", deepcopy(payload))


def create_from_cap(alert: Element) -> Element:
    if alert.tag != tag("cap:alert"):
        raise ExchangeError("A core takes only a CAP 1.1 alert.")
    return make("ims:CreateIncidentFromCapRequest", deepcopy(alert))


def update(product: Identification, payload: Element) -> Element:
    return make("ims:UpdateIncidentRequest", _identified(product), deepcopy(payload))


def get(product: Identification) -> Element:
    return make("ims:GetIncidentRequest", _identified(product))


def incidents() -> Element:
    return make("ims:GetIncidentListRequest")


def closed_incidents() -> Element:
    return make("ims:GetListOfClosedIncidentRequest", "true")


def share(group: str, core_name: str) -> Element:
    named = make("ims:IncidentID", group), make("ims:CoreName", core_name)
    return make("ims:ShareIncidentRequest", *named)


def close(group: str) -> Element:
    return make("ims:CloseIncidentRequest", make("ims:IncidentID", group))


def archive(group: str) -> Element:
    return make("ims:ArchiveIncidentRequest", make("ims:IncidentID", group))


def get_product(product: Identification) -> Element:
    return make("wp:GetProductRequest", _identified(product))


def current_version(identifier: str) -> Element:
    return make("wp:GetProductCurrentVersionRequest", make("base:Identifier", identifier))


def associated(group: str) -> Element:
    return make("wp:GetAssociatedWorkProductListRequest", make("base:Identifier", group))


def close_product(product: Identification) -> Element:
    return make("wp:CloseProductRequest", _identified(product))


def archive_product(product: Identification) -> Element:
    return make("wp:ArchiveProductRequest", _identified(product))


def attach(group: str, document: IcsForm) -> Element:
    parts = {
        # A core reads the group here, and ignores the request's own incidentId.
        "IncidentID": group,
        "ICSFormNumber": document.form,
        "DocumentFileName": document.file_name,
        "DocumentDescriptionText": document.description,
        "DocumentBinary": base64.b64encode(document.content).decode(),
        "DocumentSource": document.source,
        "DocumentCreationDate": timestamp(document.created_at),
        "DocumentLastModifiedDate": timestamp(document.changed_at),
        "DocumentEffectiveDate": document.effective or timestamp(document.changed_at),
        "DocumentExpirationDate": document.expires,
    }
    form = make("iap:ICSForm", *(make(f"form:{name}", text) for name, text in parts.items()))
    return make("iap:CreateICSFormRequest", make("iap:incidentId", group), form)
