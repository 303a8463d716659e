from datetime import timedelta
from uuid import UUID

import pytest
from django.db import DatabaseError, connection

from icsweb.exchange.messages import message_of
from icsweb.incidents.actions import close_incident, merge_incident, reopen_incident
from icsweb.incidents.models import Incident
from icsweb.records.models import Form
from icsweb.uicds import outbox, pace, worker
from icsweb.uicds.claims import Claim
from icsweb.uicds.models import Core, Job, Publication
from icsweb.uicds.standing import standing_of
from tests.icsweb.field import Tablet
from tests.uicds.services import NEIGHBOUR, NS
from tests.uicds.stand_in import PASSWORD, XML, fault, lost, page, rejected
from tests.uicds.steps import both_generations, document, edit, observing, setting

NOW = timedelta()
NAME, DESCRIPTION = "nc:ActivityName", "nc:ActivityDescriptionText"
OBSERVATIONS = "nc:IncidentObservationText"


def writes(stand_in):
    return [each for each in stand_in.asked if not each.startswith("Get")]


def turn(publication, **fields):
    vars(publication).update(fields)
    outbox.save_publication(publication, list(fields))


def backed_up(publication):
    """Returns the restore."""
    row = Publication.objects.filter(pk=publication.pk)
    kept = row.values().get()
    return lambda: row.update(**kept)


def test_saving_an_unpublished_incident_costs_one_query(incident, django_assert_num_queries):
    with django_assert_num_queries(1):
        outbox.note_change(incident)


def test_a_save_succeeds_though_the_outbox_fails_and_is_sent_all_the_same(
    published, incident, clock, stand_in
):
    def failing(execute, sql, *arguments):
        if sql.startswith('INSERT INTO "uicds_job"'):
            raise DatabaseError
        return execute(sql, *arguments)

    with connection.execute_wrapper(failing):
        edit(incident, name="Renamed")
    assert not Job.objects.exists()
    clock.work(published)
    assert stand_in.incident.text(NAME) == "EXERCISE: Renamed"


def test_a_burst_is_one_update_and_moves_no_cursor(published, incident, clock, stand_in):
    clock.ahead = NOW
    for number in range(20):
        edit(incident, name=f"Name {number}")
    Publication.objects.update(due_at=None)
    cursor = Incident.objects.get().cursor
    clock.work(published, NOW)
    assert stand_in.asked == []
    clock.work(published, pace.PAUSE)
    assert writes(stand_in) == ["UpdateIncident"]
    assert stand_in.incident.text(NAME) == "EXERCISE: Name 19"
    assert (Incident.objects.get().cursor, Job.objects.count()) == (cursor, 0)


def test_a_change_that_the_core_would_not_see_asks_it_nothing(published, tablet, clock, stand_in):
    tablet.push(tablet.begin("213", {"message": "Send water"}))
    clock.work(published, pace.PAUSE)
    assert (stand_in.asked, Job.objects.count()) == ([], 0)
    clock.work(published)
    assert stand_in.asked
    assert writes(stand_in) == []


def test_a_change_made_during_a_turn_is_not_lost(published, incident, clock, stand_in, monkeypatch):
    keep = Claim.keep

    def meanwhile(claim):
        monkeypatch.setattr(Claim, "keep", keep)
        edit(incident, name="Second")

    edit(incident, name="First")
    monkeypatch.setattr(Claim, "keep", meanwhile)
    clock.work(published, pace.PAUSE)
    clock.work(published, pace.PAUSE)
    assert (stand_in.incident.text(NAME), Job.objects.count()) == ("EXERCISE: Second", 0)


def test_what_is_missing_is_said_and_it_goes_once_given(publication, incident, clock, stand_in):
    edit(incident, kind="", area=[])
    assert clock.work(publication).state == "incomplete"
    assert "a kind and a location" in publication.reason
    assert stand_in.asked == []
    edit(incident, kind="Flood", address="Mill Road")
    assert clock.work(publication, pace.PAUSE).state == "in_step"


@both_generations
def test_after_days_away_the_order_is_kept(publication, incident, tablet, clock, stand_in):
    stand_in.stop()
    tablet.push(tablet.begin("209", {"size": 4}))
    outbox.share(publication, NEIGHBOUR)
    close_incident(incident, "Water receded")
    outbox.archive(publication)
    for _ in range(3):
        assert clock.work(publication, timedelta(days=1)).state == "unreachable"
    stand_in.start()
    assert clock.work(publication).state == "archived"
    assert list(dict.fromkeys(writes(stand_in))) == [
        *("CreateIncident", "ShareIncident", "CreateICSForm", "CloseIncident", "ArchiveIncident")
    ]
    assert stand_in.services.products == {}
    assert (publication.is_on, incident.forms.count(), Job.objects.count()) == (False, 1, 0)


def test_the_back_off_doubles_and_only_a_retry_cuts_it_short(published, incident, clock, stand_in):
    stand_in.stop()
    assert clock.work(published).failures == 1
    assert clock.work(published, pace.PAUSE).failures == 2
    edit(incident, name="Renamed")
    assert clock.work(published, pace.PAUSE).failures == 2
    assert clock.work(published, pace.PAUSE).failures == 3
    assert Job.objects.count() == 1
    assert pace.back_off(10_000) == pace.LONGEST
    stand_in.start()
    outbox.retry(published)
    assert clock.work(published, NOW).state == "in_step"


def test_a_clock_set_back_does_not_stall_it(published, incident, clock, stand_in):
    stand_in.stop()
    edit(incident, name="Renamed")
    clock.work(published)
    stand_in.start()
    assert clock.work(published, timedelta(days=-400)).state == "in_step"


@pytest.mark.parametrize(
    ("mishap", "state", "words"),
    [
        (rejected("UpdateIncident", "No room"), "rejected", "rejected the update: No room."),
        (fault(f"Bad login {PASSWORD}"), "fault", "fault: Bad login [password]."),
        (page(401, "No"), "unauthorized", "user name or password"),
        (page(403, "No"), "unauthorized", "HTTP 403"),
        (page(502, "Bad Gateway"), "unreadable", "HTTP 502 with a web page: Bad Gateway."),
        (page(200, "Hotel Wi-Fi"), "unreadable", "a web page: Hotel Wi-Fi."),
        (page(404, "Not Found"), "unreadable", "ends in /uicds or /xchangecore"),
        ((302, XML, b"", ("Location", "/login")), "unreadable", "not followed, to /login"),
        ((200, XML, b"<soap:Envel"), "unreadable", "other than a core's answer"),
        ((200, XML, b" " * 11_000_000), "unreadable", "limit of 10 MB"),
        (lambda _: None, "unreachable", "cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_failure_has_a_state_and_a_reason(
    published, incident, clock, stand_in, caplog, mishap, state, words
):
    stand_in.next("UpdateIncident", mishap)
    edit(incident, name="Renamed")
    assert clock.work(published).state == state
    assert words in published.reason
    assert words in caplog.text
    assert PASSWORD not in caplog.text
    outbox.retry(published)
    assert (clock.work(published, NOW).state, published.reason) == ("in_step", "")
    assert stand_in.incident.text(NAME) == "EXERCISE: Renamed"


def test_a_silent_core_times_out(published, clock, stand_in):
    Core.objects.update(timeout=0.1)
    stand_in.next("GetProductCurrentVersion", stand_in.silent)
    assert clock.work(published).state == "timed_out"
    assert published.reason == "The core did not answer within 0.1 s."


def test_a_pending_update_is_watched_and_not_sent_again(published, incident, clock, stand_in):
    services = stand_in.services
    services.foreign.add(published.group)
    edit(incident, name="Renamed")
    for _ in range(3):
        assert clock.work(published).state == "pending"
    assert "ACT_-" in published.reason
    [request] = services.pending
    services.foreign.clear()
    services.answer(request, "owner")
    assert clock.work(published).state == "in_step"
    assert writes(stand_in) == ["UpdateIncident"]


@both_generations
@pytest.mark.parametrize("reply", [None, fault("Rolled back"), page(504, "Gateway Timeout")])
def test_a_lost_reply_to_a_create_makes_no_second_incident(
    publication, incident, clock, stand_in, reply
):
    stand_in.next("CreateIncident", lambda carry_out: carry_out() and reply)
    clock.work(publication)
    edit(incident, name="Renamed", description="Breached.")
    assert clock.work(publication).state == "in_step"
    assert stand_in.incident.text(NAME) == "EXERCISE: Renamed"
    assert "seeping" not in stand_in.incident.text(DESCRIPTION)
    assert stand_in.incident.texts(OBSERVATIONS) == []


@pytest.mark.parametrize("keeps_event", [True, False])
def test_it_is_found_though_another_client_wrote_over_it(publication, clock, stand_in, keeps_event):
    def overwrite(payload):
        payload.find(DESCRIPTION, NS).text = "Theirs"
        if not keeps_event:
            payload.remove(payload.find("nc:IncidentEvent", NS))

    stand_in.next("CreateIncident", lost)
    clock.work(publication)
    stand_in.edit(overwrite)
    assert clock.work(publication).identifier == stand_in.incident.identifier
    assert "Theirs" in stand_in.incident.text(DESCRIPTION)


@both_generations
def test_a_create_carried_out_very_late_is_removed_again(publication, clock, stand_in):
    late = []
    stand_in.next("CreateIncident", late.append)
    clock.work(publication)
    assert "unanswered" in clock.work(publication, pace.PAUSE).reason
    assert stand_in.incidents == []
    clock.work(publication)
    late[0]()
    assert len(stand_in.incidents) == 2
    stand_in.next("ArchiveIncident", lambda _: None)
    clock.work(publication)
    assert clock.work(publication).identifier == stand_in.incident.identifier


def test_a_second_copy_that_someone_added_to_is_left_and_named(publication, clock, stand_in):
    late = []
    stand_in.next("CreateIncident", late.append)
    clock.work(publication)
    clock.work(publication)
    late[0]()
    twin = stand_in.incidents[1]
    twin.revise("partner")
    assert twin.identifier in clock.work(publication).reason
    assert twin.state == "Active"


def test_namesakes_are_two_incidents(publication, incident, core, clock, stand_in):
    stand_in.next("CreateIncident", lost, times=2)
    namesake = Incident.objects.get()
    namesake.pk, namesake._state.adding = None, True
    namesake.save()
    outbox.save_publication(Publication(incident=namesake, core=core))
    clock.work(publication)
    clock.work(publication)
    for each in Publication.objects.all():
        assert str(each.incident_id) in stand_in.services.products[each.identifier].text(
            DESCRIPTION
        )
    assert len(stand_in.incidents) == 2


@both_generations
def test_a_stale_version_is_fetched_again_and_keeps_what_others_added(
    published, incident, clock, stand_in
):
    refusals = []

    def overtaken(carry_out):
        stand_in.edit(observing(f"Road closed {len(refusals)}"))
        refusals.append(carry_out())
        return refusals[-1]

    stand_in.next("UpdateIncident", overtaken, times=2)
    edit(incident, name="Renamed")
    assert clock.work(published).state == "in_step"
    expected = b"Invalid version" if stand_in.generation == "1.2" else b"Fault"
    assert [expected in content for _, _, content in refusals] == [True, True]
    assert stand_in.incident.text(NAME) == "EXERCISE: Renamed"
    assert stand_in.incident.texts(OBSERVATIONS) == ["Road closed 0", "Road closed 1"]


@pytest.mark.parametrize("is_late", [False, True])
def test_an_unanswered_update_is_not_taken_for_anothers_edit(
    published, incident, clock, stand_in, is_late
):
    late = []
    stand_in.next("UpdateIncident", late.append if is_late else lost)
    edit(incident, name="A mistake")
    clock.work(published)
    edit(incident, name="Cedar Creek Flood")
    clock.work(published)
    for carry_out in late:
        carry_out()
    assert clock.work(published).reason == ""
    assert stand_in.incident.text(NAME) == "EXERCISE: Cedar Creek Flood"


def test_the_admin_is_told_where_anothers_edit_stands(published, clock, stand_in):
    stand_in.edit(setting("nc:ActivityCategoryText", "Dam failure"))
    assert clock.work(published).state == "in_step"
    assert "in place of our kind" in published.reason
    assert writes(stand_in) == []


@both_generations
def test_a_core_without_the_current_version_operation_is_still_served(
    published, incident, tablet, clock, stand_in
):
    stand_in.next("GetProductCurrentVersion", fault("No endpoint"), times=9)
    stand_in.edit(observing("Theirs"))
    edit(incident, name="Renamed")
    assert clock.work(published).state == "in_step"
    assert stand_in.incident.text(NAME) == "EXERCISE: Renamed"


def test_the_latest_209_by_its_own_time_gives_the_figures(published, tablet, clock, stand_in):
    def report(time, evacuated, **others):
        values = {"date": "2025-04-23", "time": time, "public_evacuated_to_date": evacuated}
        return tablet.begin("209", {**values, **others})

    tablet.push(report("14:00", 40), report("09:00", 11), report("18:00", 99, void="Wrong fire"))
    clock.work(published)
    assert "H. Evacuated, B. Total to date:</b> 40 <br />" in stand_in.incident.text(DESCRIPTION)
    assert len(stand_in.forms()) == 2


def test_logs_and_sub_incidents_go_with_it(published, incident, tablet, clock, stand_in):
    log = {"date": "2025-04-23", "actions/1/time": "09:30", "actions/1/action": "Road <closed>"}
    unpicked = {"activities/1/time": "09:40", "activities/1/activity": "Private"}
    tablet.push(tablet.begin("201", log), tablet.begin("214", unpicked))
    clock.work(published)
    [observation] = stand_in.incident.texts(OBSERVATIONS)
    assert observation.startswith("2025-04-23T09:30-07:00 (ICS 201 ")
    assert observation.endswith(") Road <closed>")
    part = Incident.objects.create(name="Slide", mode="exercise", time_zone="UTC", parent=incident)
    clock.work(published, pace.PAUSE)
    assert stand_in.incident.texts(f"nc:IncidentEvent/{NAME}") == ["EXERCISE: Slide"]
    close_incident(part)
    clock.work(published, pace.PAUSE)
    assert stand_in.incident.texts("nc:IncidentEvent/*/nc:StatusDescriptionText") == ["Closed"]


def test_a_night_shifts_entries_go_with_their_own_days(published, tablet, clock, stand_in):
    turn(published, forms=["214"])
    log = {"date": "2025-04-23", "prepared_at": "2025-04-24T07:00"}
    log["period"] = {"from": "2025-04-23T19:00", "to": "2025-04-24T07:00"}
    for row, time in enumerate(("22:00", "02:00", "1438Z"), 1):
        log |= {f"activities/{row}/time": time, f"activities/{row}/activity": "Patrol"}
    tablet.push(tablet.begin("214", log))
    clock.work(published)
    typed, *times = (each.partition(" (")[0] for each in stand_in.incident.texts(OBSERVATIONS))
    assert (typed, times) == (
        "2025-04-23 1438Z",
        ["2025-04-23T22:00-07:00", "2025-04-24T02:00-07:00"],
    )


def test_a_plan_lasts_its_last_day_out_and_follows_the_zone(
    published, incident, tablet, clock, stand_in
):
    turn(published, forms=["202"])
    tablet.push(tablet.begin("202", {"period": {"from": "2025-04-23", "to": "2025-04-23"}}))
    for zone, offset in (("America/Vancouver", "-07:00"), ("America/Toronto", "-04:00")):
        edit(incident, time_zone=zone)
        clock.work(published)
        [form] = stand_in.forms()
        assert form.text("form:DocumentExpirationDate") == f"2025-04-24T00:00:00{offset}"
        assert f"Times are in {zone}" in document(form)
    assert form.text("form:DocumentFileName").startswith("EXERCISE-ICS-202-")


def test_a_201_goes_as_its_message_and_moves_no_cursor(published, tablet, clock, stand_in):
    tablet.push(tablet.begin("201", {"incident_name": "Cedar Creek", "situation": "Dike <wet>"}))
    cursor = Incident.objects.get().cursor
    clock.work(published)
    clock.work(published)
    [form] = stand_in.forms()
    assert form.text("form:DocumentFileName").endswith(".xml")
    assert document(form).encode() == message_of(Form.objects.get())
    assert "Dike &lt;wet&gt;" in document(form)
    assert (Incident.objects.get().cursor, Job.objects.count()) == (cursor, 0)
    assert stand_in.forms("Inactive") == []


def test_only_picked_forms_go_and_never_a_rating(published, tablet, clock, stand_in):
    turn(published, forms=["213", "224", "225"])
    for number in ("201", "213", "224", "225"):
        tablet.push(tablet.begin(number, {"incident_name": "Cedar Creek"}))
    clock.work(published)
    [form] = stand_in.forms()
    assert (form.text("form:ICSFormNumber"), form.group) == ("213", stand_in.incident.group)
    assert form.text("form:DocumentDescriptionText").startswith("EXERCISE: ICS 213")
    assert "<h1>EXERCISE: ICS 213" in document(form)
    turn(published, forms=[])
    clock.work(published)
    assert stand_in.forms() == []


@both_generations
def test_a_changed_form_replaces_its_document_and_a_voided_one_is_closed(
    published, tablet, clock, stand_in
):
    first = tablet.begin("209", {"significant_events": "Seepage"})
    second = tablet.revise(first, {"significant_events": "Breach"})
    for operation in ("CreateICSForm", "CloseProduct"):
        stand_in.next(operation, lost, times=2)
    for revision in (first, second):
        tablet.push(revision)
        for _ in range(3):
            clock.work(published)
        [form] = stand_in.forms()
        assert revision["changes"]["significant_events"] in document(form)
    tablet.push(tablet.revise(second, {"void": "Wrong incident"}))
    clock.work(published)
    assert clock.work(published).state == "in_step"
    assert (len(stand_in.forms()), len(stand_in.forms("Inactive"))) == (0, 2)
    assert "Breach" not in stand_in.incident.text(DESCRIPTION)


def test_a_refused_form_holds_up_no_other_and_keeps_its_old_document(
    published, tablet, clock, stand_in
):
    first = tablet.begin("209", {"remarks": "Old"})
    tablet.push(first)
    clock.work(published)
    tablet.push(tablet.revise(first, {"remarks": "New"}), tablet.begin("209", {"remarks": "Other"}))
    stand_in.next("CreateICSForm", rejected("CreateICSForm", "Too large"))
    assert "rejected EXERCISE-ICS-209-" in clock.work(published).reason
    old, other = map(document, stand_in.forms())
    assert "Old" in old
    assert "Other" in other


@pytest.mark.parametrize("source", ["Another system", f"icsweb {{}} {UUID(int=1)} 0123"])
def test_a_form_of_anothers_or_lost_here_in_a_restore_is_left_alone(
    published, tablet, clock, stand_in, source
):
    tablet.push(tablet.begin("209", {"remarks": "Ours"}))
    clock.work(published)
    theirs = stand_in.services.add("ICSForm", published.group, stand_in.forms()[0].payload, "other")
    theirs.payload.find("form:DocumentSource", NS).text = source.format(published.incident_id)
    turn(published, forms=[])
    clock.work(published)
    assert stand_in.forms() == [theirs]


@both_generations
def test_closing_survives_a_lost_reply_and_says_how_it_ended(
    published, incident, tablet, clock, stand_in
):
    stand_in.next("CloseIncident", lost)
    close_incident(incident, "Water receded")
    assert clock.work(published).state == "unreachable"
    assert (clock.work(published).state, published.reason) == ("closed", "")
    assert stand_in.incident.state == "Inactive"
    assert stand_in.incident.text("nc:ActivityStatus/nc:StatusDescriptionText") == "Closed"
    assert "<b>Disposition:</b> Water receded" in stand_in.incident.text(DESCRIPTION)
    tablet.push(tablet.begin("209", {"remarks": "Late"}))
    assert "takes no changes once closed" in clock.work(published).reason


@both_generations
def test_reopening_makes_a_new_incident_shared_like_the_old(
    published, incident, tablet, clock, stand_in
):
    tablet.push(tablet.begin("209", {"size": 3}))
    outbox.share(published, NEIGHBOUR)
    close_incident(incident)
    clock.work(published)
    reopen_incident(incident)
    stand_in.next("CreateIncident", lost)
    clock.work(published)
    assert clock.work(published).state == "in_step"
    old, new = stand_in.incidents
    assert (old.state, new.state) == ("Inactive", "Active")
    assert new.texts("inc:SharedCoreName") == [NEIGHBOUR]
    assert [form.group for form in stand_in.forms()] == [new.group]


@both_generations
@pytest.mark.parametrize("is_archived", [False, True])
def test_what_another_ended_comes_back_only_when_an_admin_asks(
    published, clock, stand_in, is_archived
):
    for operation in ["CloseIncident", "ArchiveIncident"][: 1 + is_archived]:
        stand_in.order(operation, published.group)
    outbox.retry(published)
    assert clock.work(published).state == "ended"
    assert ("no longer has" if is_archived else "closed on the core by admin@") in published.reason
    assert writes(stand_in) == []
    outbox.publish_anew(published)
    assert clock.work(published).state == "in_step"
    assert [each.state for each in stand_in.incidents].count("Active") == 1


@both_generations
def test_archiving_survives_a_lost_reply_and_can_be_followed_by_publishing(
    published, clock, stand_in
):
    stand_in.next("ArchiveIncident", lost)
    outbox.archive(published)
    assert clock.work(published).state == "unreachable"
    assert (clock.work(published).state, stand_in.incidents) == ("archived", [])
    turn(published, is_on=True)
    assert clock.work(published).identifier == stand_in.incident.identifier


def test_an_open_incident_archived_before_it_was_sent_is_never_sent(publication, clock, stand_in):
    outbox.archive(publication)
    assert (clock.work(publication).state, writes(stand_in)) == ("archived", [])


def test_off_sends_nothing_and_on_again_catches_up(published, incident, clock, stand_in):
    turn(published, is_on=False)
    edit(incident, name="Renamed")
    assert (clock.work(published).state, stand_in.asked) == ("off", [])
    turn(published, is_on=True)
    clock.work(published, NOW)
    assert stand_in.incident.text(NAME) == "EXERCISE: Renamed"


def test_a_refused_share_is_told_and_holds_nothing_up(published, incident, clock, stand_in):
    outbox.share(published, "uicds@misspelled")
    close_incident(incident)
    assert clock.work(published).state == "closed"
    assert "uicds@misspelled is not available" in standing_of(published).reason


def test_a_merged_incident_is_closed_on_the_core(published, incident, clock, stand_in):
    target = Incident.objects.create(name="Valley", mode="exercise", time_zone=incident.time_zone)
    merge_incident(incident, into=target)
    assert clock.work(published).state == "closed"
    assert "Merged into Valley" in stand_in.incident.text(DESCRIPTION)


@both_generations
def test_a_restore_from_before_the_create_doubles_nothing(publication, tablet, clock, stand_in):
    restore = backed_up(publication)
    tablet.push(tablet.begin("209", {"size": 3}))
    clock.work(publication)
    restore()
    outbox.retry(publication)
    assert clock.work(publication).identifier == stand_in.incident.identifier
    assert writes(stand_in) == ["CreateIncident", "CreateICSForm"]


def test_a_restore_from_before_a_reopening_finds_the_new_one(published, incident, clock, stand_in):
    restore = backed_up(published)
    for step in (close_incident, reopen_incident):
        step(incident)
        clock.work(published)
    restore()
    assert clock.work(published).state == "in_step"
    assert [each.identifier for each in stand_in.incidents][1:] == [published.identifier]


def test_two_workers_never_do_one_job_and_a_dead_one_is_replaced(publication, clock, stand_in):
    first = Claim.take(publication, worker.due())
    assert Claim.take(publication, worker.due()) is None
    clock.work(publication, publication.core.patience / 2)
    assert stand_in.asked == []
    assert clock.work(publication, publication.core.patience).state == "in_step"
    with pytest.raises(worker.ClaimLostError):
        worker._take_turn(first)
    assert writes(stand_in) == ["CreateIncident"]


def test_no_transaction_is_open_while_the_core_is_asked(publication, clock, monkeypatch):
    depths, outside = set(), len(connection.atomic_blocks)
    monkeypatch.setattr(Claim, "keep", lambda _: depths.add(len(connection.atomic_blocks)))
    outbox.share(publication, NEIGHBOUR)
    close_incident(publication.incident)
    outbox.archive(publication)
    assert (clock.work(publication).state, depths) == ("archived", {outside})


def test_the_dashboard_is_told_by_role_and_command_can_retry(published, incident, clock, stand_in):
    path = f"/incidents/{incident.pk}/publishing"
    responder, radio, command = (
        Tablet(incident, role=role) for role in ("responder", "radio", "command")
    )
    stand_in.stop()
    clock.work(published)
    assert responder.request("GET", path).status_code == 403
    [shown] = radio.request("GET", path).json()
    assert (shown["core"], shown["state"], shown["is_sound"]) == ("County", "unreachable", False)
    assert radio.request("POST", f"{path}/retry").status_code == 403
    stand_in.start()
    assert command.request("POST", f"{path}/retry").json()[0]["is_retrying"]
    clock.work(published, NOW)
    assert radio.request("GET", path).json()[0]["state"] == "in_step"
    turn(published, is_on=False)
    assert radio.request("GET", path).json() == []


def test_it_is_not_called_in_step_while_no_worker_runs(published, incident, clock):
    edit(incident, name="Renamed")
    clock.ahead += 2 * pace.LONGEST
    assert "no worker" in standing_of(published).reason
