"""A message's elements, as text, under the dictionary's names."""

import re
from dataclasses import asdict, dataclass, field

from forms.exchange.digests import digest_of
from forms.values import Mode

NAMESPACE = "urn:icsweb:ics201:1.0"
# For what the dictionary has no element for.
EXTENSION = "urn:icsweb:ics201:form:1.0"

HEADING = ("identifier", "sender", "source", "sent", "status", "msgType", "note", "references")
REQUIRED_HEADING = ("identifier", "sender", "sent", "status", "msgType")
INFO = (
    "incident",
    "location",
    "prepared",
    "preparedBy",
    "preparedAgency",
    "summary",
    "language",
    "web",
    "contact",
)
REQUIRED_INFO = ("incident", "location", "prepared", "preparedBy", "summary")
RESOURCE = ("resourceDesc", "resourceID", "resourceETA", "resourceOnScene", "assignedLoc")
PERSON = ("orgChartName", "orgChartPos", "orgChartReportsTo")
SHAPES = ("polygon", "circle", "geocode")
HEIGHTS = ("altitude", "ceiling")
MAP = ("mapDesc", "mimeType", "size", "uri", "digest")

MODES: dict[str, Mode] = {
    "Actual": "actual",
    "Exercise": "exercise",
    "Test": "test",
    "System": "test",
}
TYPES = ("Alert", "Update", "Cancel", "Ack", "Error")
ANSWERS = ("Ack", "Error")

# An empty element is left out.
Elements = dict[str, str]


@dataclass
class Info:
    # Those of INFO and HEIGHTS.
    texts: Elements = field(default_factory=dict)
    resources: list[Elements] = field(default_factory=list)
    chart: list[Elements] = field(default_factory=list)
    # One element each.
    shapes: list[Elements] = field(default_factory=list)
    maps: list[Elements] = field(default_factory=list)

    @property
    def digest(self) -> str:
        return digest_of(asdict(self))


@dataclass
class Message:
    heading: Elements
    info: Info | None = None
    # The JSON of what the sender's form holds beyond `info`, if the sender is icsweb.
    remainder: str = ""
    # Elements that are not in the dictionary, each as `path: text`.
    unplaced: list[str] = field(default_factory=list)

    @property
    def key(self) -> str:
        """How other messages reference it."""
        return f"{self.heading['identifier']}/{self.heading['sender']}"

    @property
    def kind(self) -> str:
        return self.heading["msgType"]

    @property
    def references(self) -> list[str]:
        # The dictionary itself writes "identifier/ sender", and its ancestor CAP uses commas.
        words = re.sub(r"(?<!\S)([^\s/]+/)\s+", r"\1", self.heading.get("references", "")).split()
        as_cap = re.compile(r"([^,]+),([^,]+),[0-9]{4}-[^,]+")
        return [f"{cap[2]}/{cap[1]}" if (cap := as_cap.fullmatch(w)) else w for w in words]

    @property
    def digest(self) -> str:
        """The same however it was laid out, encoded or namespaced."""
        return digest_of(
            [self.heading, (self.info or Info()).digest, self.remainder, self.unplaced]
        )
