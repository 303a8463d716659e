"""What a core does with each request, as the source of UICDS 1.2 and XchangeCore 2.0 reads.

It shares no code with the product, so that one mistake cannot be on both sides.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from datetime import UTC, datetime
from uuid import uuid4

from lxml import etree

NS = {
    "soap": "http://schemas.xmlsoap.org/soap/envelope/",
    "ims": "http://uicds.org/IncidentManagementService",
    "wp": "http://uicds.org/WorkProductService",
    "iap": "http://uicds.org/IAPService",
    "form": "http://uicds.org/ICSFormCommon",
    "inc": "http://uicds.org/incident",
    "str": "http://www.saic.com/precis/2009/06/structures",
    "base": "http://www.saic.com/precis/2009/06/base",
    "nc": "http://niem.gov/niem/niem-core/2.0",
    "s": "http://niem.gov/niem/structures/2.0",
    "ulex": "ulex:message:structure:1.0",
    "ucore": "http://ucore.gov/ucore/2.0",
    "cap": "urn:oasis:names:tc:emergency:cap:1.1",
}
HOST = "core.example.org"
NEIGHBOUR = "uicds@neighbour.example.org"
_IDENTIFICATION = ("Identifier", "Version", "Type", "Checksum", "State")


def qualified(name):
    prefix, local = name.split(":")
    return f"{{{NS[prefix]}}}{local}"


def node(name, *content, **attributes):
    made = etree.Element(qualified(name))
    for key, value in attributes.items():
        made.set(qualified(f"ucore:{key}"), value)
    for part in content:
        if isinstance(part, str):
            made.text = part
        else:
            made.append(deepcopy(part))
    return made


def text(element, path):
    return element.findtext(path, "", NS).strip()


def status(word, message="", act=""):
    details = [node("base:ACT", act)] * bool(act) + [node("base:Message", message)] * bool(message)
    return node("str:WorkProductProcessingStatus", node("base:Status", word), *details)


def publication(*content):
    return [node("wp:WorkProductPublicationResponse", *content)]


class FaultError(Exception):
    pass


@dataclass
class Product:
    type: str
    group: str
    payload: etree._Element
    created_by: str
    identifier: str = ""
    updated_by: str = ""
    version: int = 0
    state: str = "Active"
    checksum: str = ""
    created: datetime = field(default_factory=lambda: datetime.now(UTC))

    @property
    def identification(self):
        return self.identifier, str(self.version), self.type, self.checksum, self.state

    def revise(self, user):
        self.version, self.updated_by = self.version + 1, user
        size = len(etree.tostring(self.payload)) // 1024
        self.checksum = f"{datetime.now(UTC):%a %b %d %H:%M:%S UTC %Y}:{self.version}:{size}:1"

    def text(self, path):
        return text(self.payload, path)

    def texts(self, path):
        return [(each.text or "").strip() for each in self.payload.iterfind(path, NS)]

    def summary(self):
        parts = zip(_IDENTIFICATION, self.identification, strict=True)
        metadata = node(
            "ulex:PackageMetadata",
            node("ulex:DataItemID", self.identifier),
            node("str:WorkProductIdentification", *(node(f"base:{n}", v) for n, v in parts)),
            node(
                "str:WorkProductProperties",
                node("base:Created", self.created.isoformat(timespec="milliseconds")),
                node("base:CreatedBy", f"{self.created_by}@{HOST}"),
                node("base:LastUpdatedBy", f"{self.updated_by}@{HOST}"),
                node("base:AssociatedGroups", node("base:Identifier", self.group)),
            ),
        )
        kind = self.text("nc:ActivityCategoryText")
        event = node(
            "ucore:Event",
            node("ucore:Descriptor", self.text("nc:ActivityDescriptionText")),
            node("ucore:Identifier", self.text("nc:ActivityName"), code="ActivityName"),
            node("ucore:What", code=kind),
        )
        digest = node("ucore:Digest", *[event] * ("'" not in kind))
        return node("str:WorkProduct", metadata, *[digest] * (self.type == "Incident"))

    def whole(self):
        metadata = node("ulex:StructuredPayloadMetadata", node("ulex:CommunityURI", self.type))
        payload = node("ulex:StructuredPayload", metadata, self.payload)
        return node("str:WorkProduct", *self.summary(), payload)


class Services:
    def __init__(self, generation):
        self.is_new = generation == "2.0"
        self.products, self.creators = {}, {}
        # The groups that another core owns, and what waits for its verdict.
        self.foreign, self.pending = set(), []

    def answer(self, request, user):
        name = etree.QName(request)
        operation = OPERATIONS.get(name.localname.removesuffix("Request"))
        if operation is None:
            raise FaultError(f"No endpoint for {name.localname}")
        response = etree.Element(name.text.replace("Request", "Response"))
        response.extend(operation(self, request, user))
        return response

    def of_type(self, kind):
        return [each for each in self.products.values() if each.type == kind]

    def in_group(self, group):
        return [each for each in self.products.values() if each.group == group]

    def add(self, kind, group, payload, user):
        product = Product(kind, group, deepcopy(payload), user, f"{kind}-{uuid4()}")
        product.revise(user)
        self.products[product.identifier] = product
        return product

    def add_incident(self, payload, user):
        product = self.add("Incident", f"IG-{uuid4()}", payload, user)
        self.creators[product.group] = user
        self.store(product, payload, shared=[])
        return product

    def store(self, product, payload, shared):
        payload = product.payload = deepcopy(payload)
        payload.set(qualified("s:id"), product.identifier)
        first, *others = payload.findall("nc:ActivityIdentification", NS) or [None]
        restored = payload.xpath("inc:SharedCoreName | inc:OwningCore", namespaces=NS)
        for each in restored if first is None else [first, *restored]:
            payload.remove(each)
        group = node("nc:ActivityIdentification", node("nc:IdentificationID", product.group))
        payload.insert(len(others), group)
        end = len(payload) - len(payload.findall("inc:ExtendedMetadata", NS))
        payload[end:end] = [
            *(node("inc:SharedCoreName", name) for name in shared),
            node("inc:OwningCore", f"uicds@{HOST}"),
        ]

    def _named(self, request):
        """1.2 goes by the identifier. 2.0 indexes the rows that match all five fields."""
        path = "str:WorkProductIdentification/base:"
        given = tuple(text(request, path + name) for name in _IDENTIFICATION)
        product = self.products.get(given[0])
        if self.is_new and (product is None or product.identification != given):
            raise FaultError("Index: 0, Size: 0")
        return product, given

    def _pend(self, request):
        self.pending.append(deepcopy(request))
        return publication(status("Pending", act=f"ACT_-{datetime.now(UTC):%Y%m%d}-{uuid4()}"))

    def create(self, request, user):
        product = self.add_incident(request.find("inc:Incident", NS), user)
        return publication(status("Accepted"), product.summary())

    def create_from_cap(self, request, user):
        info = "cap:alert/cap:info/cap:"
        payload = node(
            "inc:Incident",
            node("nc:ActivityCategoryText", text(request, f"{info}category")),
            node("nc:ActivityDescriptionText", text(request, f"{info}description")),
            node("nc:ActivityName", text(request, f"{info}event")),
        )
        return publication(status("Accepted"), self.add_incident(payload, user).summary())

    def update(self, request, user):
        product, given = self._named(request)
        if product is None:
            return publication(status("Rejected", f"{given[0]} cannot be located"))
        if product.state != "Active":
            return publication(status("Rejected", f"{product.identifier} is inactive"))
        if (given[1], given[3]) != (str(product.version), product.checksum):
            message = f"Invalid version number and/or checksum. Current: {product.version}"
            return publication(status("Rejected", message))
        if product.group in self.foreign:
            return self._pend(request)
        self.store(product, request.find("inc:Incident", NS), product.texts("inc:SharedCoreName"))
        product.revise(user)
        return publication(status("Accepted"), product.summary())

    def get(self, request, user):
        product, _ = self._named(request)
        if product is None:
            raise FaultError("java.lang.NullPointerException")
        return [product.whole()]

    def current_version(self, request, user):
        if product := self.products.get(text(request, "base:Identifier")):
            return [product.whole()]
        raise FaultError("java.lang.NullPointerException")

    def incidents(self, request, user):
        return [node("wp:WorkProductList", *(each.summary() for each in self.of_type("Incident")))]

    def closed_incidents(self, request, user):
        closed = [each for each in self.of_type("Incident") if each.state != "Active"]
        if not closed:
            raise FaultError("java.lang.NullPointerException")
        # A core starts its response anew for each.
        return [node("base:Identifier", closed[-1].group)]

    def associated(self, request, user):
        products = self.in_group(text(request, "base:Identifier"))
        return [node("wp:WorkProductList", *(each.summary() for each in products))]

    def share(self, request, user):
        name, products = (
            text(request, "ims:CoreName"),
            self.in_group(text(request, "ims:IncidentID")),
        )
        if name != NEIGHBOUR or not products:
            cause = node("ims:ErrorString", f"Core {name} is not available")
            return [node("ims:IncidentShareSucessful", "false"), cause]
        if name not in (shared := products[0].texts("inc:SharedCoreName")):
            self.store(products[0], products[0].payload, [*shared, name])
            products[0].revise(user)
        return [node("ims:IncidentShareSucessful", "true")]

    def _refusal(self, group, user):
        if self.is_new and user not in (self.creators.get(group), "admin"):
            raise FaultError("Permission Denied")
        if group not in self.creators:
            return [status("Rejected", f"Incident {group} does not exist")]
        return [status("Rejected", "Another core owns it")] if group in self.foreign else None

    def close(self, request, user):
        group = text(request, "ims:IncidentID")
        if refusal := self._refusal(group, user):
            return refusal
        for product in self.in_group(group):
            if product.state == "Active":
                product.state = "Inactive"
                product.revise(user)
        return [status("Accepted")]

    def archive(self, request, user):
        group = text(request, "ims:IncidentID")
        if refusal := self._refusal(group, user):
            return refusal
        for product in self.in_group(group):
            if product.state == "Active":
                return [status("Rejected", f"{product.identifier} must be closed first")]
            del self.products[product.identifier]
        del self.creators[group]
        return [status("Accepted")]

    def close_product(self, request, user):
        product, given = self._named(request)
        if product is None:
            return publication(status("Rejected", f"{given[0]} cannot be located"))
        product.state = "Inactive"
        product.revise(user)
        return publication(status("Accepted"), product.summary())

    def archive_product(self, request, user):
        product, given = self._named(request)
        if product is None or product.state == "Active":
            if self.is_new:
                raise FaultError(f"{given[0]} cannot be archived")
            return [status("Rejected", f"{given[0]} cannot be archived")]
        del self.products[product.identifier]
        return [status("Accepted")]

    def attach(self, request, user):
        form = request.find("iap:ICSForm", NS)
        group = text(form, "form:IncidentID")
        if group in self.foreign:
            return self._pend(request)
        return publication(status("Accepted"), self.add("ICSForm", group, form, user).summary())


OPERATIONS = {
    "CreateIncident": Services.create,
    "CreateIncidentFromCap": Services.create_from_cap,
    "UpdateIncident": Services.update,
    "GetIncident": Services.get,
    "GetIncidentList": Services.incidents,
    "GetListOfClosedIncident": Services.closed_incidents,
    "ShareIncident": Services.share,
    "CloseIncident": Services.close,
    "ArchiveIncident": Services.archive,
    "GetProduct": Services.get,
    "GetProductCurrentVersion": Services.current_version,
    "GetAssociatedWorkProductList": Services.associated,
    "CloseProduct": Services.close_product,
    "ArchiveProduct": Services.archive_product,
    "CreateICSForm": Services.attach,
}
