"""The training text, cleaned and cut into what a form's fields would hold."""

import gzip
import json
import re
import tomllib
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from forms.des import grammar
from forms.relay.packing.message import LINE
from forms.relay.packing.spelling import PARAGRAPH

CREDIT = (
    "Counted from ICS-209-PLUS (St. Denis, Mietkiewicz, Short, Buckland and Balch 2020, CC BY 4.0),"
    " NOAA IncidentNews, InciWeb updates, Disaster Response Messages (Munro 2012, CC BY 4.0)"
    " and a model-written vocabulary."
)

VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
TOPICS = list(VOCABULARY)

# Status reports are the nearest to what forms say. Press updates are long and polished.
WEIGHTS = {
    "ics209_1999_2002": 1.5,
    "ics209_2006_2014_text": 1.0,
    "inciweb_updates": 0.45,
    "noaa_incidentnews": 0.3,
    "disaster_sms": 0.5,
}

_MASK = re.compile(r"(?:555-)?555-0100|name@example\.org|\bXxx\b|https?://\S+|[\ufffd¿]", re.I)
_LOST_COMMA = re.compile(r"(?<=[a-z)])  (?=[a-z0-9])")
_JOINED_FIELDS = re.compile(r"(?<=\.) ?\. +")


class Passage(NamedTuple):
    text: str
    topic: int
    source: str
    incident: str
    weight: float
    code: int = 0

    @property
    def fold(self) -> int:
        """From 0 to 19, and the same for all of an incident."""
        return zlib.crc32(self.incident.encode()) % 20


def read_corpus(folder: Path) -> Iterator[Passage]:
    for source, weight in WEIGHTS.items():
        named = set()
        with gzip.open(folder / f"{source}.jsonl.gz", "rt", encoding="utf-8") as lines:
            for number, record in enumerate(map(json.loads, lines)):
                # These messages are grouped only by disaster, and each has its own author.
                incident = f"sms {number // 4}" if source == "disaster_sms" else record["incident"]
                for text in _paragraphs(source, _MASK.sub("", record["text"])):
                    if text.strip():
                        yield Passage(_escaped(text.strip()), PARAGRAPH, source, incident, weight)
                if incident not in named:
                    named.add(incident)
                    for text, topic in _names(source, incident):
                        yield Passage(_escaped(text.strip()), topic, "names", incident, weight)


def read_vocabulary() -> Iterator[Passage]:
    for topic, section in enumerate(VOCABULARY.values()):
        for entry in re.split(r"\s*[|\n]\s*", section["entries"].strip()):
            # Twice, as if from two incidents, since what occurs once is not counted.
            for copy in range(2):
                yield Passage(entry, topic, "vocabulary", f"{copy} {entry}", section["weight"])


def _paragraphs(source: str, text: str) -> list[str]:
    if source == "ics209_2006_2014_text":
        return _JOINED_FIELDS.split(_LOST_COMMA.sub(", ", text))
    if source == "inciweb_updates":
        lines = text.split("\n")
        return ["\n".join(lines[start : start + 2]) for start in range(0, len(lines), 2)]
    return [text]


def _names(source: str, incident: str) -> list[tuple[str, int]]:
    name, number, place = (TOPICS.index(each) for each in ("incident", "number", "place"))
    if source == "ics209_2006_2014_text":
        return list(zip(incident.split("_", 2)[1:], (number, name), strict=False))
    first, _, rest = incident.partition(" ")
    if source == "ics209_1999_2002":
        return [(first, number), (rest.title(), name)]
    if source == "noaa_incidentnews":
        return list(zip(rest.split(";"), (LINE, place), strict=False))
    return [(rest, name)] if source == "inciweb_updates" else []


def _escaped(text: str) -> str:
    return grammar.write([grammar.Node(0, text)]).removeprefix("0~")
