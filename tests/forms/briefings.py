"""An exercise's 201, as a message of another system and as a form of ours."""

import base64
import hashlib

from lxml import etree

from forms.exchange.ics201 import SCHEMA
from forms.exchange.ics201.message import EXTENSION

JPEG = b"\xff\xd8\xff\xe0 a photo"
OTHER_JPEG = b"\xff\xd8\xff\xe0 a map under the sketch"
PNG = b"\x89PNG\r\n\x1a\n a map"
PHOTO, BACKDROP = (f"00000000-0000-4000-8000-00000000000{n}" for n in (1, 2))
FILES = {PHOTO: JPEG, BACKDROP: OTHER_JPEG}

RESOURCES = [
    ("1 engine", "E-3", "2026-05-24T17:30:00-07:00", "true", "Division A"),
    ("2 boats", "B-1", "2026-05-27T06:00:45-07:00", "false", "Staging"),
]
CHART = [
    ("Commander One", "Incident Commander", ""),
    ("Chief Two", "Operations Section Chief", "Commander One"),
    ("Leader Three", "Boat Group", "Chief Two"),
    ("Observer Four", "", ""),
]
RESOURCE_NAMES = ("resourceDesc", "resourceID", "resourceETA", "resourceOnScene", "assignedLoc")
CHART_NAMES = ("orgChartName", "orgChartPos", "orgChartReportsTo")

OURS = {
    "incident_name": "Cedar Creek <Flood> & Slide",
    "incident_number": "EX-7",
    "date": "2026-05-24",
    "time": "23:10",
    "sketch": {"height": 500, "strokes": [{"path": "M1 2L30 40", "ink": "red"}], "photo": BACKDROP},
    "situation": "Water over the dike.\nÉvacuation en cours.",
    "prepared_by": "Commander One",
    "prepared_by_position": "IC",
    "prepared_at": "2026-05-24T23:40",
    "prepared_signature": {"path": "M1 1L9 9", "of": "abc"},
    "objectives": "Keep people out of the water.",
    "actions": [
        {"time": "23:00", "action": "Road closed"},
        {"time": "06:00", "date": "2026-05-25", "action": "Survey"},
    ],
    "incident_commander": "Commander One",
    "commander_agency": "Fire",
    "operations_chief": "Chief Two",
    "organization": [
        {"position": "IC", "name": "Deputy Five", "agency": "Police", "is_deputy": True},
        {"position": "Boat Group", "name": "Leader Three", "reports_to": "OSC"},
    ],
    "resources": [
        {"kind": "Engine", "resource": "E-3", "eta": "22:50", "is_on_scene": True},
        {"kind": "Boat", "ordered_at": "2026-05-24T23:05", "eta": "01:00", "assignment": "Ramp"},
    ],
    "location": "Cedar Creek",
    "coordinates": {"lat": -0.5, "lon": 0.25},
    "photos": [{"photo": PHOTO, "caption": "The breach"}],
}


def tags(names, texts):
    return "".join(f"<{n}>{text}</{n}>" for n, text in zip(names, texts, strict=True) if text)


def enclosed(content, media_type, size=None, digest=None):
    uri = f"data:{media_type};base64,{base64.b64encode(content).decode()}"
    texts = ("Overview", media_type, size or len(content), uri)
    digest = digest or hashlib.sha1(content).hexdigest()
    return f"<map>{tags(('mapDesc', 'mimeType', 'size', 'uri', 'digest'), (*texts, digest))}</map>"


def theirs(
    identifier="A",
    kind="Alert",
    references="",
    *,
    status="Exercise",
    sent="2026-05-24T16:50:07-07:00",
    summary="Hold the dike.",
    contact="Duty desk",
    resources=RESOURCES,
    chart=CHART,
    more="",
):
    """Every element of the dictionary. `references` are identifiers of the same sender."""
    named = " ".join(each if "/" in each else f"{each}/eoc.example" for each in references.split())
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<ics201>
<identifier>{identifier}</identifier><sender>eoc.example</sender><source>Console 2</source>
<sent>{sent}</sent><status>{status}</status><msgType>{kind}</msgType>
<note>Spring drill</note>{tags(["references"], [named])}
<info>
<incident>Cedar Creek Flood</incident><location>Rivière du Cèdre</location>
<prepared>2026-05-24T16:49:30-07:00</prepared><preparedBy>Commander One, IC</preparedBy>
<preparedAgency>Fire</preparedAgency><summary>{summary}</summary>
<language>en-CA</language><web>https://eoc.example/flood</web><contact>{contact}</contact>
<resources>{"".join(tags(RESOURCE_NAMES, each) for each in resources)}</resources>
<orgChart>{"".join(tags(CHART_NAMES, each) for each in chart)}</orgChart>
<geometry><polygon>49.10,-123.1 49.2,-123.1 49.2,-123.3 49.10,-123.1</polygon>
<circle>-0.5,0.25 2.0</circle><geocode>fips6=06003</geocode>
<altitude>100</altitude><ceiling>2500.5</ceiling></geometry>
<map><mapDesc>Street map</mapDesc><mimeType>image/png</mimeType><size>1234</size>
<uri>https://eoc.example/map.png</uri><digest>{"ab" * 20}</digest></map>{more}
</info>
</ics201>""".encode()


def elements(content):
    """The dictionary's, in order, each with its text."""
    found = (each for each in etree.fromstring(content).iter() if not len(each))
    return [
        (etree.QName(each).localname, each.text)
        for each in found
        if each.text and etree.QName(each).namespace != EXTENSION
    ]


def texts(content, name):
    return [text for each, text in elements(content) if each == name]


def valid(content):
    etree.XMLSchema(file=SCHEMA).assertValid(etree.fromstring(content))
    return content
