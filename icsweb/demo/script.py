"""A way to write down an exercise's traffic. Every time is in minutes before its start."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Literal
from uuid import UUID, uuid5

from forms.des import Copy, encode
from forms.reference import reference_of
from forms.relay import channel_named, split
from forms.values import Values
from icsweb.records.cells import to_cells

NAME = "Cedar Creek Flood"

Way = Literal["sync", "paste", "sms"]

_NAMESPACE = UUID("c2b8e7a4-6f15-4d39-8a70-1e94d3b5f062")


@dataclass
class Delivery:
    """A revision by sync, or else texts: pasted together, or each an SMS."""

    arrives: int
    who: str
    way: Way
    revision: dict[str, Any] | None = None
    texts: list[str] = field(default_factory=list)


class Script:
    def __init__(self, start: datetime) -> None:
        self.start = start
        self._deliveries: list[Delivery] = []
        # The second period began on the hour, between three and four hours before the start.
        change = 180 + start.minute
        self.periods = [
            {"from": self.moment(begins), "to": self.moment(begins - 720)}
            for begins in (change + 720, change)
        ]

    @property
    def deliveries(self) -> list[Delivery]:
        return sorted(self._deliveries, key=lambda each: -each.arrives)

    def ago(self, minutes: int) -> datetime:
        return self.start - timedelta(minutes=minutes)

    def moment(self, minutes: int) -> str:
        return f"{self.ago(minutes):%Y-%m-%dT%H:%M}"

    def clock(self, minutes: int) -> Values:
        return dict(zip(("date", "time"), self.moment(minutes).split("T"), strict=True))

    def _new_id(self) -> UUID:
        return uuid5(_NAMESPACE, f"{self.start} {len(self._deliveries)}")

    def form(
        self,
        written: int,
        who: str,
        form: str,
        values: Values,
        *,
        way: Way = "sync",
        arrives: int | None = None,
        syncs: int | None = None,
    ) -> dict[str, Any]:
        """`syncs`: when its device comes in reach, if it went by radio or SMS first."""
        form_id, values = self._new_id(), _numbered({"incident_name": NAME, **values})
        revision = {
            "id": str(uuid5(form_id, "1")),
            "form_id": str(form_id),
            "form": form,
            "tag": "",
            "number": 1,
            "seen": {},
            "changes": to_cells(values),
            "author": who,
            "device_time": self.ago(written).isoformat(),
        }
        arrives = written if arrives is None else arrives
        if way == "sync":
            syncs = arrives
        else:
            string = encode(Copy(form, values, reference_of(form_id), mode="exercise")).string
            self.text(arrives, way, *([string] if way == "paste" else self.parts(string)[::-1]))
        if syncs is not None:
            self._deliveries.append(Delivery(syncs, who, "sync", revision))
        return revision

    def change(
        self, written: int, who: str, first: dict[str, Any], tag: str, changes: Values
    ) -> None:
        revision = {
            **first,
            "id": str(self._new_id()),
            "tag": tag,
            "number": 2,
            "seen": {"": 1} if tag else {},
            "changes": changes,
            "author": who,
            "device_time": self.ago(written).isoformat(),
        }
        self._deliveries.append(Delivery(written, who, "sync", revision))

    def parts(self, string: str) -> list[str]:
        return split(string, channel_named("sms"), readable=True)

    def text(self, arrives: int, way: Way, *texts: str) -> None:
        self._deliveries.append(Delivery(arrives, "Radio desk", way, texts=list(texts)))


def _numbered(values: Values) -> Values:
    return {
        key: [{"id": str(place), **_numbered(row)} for place, row in enumerate(value, 1)]
        if isinstance(value, list)
        else value
        for key, value in values.items()
        if value not in ("", None)
    }


def rows(columns: str, *cells: tuple[Any, ...]) -> list[Values]:
    return [dict(zip(columns.split(), row, strict=False)) for row in cells]


def at(lat: float, lon: float) -> Values:
    return {"lat": lat, "lon": lon}
