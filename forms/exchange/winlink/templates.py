"""The forms of Winlink's Standard Forms 1.1.20 that are read and written."""

from dataclasses import dataclass, field, replace

from forms.exchange.winlink.boxes import Box, Logged, Pair, Period, Person, Place, Priority
from forms.values import Mode

BANNERS: dict[Mode, str] = {"exercise": "** THIS IS AN EXERCISE **", "test": "** THIS IS A TEST **"}
VOID_BANNER = "** VOID **"

# What a client adds to every form.
CLIENT = {
    **dict.fromkeys(("msgto", "msgcc", "msgsender", "msgsubject", "msgbody"), ""),
    **dict.fromkeys(("msgp2p", "msgisreply", "msgisforward", "msgisacknowledgement"), "False"),
    "msgseqnum": "0",
}


@dataclass(frozen=True)
class Table:
    key: str
    # How many rows the viewer shows. Each variable's name ends in its row's number.
    length: int
    boxes: tuple[Box, ...]


@dataclass(frozen=True)
class Template:
    form: str
    viewer: str
    version: str
    boxes: tuple[Box, ...]
    tables: tuple[Table, ...] = ()
    # The boxes that our form has no field for, with the label under which each is kept.
    spare: dict[str, str] = field(default_factory=dict)
    # Variables that say nothing more of the form, which the viewer still expects.
    others: tuple[str, ...] = ("txtstr",)
    title: str = "formtitle"
    reply_template: str = ""

    @property
    def attachment(self) -> str:
        return f"RMS_Express_Form_{self.viewer}.xml"


MESSAGE = Template(
    "213",
    "ICS213_Initial_Viewer",
    "ICS 213  v.43.8",
    (
        Box("inc_name", "incident_name"),
        Person("to_name", "to_name to_position"),
        Person("fm_name", "from_name from_position"),
        Box("subjectline", "subject"),
        Box("mdate", "date"),
        Box("mtime", "time"),
        Box("message", "message", None),
        Box("approved_name", "approved_by"),
        Box("approved_postitle", "approved_by_position"),
        Place("maplat maplon", "coordinates"),
    ),
    spare={
        "mgrs": "MGRS",
        "grid": "Grid square",
        "locationsource": "Location source",
        "showdr": "Disaster relief heading",
        "dr_num": "Disaster relief number",
        "priority2": "Priority",
    },
    others=("message2", "isexercise", "themsgsender", "txtstr"),
    reply_template="ICS213_SendReply.0",
)

REPLY_BOXES = (
    Box("reply", "reply", None),
    Box("rply_by", "replied_by", 30),
    Box("rply_position", "replied_by_position", 30),
    Box("rply_dtm", "replied_at", 21),
)

REPLY = replace(
    MESSAGE, viewer="ICS213_SendReply_Viewer", boxes=MESSAGE.boxes + REPLY_BOXES, reply_template=""
)

_REQUEST = Template(
    "213RR",
    "ICS213RR_Viewer",
    "ICS 213RR v. 14.6",
    (
        Box("incname", "incident_name", 50),
        Box("activitydatetime1", "prepared_at"),
        Box("reqnum", "number", 40),
        Box("delivery", "location", 140),
        Box("subs1", "substitutes"),
        Person("reqname", "prepared_by prepared_by_position", 50),
        Priority("priority", "priority"),
        Person("secapp", "approved_by approved_by_position", 50),
        Box("lognum", "order_number", 45),
        Box("supinfo", "supplier_contact", 105),
        Box("supname", "supplier", 45),
        Box("poc", "supplier_person", 40),
        Box("notes", "logistics_notes", 135),
        Box("authsig", "logistics_by", 45),
        Box("activitydatetime2", "logistics_at"),
        Box("orderby", "ordered_by", 50),
        Box("fincomm", "finance_comments"),
        Box("finrepname", "finance_by", 35),
        Box("activitydatetime3", "finance_at"),
    ),
    (
        Table(
            "items",
            8,
            (
                Box("qty", "quantity", 6),
                Box("kind", "kind", 8),
                Box("type", "type", 8),
                Box("item", "description", 60),
                Box("reqdatetime", "requested_at", 20),
                Box("estdatetime", "estimated_at", 20),
                Box("cost", "cost", 10),
            ),
        ),
    ),
)

_ACTIVITY_LOG = Template(
    "214",
    "ICS214_Viewer",
    "ICS 214 v 17.10",
    (
        Box("incident_name", "incident_name", 55),
        Period("datetimefrom datetimeto", "period", 22),
        Box("name", "name", 40),
        Box("ics_position", "position", 40),
        Person("preparedname", "prepared_by prepared_by_position", 35),
    ),
    (
        Table(
            "personnel",
            8,
            (
                Box("name", "name", 30),
                Box("ics_position", "position", 35),
                Box("home_agency", "home_base", 50),
            ),
        ),
        Table(
            "activities",
            24,
            (Logged("activitydatetime", "date time", 20), Box("activities", "activity", 100)),
        ),
    ),
    spare={"home_agency": "Home agency and unit", "page": "Page"},
)

_RADIO_PLAN = Template(
    "205",
    "ICS205 Radio Plan_Viewer",
    "ICS205- v 19.5",
    (
        Box("incident_name", "incident_name", 55),
        Box("activitydatetime2", "prepared_at"),
        Period("datefrom timefrom dateto timeto", "period", 12),
        Box("specialinstructions", "special_instructions", None),
        Person("preparedname", "prepared_by prepared_by_position", 35),
    ),
    (
        Table(
            "channels",
            10,
            (
                Pair("zonegrp ch", "zone", 3, " ch "),
                Box("function", "function", 20),
                Box("channelname", "channel", 20),
                Box("assignment", "assignment", 20),
                Pair("rx nwmode", "rx_frequency", 9, second="[NWnw]"),
                Box("rxtone", "rx_tone", 6),
                Pair("tx tnwmode", "tx_frequency", 9, second="[NWnw]"),
                Box("txtone", "tx_tone", 6),
                Box("mode", "mode", 1),
                Box("remarks", "remarks", 45),
            ),
        ),
    ),
    spare={"activitydatetime1": "Approved at", "iap_page": "IAP page"},
)

COMMUNICATIONS_LOG = Template(
    "309",
    "Form-309_Viewer",
    "Form 309 v13.12",
    (
        Box("task", "incident_number", 7),
        Box("taskname", "incident_name", 50),
        Box("activitydatetime1", "prepared_at", 18),
        Box("opper", "period_number", 15),
        Box("opname", "operator", 35),
        Box("operid", "call_sign", 13),
    ),
    (
        Table(
            "messages",
            30,
            (
                Logged("time", "date time", 23),
                Box("from", "from_station", 13),
                Box("to", "to_station", 13),
                Box("sub", "message", 90),
            ),
        ),
    ),
    spare={"page": "Page"},
    title="title",
)

TEMPLATES = (MESSAGE, REPLY, _REQUEST, _ACTIVITY_LOG, _RADIO_PLAN, COMMUNICATIONS_LOG)
