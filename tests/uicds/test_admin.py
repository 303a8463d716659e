from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs7,
)
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.views.debug import ExceptionReporter

from forms.exchange.xml import parse
from icsweb.incidents.models import Incident
from icsweb.uicds import outbox
from icsweb.uicds.core_form import certificates_in
from icsweb.uicds.models import Core, Job, Publication
from tests.uicds.services import NEIGHBOUR, NS
from tests.uicds.stand_in import PASSWORD, USERNAME, StandIn, rejected
from tests.uicds.steps import edit, setting

CORES, PUBLICATIONS = "/admin/uicds/core", "/admin/uicds/publication"


def certified(name, issuer=None, host=None):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    signer, by = (issuer[0], issuer[1].subject) if issuer else (key, subject)
    dates = {"not_valid_before": now - timedelta(1), "not_valid_after": now + timedelta(1)}
    builder = x509.CertificateBuilder(by, subject, key.public_key(), 1, **dates)
    builder = builder.add_extension(x509.BasicConstraints(not issuer, None), critical=True)
    if host:
        names = x509.SubjectAlternativeName([x509.IPAddress(ip_address(host))])
        builder = builder.add_extension(names, critical=False)
    return key, builder.sign(signer, hashes.SHA256())


def pem(key, certificate):
    secret = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    return secret + certificate.public_bytes(Encoding.PEM)


@pytest.fixture
def post(admin_client):
    return lambda path, **data: admin_client.post(path, data, follow=True).text


def entered(address, **others):
    given = {"name": "County", "username": USERNAME, "new_password": PASSWORD, "timeout": 10}
    return {**given, "address": address, **others}


def test_the_password_is_never_shown_and_is_kept_when_left_empty(post, admin_client, stand_in):
    pasted = f"{stand_in.address}/core/ws/services/IncidentManagementService"
    pages = [
        post(f"{CORES}/add/", **entered(f"https://{USERNAME}:{PASSWORD}@127.0.0.1/uicds")),
        post(f"{CORES}/add/", **entered(pasted, name="")),
        post(f"{CORES}/add/", **entered(pasted, new_password="wrong")),
    ]
    path = f"{CORES}/{Core.objects.get().pk}"
    assert "refused the user name or password" in post(f"{path}/test/")
    pages.append(post(f"{path}/change/", **entered(pasted)))
    pages.append(post(f"{path}/change/", **entered(pasted, new_password="")))
    assert "The connection works. County lists 0 incidents." in post(f"{path}/test/")
    pages += [admin_client.get(f"{path}/{page}/").text for page in ("change", "history")]
    assert PASSWORD not in "".join(pages) + str(list(LogEntry.objects.values()))
    moved = entered("https://127.0.0.1/uicds", new_password="")
    assert "Give the password again" in post(f"{path}/change/", **moved)


def test_an_error_report_does_not_hold_the_password(admin_client, stand_in, monkeypatch, caplog):
    monkeypatch.setattr(outbox, "save_core", lambda _: 1 / 0)
    admin_client.raise_request_exception = False
    response = admin_client.post(f"{CORES}/add/", entered(stand_in.address))
    report = ExceptionReporter(response.wsgi_request, *response.exc_info).get_traceback_text()
    assert "new_password" in report
    assert PASSWORD not in report + caplog.text + response.text


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"address": "core.example.org"}, "Give an address such as"),
        ({"address": "https://core.example.org:99999/uicds"}, "Give an address such as"),
        ({"address": "http://core.example.org/uicds"}, "Use https"),
        ({"username": "a:b"}, "colon"),
        ({"ca_file": SimpleUploadedFile("ca.pem", b"Not one")}, "holds no certificate"),
    ],
)
def test_a_bad_core_is_refused_with_the_cause(post, given, cause):
    assert cause in post(f"{CORES}/add/", **{**entered("https://core.example.org/uicds"), **given})
    assert not Core.objects.exists()


def test_a_ca_file_is_read_however_it_was_saved():
    key, certificate = certified("Authority")
    text = f"Subject: Autorité\n{pem(key, certificate).decode()}".replace("\n", "\r\n")
    for content in (
        *(text.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
        certificate.public_bytes(Encoding.DER),
        *(pkcs7.serialize_certificates([certificate], way) for way in (Encoding.PEM, Encoding.DER)),
    ):
        assert certificates_in(content) == [certificate]


@pytest.mark.parametrize(
    ("trusted", "host", "outcome"),
    [
        ("authority", "127.0.0.1", "The connection works"),
        ("itself", "127.0.0.1", "The connection works"),
        ("authority", "127.0.0.2", "certificate was not accepted: IP address mismatch"),
        ("another", "127.0.0.1", "certificate was not accepted"),
        (None, "127.0.0.1", "certificate was not accepted"),
    ],
)
def test_certificates_are_verified(post, tmp_path, trusted, host, outcome):
    authority = certified("Authority")
    own = certified("Core", authority, host)
    (tmp_path / "core.pem").write_bytes(pem(*own))
    stand_in = StandIn("1.2", certificate=tmp_path / "core.pem").start()
    pair = {"authority": authority, "itself": own, "another": certified("Another")}.get(trusted)
    upload = {"ca_file": SimpleUploadedFile("ca.pem", pem(*pair))} if pair else {}
    try:
        post(f"{CORES}/add/", **entered(stand_in.address, **upload))
        assert outcome in post(f"{CORES}/{Core.objects.get().pk}/test/")
    finally:
        stand_in.stop()
    assert "PRIVATE" not in Core.objects.get().certificates


def test_publishing_is_turned_on_with_any_forms_but_ratings(
    post, admin_client, incident, core, clock, stand_in
):
    offered = admin_client.get(f"{PUBLICATIONS}/add/").context["adminform"].form["forms"]
    assert offered.value() == ["201", "209"]
    chosen = {"incident": incident.pk, "core": core.pk}
    assert "224 is not one of" in post(f"{PUBLICATIONS}/add/", **chosen, forms=["201", "224"])
    assert "Waiting to be sent" in post(f"{PUBLICATIONS}/add/", **chosen, forms=["213"])
    assert "already exists" in post(f"{PUBLICATIONS}/add/", **chosen)
    publication = clock.work(Publication.objects.get())
    assert (publication.forms, publication.identifier) == (["213"], stand_in.incident.identifier)
    assert "In step" in admin_client.get(f"{PUBLICATIONS}/?incident__id__exact={incident.pk}").text
    assert "Turned off" in post(f"{PUBLICATIONS}/{publication.pk}/change/", forms=["213"])


def test_an_incident_that_lacks_what_a_core_requires_is_named_on_saving(post, incident, core):
    edit(incident, description="")
    page = post(f"{PUBLICATIONS}/add/", incident=incident.pk, core=core.pk)
    assert "the incident lacks: a description." in page
    assert f'{incident.pk}/change/">Complete the incident' in page
    edit(incident, description="The river is over its banks.")
    assert "lacks" not in post(f"{PUBLICATIONS}/{Publication.objects.get().pk}/change/", is_on="on")


def test_trouble_is_shown_as_text_and_retried(post, admin_client, published, clock, stand_in):
    path = f"{PUBLICATIONS}/{published.pk}"
    stand_in.next("UpdateIncident", rejected("UpdateIncident", "<i>No</i>"))
    edit(published.incident, name="Renamed")
    clock.work(published)
    for page in (f"{PUBLICATIONS}/", f"{path}/change/"):
        assert "rejected the update: &lt;i&gt;No" in admin_client.get(page).text
    post(f"{path}/retry/", is_sure=True)
    assert clock.work(published, timedelta()).state == "in_step"
    post(f"{path}/share/", core_name=NEIGHBOUR)
    clock.work(published, timedelta())
    assert NEIGHBOUR in admin_client.get(f"{path}/change/").text


def test_archiving_asks_first_and_can_be_called_off(post, admin_client, published, clock, stand_in):
    path = f"{PUBLICATIONS}/{published.pk}"
    assert "cannot be undone" in admin_client.get(f"{path}/archive/").text
    post(f"{path}/archive/")
    assert not Job.objects.exists()
    assert "Call off the archiving" in post(f"{path}/archive/", is_sure=True)
    post(f"{path}/keep/", is_sure=True)
    assert clock.work(published).state == "in_step"
    post(f"{path}/archive/", is_sure=True)
    assert (clock.work(published).state, stand_in.incidents) == ("archived", [])
    assert Incident.objects.get().closed_at is None


def test_one_who_may_only_look_can_do_nothing(client, published):
    viewer = User.objects.create_user("viewer", is_staff=True)
    viewer.user_permissions.set(Permission.objects.filter(codename__regex="view_(core|publicat)"))
    client.force_login(viewer)
    for path in (f"{CORES}/{published.core_id}", f"{PUBLICATIONS}/{published.pk}"):
        page = client.get(f"{path}/change/")
        assert (page.status_code, PASSWORD in page.text) == (200, False)
    for path in (f"{CORES}/{published.core_id}/import/", f"{PUBLICATIONS}/{published.pk}/archive/"):
        assert client.post(path, {"is_sure": True}).status_code == 403


def test_an_incident_is_listed_imported_once_and_then_kept_in_step(
    post, admin_client, core, clock, stand_in, recorded
):
    theirs = stand_in.services.add_incident(
        parse((recorded / "Incident.xml").read_bytes()), "other"
    )
    listed = admin_client.get(f"{CORES}/{core.pk}/incidents/").text
    assert "Flood Incident" in listed
    assert f"identifier={theirs.identifier}" in listed
    chosen = {"identifier": theirs.identifier, "mode": "actual", "time_zone": "America/New_York"}
    post(f"{CORES}/{core.pk}/import/", **chosen)
    assert "here already" in post(f"{CORES}/{core.pk}/import/", **chosen)
    incident, publication = Incident.objects.get(), Publication.objects.get()
    assert (incident.name, incident.kind, len(incident.shapes)) == ("Flood Incident", "CBRNE", 1)
    clock.work(publication)
    assert theirs.version == 1
    stand_in.edit(setting("nc:ActivityName", "Their new name"))
    edit(incident, description="Ours now.")
    post(f"{PUBLICATIONS}/{publication.pk}/change/", is_on=True)
    assert clock.work(publication).state == "in_step"
    assert stand_in.incident.text("nc:ActivityName") == "Their new name"
    assert theirs.text("nc:ActivityDescriptionText").startswith("Ours now.<br />\n<b>icsweb record")
    assert len(theirs.payload.findall(".//nc:LocationArea", NS)) == 1


def test_an_exercise_is_not_imported_as_an_actual_incident(post, core, stand_in, recorded):
    stand_in.services.add_incident(parse((recorded / "Incident.xml").read_bytes()), "other")
    stand_in.edit(setting("nc:ActivityName", "EXERCISE: Drill"))
    chosen = {"identifier": stand_in.incident.identifier, "time_zone": "UTC"}
    assert "marks it EXERCISE" in post(f"{CORES}/{core.pk}/import/", **chosen, mode="actual")
    post(f"{CORES}/{core.pk}/import/", **chosen, mode="exercise")
    assert str(Incident.objects.get()) == "Drill (exercise)"
