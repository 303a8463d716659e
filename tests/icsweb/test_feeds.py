import math
import re
from base64 import b64encode
from datetime import timedelta
from itertools import pairwise

import pytest
from django.contrib.admin.models import LogEntry
from django.test import Client
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, html

from forms.area import Shape, read_shape
from icsweb.feeds.models import Credential
from icsweb.feeds.outlines import rings_of
from icsweb.incidents.actions import close_incident, merge_incident
from icsweb.incidents.models import Incident
from tests.icsweb.field import Tablet, string_of

SUFFIXES = ["kml", "rss", "geojson"]
SPACES = {"k": "http://www.opengis.net/kml/2.2", "g": "http://www.georss.org/georss"}
ADMIN = "/admin/feeds/credential/"
HERE = {"lat": -33.5, "lon": 151.25}


def basic(user_name, password):
    return "Basic " + b64encode(f"{user_name}:{password}".encode()).decode()


class Subscriber:
    def __init__(self, *incidents, **options):
        self.credential = Credential(name="County GIS", **options)
        self.password = self.credential.new_password()
        self.credential.save()
        self.credential.incidents.set(incidents)
        self.header = basic(self.credential.user_name, self.password)

    def get(self, path):
        return Client().get(path, headers={"Authorization": self.header})

    def feed(self, suffix):
        return self.get(f"/feeds/incidents.{suffix}")

    def find(self, suffix, path):
        return etree.fromstring(self.feed(suffix).content).xpath(path, namespaces=SPACES)

    def features(self):
        return self.feed("geojson").json()["features"]

    def titles(self):
        return [each["properties"]["title"] for each in self.features()]


@pytest.fixture
def subscriber(incident):
    return Subscriber(incident)


def change(incident, *shapes, **fields):
    area = [read_shape(each).model_dump() for each in shapes]
    Incident.objects.filter(pk=incident.pk).update(area=area, **fields)


def send(tablet, form="213", **values):
    revision = tablet.begin(form, {"coordinates": HERE, **values})
    tablet.push(revision)
    return revision


def area_of(ring):
    return sum(a[1] * b[0] - b[1] * a[0] for a, b in pairwise(ring)) / 2


def km_between(a, b):
    (lat1, lon1), (lat2, lon2) = map(math.radians, a), map(math.radians, b)
    along = math.sin(lat1) * math.sin(lat2)
    return 6371.0088 * math.acos(along + math.cos(lat1) * math.cos(lat2) * math.cos(lon2 - lon1))


def test_each_format_has_its_own_order_of_coordinates(subscriber, tablet):
    send(tablet)
    assert subscriber.find("kml", "//k:Point/k:coordinates/text()") == ["151.25,-33.5"]
    assert subscriber.find("rss", "//g:point/text()") == ["-33.5 151.25"]
    unplaced, form = subscriber.features()
    assert unplaced["geometry"] is None
    assert form["geometry"] == {"type": "Point", "coordinates": [151.25, -33.5]}
    assert [subscriber.feed(each)["Content-Type"] for each in SUFFIXES] == [
        "application/vnd.google-earth.kml+xml",
        "application/rss+xml",
        "application/geo+json",
    ]


def test_a_clockwise_polygon_leaves_closed_and_anticlockwise(subscriber, incident):
    change(incident, "1,10 2,10 1,12")
    assert subscriber.find("kml", "//k:LinearRing/*/text()") == ["10,1 12,1 10,2 10,1"]
    assert subscriber.find("rss", "//g:polygon/text()") == ["1 10 1 12 2 10 1 10"]
    ring = [[10, 1], [12, 1], [10, 2], [10, 1]]
    assert subscriber.features()[0]["geometry"] == {"type": "Polygon", "coordinates": [ring]}


def test_a_circle_is_a_radius_in_metres_or_else_a_polygon(subscriber, incident):
    change(incident, "60,-120 2.5")
    assert subscriber.find("rss", "//g:*/text()") == ["60 -120", "2500"]
    [feature] = subscriber.features()
    assert feature["properties"]["circles"] == [{"centre": [-120, 60], "radius_km": 2.5}]
    [ring], [text] = feature["geometry"]["coordinates"], subscriber.find("kml", "//k:LinearRing/*")
    assert ring == [list(map(float, pair.split(","))) for pair in text.text.split()]
    assert {round(km_between((60, -120), (lat, lon)), 3) for lon, lat in ring} == {2.5}


def test_an_area_across_the_180th_meridian_leaves_in_pieces(subscriber, incident):
    change(incident, "40,170 50,170 50,-170 40,-170", "45,179")
    point, pieces = subscriber.features()[0]["geometry"]["geometries"]
    assert (point["coordinates"], pieces["type"]) == ([179, 45], "MultiPolygon")
    assert [{lon for lon, _ in ring} for [ring] in pieces["coordinates"]] == [
        {170, 180},
        {-180, -170},
    ]
    assert len(subscriber.find("kml", "//k:MultiGeometry/k:Polygon")) == 2
    assert len(set(subscriber.find("rss", "//item[count(g:*) = 1]/guid/text()"))) == 3


@pytest.mark.parametrize(
    ("text", "areas"),
    [
        ("0,179 0,-178 1,-178 1,179.5 2,179.5 2,-178 3,-178 3,179", [2, 2, 2.5]),
        ("0,179 0,180 1,180 1,179", [1]),
        ("0,-180 0,-179 1,-179 1,180", [1]),
        ("0,178 0,-179 1,180 2,-179 2,178", [0.5, 0.5, 4]),
        ("80,0 80,120 80,-120", [3600]),
        ("-80,10 -80,130 -80,-110", [3600]),
    ],
)
def test_awkward_polygons_are_cut_into_whole_pieces(text, areas):
    assert sorted(map(area_of, rings_of(read_shape(text)))) == pytest.approx(areas)


@given(st.lists(st.integers(1, 8), min_size=4, max_size=12), st.integers(172, 188), st.booleans())
def test_cutting_a_polygon_keeps_its_area(reaches, lon, is_clockwise):
    turn = math.tau / len(reaches) * (-1 if is_clockwise else 1)
    star = [
        (round(reach * math.sin(n * turn), 3), round(lon + reach * math.cos(n * turn), 3))
        for n, reach in enumerate(reaches)
    ]
    rings = rings_of(Shape(points=[(lat, (lon + 180) % 360 - 180) for lat, lon in star]))
    assert all(area_of(ring) > 0 and ring[0] == ring[-1] for ring in rings)
    assert all(abs(lon) <= 180 for ring in rings for _, lon in ring)
    assert sum(map(area_of, rings)) == pytest.approx(abs(area_of([*star, star[0]])), abs=1e-4)


@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(1, 9000))
def test_a_circle_anywhere_keeps_its_radius(lat, lon, km):
    rings = rings_of(Shape(points=[(lat, lon)], radius_km=km))
    assert rings
    assert all(area_of(ring) > 0 for ring in rings)
    corners = [corner for ring in rings for corner in ring if abs(corner.lon) != 180]
    assert all(km_between((lat, lon), each) == pytest.approx(km, rel=1e-3) for each in corners)
    assert len(corners) >= 70


@pytest.mark.parametrize("mode", ["exercise", "test", "actual"])
def test_every_entry_says_its_mode(subscriber, incident, tablet, mode):
    change(incident, "1,2", mode=mode)
    send(tablet)
    titles = subscriber.find("kml", "//k:name/text()") + subscriber.find("rss", "//title/text()")
    titles += [*subscriber.titles(), subscriber.feed("geojson").json()["name"]]
    assert [each.startswith(f"{mode.upper()}: ") for each in titles] == [mode != "actual"] * 10
    assert subscriber.find("kml", "//k:Data[@name='mode']/*/text()") == [mode] * 2
    assert subscriber.find("rss", "//category[@domain='mode']/text()") == [mode] * 2
    assert [each["properties"]["mode"] for each in subscriber.features()] == [mode] * 2


def test_no_text_of_a_form_leaves_unless_labels_are_allowed(subscriber, incident, tablet):
    send(tablet, subject="Broken leg", message="Patient is diabetic", from_name="Medic 4")
    labelled = Subscriber(incident, has_labels=True)
    for suffix in SUFFIXES:
        assert not re.search("Broken|diabetic|Medic|responder", subscriber.feed(suffix).text)
        assert "Broken leg" in labelled.feed(suffix).text
        assert not re.search("diabetic|Medic|responder", labelled.feed(suffix).text)


def test_ratings_voided_forms_and_merged_copies_never_leave(subscriber, tablet, desk):
    send(tablet, "224")
    send(tablet, "225")
    voided = send(tablet)
    values = {"coordinates": HERE, "message": "Bridge out"}
    radioed = tablet.begin("213", values)
    desk.hear(string_of(radioed, values))
    assert [title[:13] for title in subscriber.titles()[1:]] == ["EXERCISE: 213"] * 2
    tablet.push(radioed, tablet.revise(voided, {"void": "Sent in error"}))
    [kept] = [each for each in tablet.forms() if each["id"] == radioed["form_id"]]
    assert subscriber.titles()[1:] == [f"EXERCISE: 213 {kept['reference']}"]


def test_users_text_stays_text(incident, tablet):
    text = "<img src=x> ]]> &amp; $[name] 3<5 Ж"
    change(incident, "1,2", name=text, address=f"{text}\x0b")
    send(tablet, subject=text)
    subscriber = Subscriber(incident, has_labels=True)
    for suffix, path in (("kml", "//k:description"), ("rss", "//item/description")):
        descriptions = [each.text for each in subscriber.find(suffix, path)]
        assert len(descriptions) >= 2
        for description in descriptions:
            page = html.fromstring(description)
            assert {each.tag for each in page.iter()} == {"p", "b", "br"}
            assert page.findtext("b").endswith(text)
            assert "$[" not in description
        assert not any("<img" in each for each in subscriber.find(suffix, "//text()"))
    assert subscriber.titles() == [f"EXERCISE: {text}", f"EXERCISE: 213 {text}"]


def test_a_credential_opens_only_its_incidents(subscriber, incident, other_incident):
    send(Tablet(other_incident))
    assert subscriber.titles() == ["EXERCISE: Mountain Wildfire"]
    assert subscriber.get(f"/feeds/incidents/{incident.pk}.kml").status_code == 200
    assert subscriber.get(f"/feeds/incidents/{other_incident.pk}.kml").status_code == 404
    merge_incident(incident, into=other_incident)
    assert subscriber.titles() == []


def test_a_credential_for_all_waits_until_an_incident_is_confirmed(incident, other_incident):
    change(incident, standing="reported")
    assert Subscriber(is_for_all=True).titles() == ["EXERCISE: Harbour Spill"]
    assert Subscriber(incident).titles() == ["EXERCISE: Mountain Wildfire (unconfirmed)"]


def test_a_closed_incidents_forms_are_only_in_its_own_feed(subscriber, incident, tablet):
    send(tablet)
    close_incident(incident)
    assert subscriber.titles() == ["EXERCISE: Mountain Wildfire (closed)"]
    assert len(subscriber.get(f"/feeds/incidents/{incident.pk}.geojson").json()["features"]) == 2


def test_anything_but_a_credential_in_force_is_asked_for_one(subscriber, incident, tablet):
    name, password = subscriber.credential.user_name, subscriber.password
    headers = [
        "",
        "Basic é",
        "Basic //8=",
        basic(name, ""),
        basic("another", password),
        basic(name, subscriber.credential.password_hash),
        basic(name, tablet.token),
        f"Bearer {tablet.token}",
        Subscriber(incident, expires_at=timezone.now() - timedelta(seconds=1)).header,
    ]
    for header in headers:
        subscriber.header = header
        response = subscriber.get(f"/feeds/incidents.kml?password={password}")
        assert response.status_code == 401
        assert response["WWW-Authenticate"].startswith("Basic realm=")


def test_a_credential_opens_nothing_else(subscriber, incident):
    posted = Client().post("/feeds/incidents.kml", headers={"Authorization": subscriber.header})
    assert posted.status_code == 405
    for header in (subscriber.header, f"Bearer {subscriber.password}"):
        subscriber.header = header
        assert subscriber.get(f"/api/v1/incidents/{incident.pk}/changes").status_code == 401
        assert subscriber.get(f"{ADMIN}{subscriber.credential.pk}/link.kml").status_code == 302


def test_an_admin_sees_the_password_once_downloads_a_link_and_revokes(admin_client, incident):
    assert "Either choose incidents" in admin_client.post(f"{ADMIN}add/", {"name": "GIS"}).text
    answers = {"name": "GIS", "incidents": [incident.pk]}
    made = admin_client.post(f"{ADMIN}add/", answers)
    page = html.fromstring(made.text)
    name, password = (page.get_element_by_id(each).text for each in ("user-name", "password"))
    assert "no-store" in made["Cache-Control"]

    link = admin_client.get(page.xpath("//a[contains(., 'network link')]/@href")[0])
    root = etree.fromstring(link.content)
    assert root.findtext(".//{*}refreshMode") == "onInterval"
    assert root.findtext(".//{*}name").startswith("EXERCISE")

    def follow():
        headers = {"Authorization": basic(name, password)}
        return Client().get(root.findtext(".//{*}href"), headers=headers)

    edit = f"{ADMIN}{Credential.objects.get().pk}/change/"
    admin_client.post(edit, {**answers, "has_labels": "on"})
    assert "Mountain Wildfire" in follow().text
    assert "no-store" in follow()["Cache-Control"]
    credential = Credential.objects.get(has_labels=True, last_used_at__isnull=False)
    kept = [list(each.objects.values()) for each in (Credential, LogEntry)]
    assert password not in f"{kept}{made.cookies}{link.text}{admin_client.get(edit).text}"

    revoking = {"action": "revoke", "_selected_action": credential.pk}
    assert "Revoked" in admin_client.post(ADMIN, revoking, follow=True).text
    assert follow().status_code == 401
