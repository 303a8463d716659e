"""Which of flmsg's boxes holds which field, form by form."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from forms.catalogue import Field, catalogue
from forms.catalogue.definition import by_key

# Said in a box, and not kept on the form.
PAGE, CONTINUED, ORIGIN = "page", "continued", "reference"
# Of an actual form. flmsg ignores it, and drops it on saving.
MODE_TAG = "icsweb_mode"
STATION_TAGS = {"hdr_ed": "Edited", "hdr_fm": "Sent"}

Place = tuple[int, ...]


@dataclass(frozen=True)
class Box:
    tag: str
    key: str
    # Fields that flmsg has no box for, by key. Each follows the text as `[Label: value]`.
    asides: Mapping[str, str] = field(default_factory=dict)

    @property
    def tags(self) -> tuple[str, ...]:
        return (self.tag,)


@dataclass(frozen=True)
class When:
    """A date and time, in one box or two, from one field or two, or from one end of the period."""

    tags: tuple[str, ...]
    keys: tuple[str, ...] = ("date", "time")
    end: str = ""


@dataclass(frozen=True)
class Table:
    key: str
    # The rows that one file is given.
    limit: int
    parts: "tuple[Box | When | Table, ...]"
    tag: Callable[[str, Place], str] = lambda name, place: f"{name}[{place[-1]}]"
    # Rows past the limit that flmsg saves and does not print.
    unprinted: int = 0
    # It takes only the rows whose tick of this key is so.
    only: tuple[str, bool] | None = None


Part = Box | When | Table


@dataclass(frozen=True)
class Layout:
    form: str
    # The first is the incident's name.
    parts: tuple[Part, ...]
    suffix: str = ""
    # Boxes that the form has no field for, with their labels.
    spare: Mapping[str, str] = field(default_factory=dict)
    # Boxes besides the first that say if it is an exercise.
    marked: tuple[str, ...] = ()

    @property
    def marker(self) -> str:
        return f"ics{self.form.lower()}"

    @property
    def name_tag(self) -> str:
        assert isinstance(self.parts[0], Box)
        return self.parts[0].tag

    @cached_property
    def fields(self) -> dict[str, Field]:
        return by_key(catalogue()[self.form].fields)

    @cached_property
    def placed(self) -> dict[str, Box | When]:
        return dict(_placed(self.parts, None, ()))

    @cached_property
    def tags(self) -> frozenset[str]:
        """All that flmsg looks for, in a file or in the page that it prints."""
        return frozenset({*self.placed, *self.spare, *STATION_TAGS, "TITLE"})


def tag_of(name: str, table: Table | None, place: Place) -> str:
    return table.tag(name, place) if table else name


def _placed(
    parts: tuple[Part, ...], table: Table | None, place: Place
) -> Iterator[tuple[str, Box | When]]:
    for part in parts:
        if isinstance(part, Table):
            for index in range(part.limit + part.unprinted):
                yield from _placed(part.parts, part, (*place, index))
        else:
            yield from ((tag_of(name, table, place), part) for name in part.tags)


def _boxes(**keys: str) -> tuple[Box, ...]:
    return tuple(Box(tag, key) for tag, key in keys.items())


def _alike(keys: str) -> tuple[Box, ...]:
    return tuple(Box(key, key) for key in keys.split())


def _name(tag: str = "inc", **asides: str) -> Box:
    return Box(tag, "incident_name", {**asides, "void": "VOID", ORIGIN: "Ref", PAGE: "Page"})


def _preparer(tag: str = "pre", **asides: str) -> Box:
    return Box(tag, "prepared_by", {"prepared_by_position": "Position", **asides})


def _one_digit(name: str, place: Place) -> str:
    return f"{name}{place[-1]}"


_PLACE = {"coordinates": "Coordinates"}
_PREPARED = (When(("dat", "tim")), Box("opp", "period"))
_PERIOD = (When(("dfm", "tfm"), ("period",), "from"), When(("dto", "tto"), ("period",), "to"))
_AMBULANCE = {"travel": "Air or ground", "service_level": "Level"}

_203 = Layout(
    "203",
    (
        _name(),
        *_PREPARED,
        Box(
            "icc",
            "incident_commander",
            {"commander_agency": "Agency", "unified_commanders": "Unified with"},
        ),
        *_boxes(icd="deputy_commander", ics="safety_officer"),
        *_boxes(ici="information_officer", icl="liaison_officer"),
        Table("representatives", 7, _boxes(agency="agency", agency_name="name")),
        *_alike("planning_chief planning_deputy resources_unit situation_unit"),
        *_alike("documentation_unit demobilization_unit"),
        Table("specialists", 3, (Box("tech_spc", "name", {"specialty": "Specialty"}),)),
        *_alike("logistics_chief logistics_deputy support_director supply_unit facilities_unit"),
        *_alike("service_director communications_unit medical_unit food_unit"),
        *_boxes(ground_support="ground_support_unit", ops_chief="operations_chief"),
        Box("ops_deputy", "operations_deputy", {"staging_manager": "Staging Area Manager"}),
        Table(
            "branches",
            3,
            (
                Box("director", "director", {"branch": "Branch", CONTINUED: "Continued"}),
                Box("deputy", "deputy"),
                Table(
                    "divisions",
                    4,
                    _boxes(div="division", grp="supervisor"),
                    lambda name, place: f"b{place[0] + 1}_{name}[{place[1]}]",
                    unprinted=1,
                ),
            ),
            lambda name, place: f"b{place[0] + 1}_{name}",
        ),
        *_boxes(air_ops_br_dir="air_director", air_tactical_group_sup="air_tactical"),
        Box("air_support_group_sup", "air_support"),
        *_alike("finance_chief finance_deputy time_unit procurement_unit claims_unit cost_unit"),
        _preparer(**_PLACE),
    ),
    spare={
        "helicopter_coordinator": "Helicopter Coordinator",
        "air_tanker_fixed_wing": "Air Tanker and Fixed Wing Coordinator",
    },
)

_205 = Layout(
    "205",
    (
        _name("nam"),
        When(("dt1",), ("prepared_at",)),
        When(("dt2",), ("period",), "from"),
        When(("dt3",), ("period",), "to"),
        Table(
            "channels",
            20,
            (
                *_boxes(func="function", chan="channel", asgn="assignment", mode="mode"),
                *_boxes(rxfq="rx_frequency", rxtn="rx_tone", txfq="tx_frequency", txtn="tx_tone"),
                Box(
                    "rmrk",
                    "remarks",
                    {
                        "system": "System",
                        "zone": "Zone",
                        "special_instructions": "Special instructions",
                    },
                ),
            ),
            lambda name, place: f"{name}{place[0]:02}",
        ),
        _preparer("prp"),
    ),
    spare={"cnty": "County", "stat": "State", "lat": "Latitude", "lon": "Longitude (west is +)"},
)

_205A = Layout(
    "205A",
    (
        _name(is_sensitive="Sensitive, not for public release"),
        *_PERIOD,
        Table("contacts", 32, _boxes(asg="position", nam="name", inf="contact")),
        Box("pre", "prepared_by", _PLACE),
        Box("pos", "prepared_by_position"),
        When(("dtm",), ("prepared_at",)),
    ),
    suffix=".25A",
)

_206 = Layout(
    "206",
    (
        _name("nam"),
        *_PREPARED,
        Table(
            "aid_stations",
            5,
            (
                *_boxes(msta="name", mpar="has_paramedics"),
                Box("mloc", "location", {"contact": "Contact"}),
            ),
            _one_digit,
        ),
        Table(
            "ambulances",
            5,
            (
                Box("tname", "name", _AMBULANCE),
                *_boxes(taddr="location", tphon="contact", tpara="has_paramedics"),
            ),
            _one_digit,
            only=("is_at_incident", False),
        ),
        Table(
            "ambulances",
            5,
            (
                Box("aname", "name", _AMBULANCE),
                Box("aloca", "location", {"contact": "Contact"}),
                Box("apara", "has_paramedics"),
            ),
            _one_digit,
            only=("is_at_incident", True),
        ),
        Table(
            "hospitals",
            5,
            (
                *_boxes(hname="name", hphon="contact", hatim="air_minutes", hgtim="ground_minutes"),
                Box("haddr", "address", {"helipad_coordinates": "Helipad"}),
                *_boxes(hheli="has_helipad", hburn="has_burn_centre"),
            ),
            _one_digit,
        ),
        Box("proc", "procedures"),
        _preparer("prep", **_PLACE),
        Box("rvwr", "approved_by", {"approved_by_position": "Position", "approved_at": "Approved"}),
    ),
)

_213 = Layout(
    "213",
    (
        _name(),
        *_boxes(to="to_name", p1="to_position", fm="from_name", p2="from_position", sb="subject"),
        When(("d1", "t1")),
        Box("mg", "message", _PLACE),
        *_boxes(s1="approved_by", p3="approved_by_position"),
        *_boxes(rp="reply", s2="replied_by", p4="replied_by_position"),
        When(("d2", "t2"), ("replied_at",)),
    ),
    # The subject is what an operator reads out and logs.
    marked=("sb",),
)

_214 = Layout(
    "214",
    (
        _name(),
        *_PREPARED,
        *_boxes(und="name", unl="position"),
        Table("personnel", 16, _boxes(nam="name", pos="position", hom="home_base")),
        Table("activities", 16, (When(("at",)), Box("ev", "activity"))),
        _preparer(prepared_at="Prepared", **_PLACE),
    ),
)

_216 = Layout(
    "216",
    (
        _name(),
        *_PREPARED,
        *_boxes(br="branch", agc="agency", tfr="tactical_frequency"),
        Table(
            "divisions",
            4,
            (
                Box("div", "division", {CONTINUED: "Continued"}),
                Box("agy", "agency"),
                Table(
                    "units",
                    9,
                    (
                        Box("ag", "agency"),
                        Box("id", "resource", {"sector": "Sector"}),
                        Box("rr", "requirements", {"radios": "Radios"}),
                    ),
                    lambda name, place: f"{name}[{9 * place[0] + place[1]}]",
                ),
            ),
        ),
        _preparer(**_PLACE),
    ),
)

_309 = Layout(
    "309",
    (
        _name(incident_number="Number", period_number="Period"),
        *_PERIOD,
        When(("dtm",), ("prepared_at",)),
        Box("net", "net"),
        Box("opr", "operator", {"call_sign": "Call sign", "agency": "Agency"}),
        Table(
            "messages",
            34,
            (
                When(("tm",)),
                Box("fm", "from_station", {"from_number": "Msg #"}),
                Box("to", "to_station", {"to_number": "Msg #"}),
                Box("msg", "message"),
            ),
        ),
        _preparer(**_PLACE),
    ),
)

LAYOUTS = {each.form: each for each in (_203, _205, _205A, _206, _213, _214, _216, _309)}
