"""The exercise's incident, and its script delivered there."""

from datetime import datetime
from uuid import UUID, uuid5

from django.db import transaction
from django.utils import timezone

from forms.area import read_shape
from icsweb import background
from icsweb.demo.plans import write_plans, write_summaries
from icsweb.demo.resources import write_resources
from icsweb.demo.script import NAME, Delivery, Script
from icsweb.demo.traffic import write_traffic
from icsweb.gateways.joining import join_what_is_whole
from icsweb.incidents.cursor import changing
from icsweb.incidents.joining import join
from icsweb.incidents.models import CODE_ROLES, Incident, JoinCode, Role
from icsweb.radio.desk import log_transmission
from icsweb.radio.schemas import NewTransmission
from icsweb.records.models import Route
from icsweb.sync.push import push
from icsweb.sync.schemas import Push

DEMO_ID = UUID("5e0d3c1a-7f3b-4c58-9d1e-0a6b2f4c8e71")

_AREA = (
    "49.147,-122.345 49.143,-122.31 49.151,-122.27 49.134,-122.262 49.12,-122.295 49.121,-122.34"
)
# Their devices are in reach of the command post's network, whether or not they have sent a form.
_AT_THE_POST = ("Command", "Operations", "Planning", "Logistics", "Staging", "Radio desk")


def script_from(start: datetime) -> Script:
    script = Script(start)
    for write in (write_plans, write_summaries, write_resources, write_traffic):
        write(script)
    return script


def create_exercise(incident_id: UUID, script: Script) -> Incident:
    incident = Incident.objects.create(
        id=incident_id,
        name=NAME,
        number="EX-001",
        mode="exercise",
        time_zone="UTC",
        kind="Flood",
        description="An exercise. Nothing in it happened.",
        address="Lower Cedar Creek",
        area=[read_shape(_AREA).model_dump(mode="json")],
        lead_organization="Exercise control",
        started_at=script.ago(1060),
        created_at=script.start,
    )
    for period in script.periods:
        (from_date, from_time), (to_date, to_time) = (end.split("T") for end in period.values())
        incident.periods.create(
            from_date=from_date, from_time=from_time, to_date=to_date, to_time=to_time
        )
    for role, _ in CODE_ROLES:
        incident.join_codes.create(role=role, label="Demo")
    return incident


@transaction.atomic
def demo_join_code() -> JoinCode:
    """Set the exercise up, the first time, and give a code that joins it as command."""
    incident = Incident.objects.filter(pk=DEMO_ID).first()
    if incident is None:
        script = script_from(timezone.now())
        incident = create_exercise(DEMO_ID, script)
        waiting = play(incident, script, script.deliveries)

        def play_on() -> None:
            waiting[:] = play(incident, script, waiting)

        background.every(5, play_on)
    usable = {"label": "Demo", "role": Role.COMMAND, "expires_at": None, "is_withdrawn": False}
    return incident.join_codes.filter(**usable).first() or incident.join_codes.create(**usable)


def play(incident: Incident, script: Script, deliveries: list[Delivery]) -> list[Delivery]:
    """Deliver those whose time has come, and give back the others."""
    now = timezone.now()
    due = [each for each in deliveries if script.ago(each.arrives) <= now]
    for delivery in due:
        _deliver(delivery, incident, script.ago(delivery.arrives))
    if due:
        incident.members.filter(name__in=_AT_THE_POST).update(last_seen_at=now)
    return deliveries[len(due) :]


def _deliver(delivery: Delivery, incident: Incident, at: datetime) -> None:
    member = incident.members.filter(name=delivery.who).first()
    if member is None:
        code = incident.join_codes.filter(role=Role.COMMAND).earliest("pk")
        _, member = join(code.code, name=delivery.who, position="")
    if delivery.revision:
        push(Push(device_time=timezone.now(), revisions=[delivery.revision]), member)
    route = Route.SMS if delivery.way == "sms" else Route.RADIO
    for text in delivery.texts:
        heard = NewTransmission(id=uuid5(incident.pk, text), text=text, device_time=at)
        with changing(incident.pk) as held:
            logged = log_transmission(heard, held, member, route=route)
        join_what_is_whole(logged)
    incident.members.filter(pk=member.pk).update(last_seen_at=at)
