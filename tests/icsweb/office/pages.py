"""Steps that an admin takes, without a browser."""

import io
import json
import zipfile

from django.contrib.auth.models import Permission, User
from django.test import Client
from lxml import html

INCIDENTS = "/admin/incidents/incident/"
FORMS = "/admin/records/form/"
JPEG = b"\xff\xd8\xff a photo"


def tree(response):
    assert response.status_code == 200
    return html.fromstring(response.content)


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def filled(response):
    """What a browser would send from the page's main form, left as it is."""
    [form] = tree(response).xpath("//form[contains(@id, '_form')]")
    sent = dict.fromkeys(form.xpath(".//input[@type='text' or @type='hidden']/@name"), "")
    sent |= {name: value.removeprefix("\n") for name, value in form.form_values()}
    return {name: value for name, value in sent.items() if "__prefix__" not in name}


def save(client, page, **changes):
    return client.post(page, filled(client.get(page)) | {"_save": ""} | changes)


def staff(*, may=None, may_not=()):
    """A signed-in user of the admin who is no superuser."""
    user = User.objects.create(username=f"staff{User.objects.count()}", is_staff=True)
    allowed = Permission.objects.filter(codename__in=may) if may else Permission.objects.all()
    user.user_permissions.set(allowed.exclude(codename__in=may_not))
    client = Client()
    client.force_login(user)
    return client


def add_photo(tablet, revision, photo_id, content=JPEG):
    path = f"/api/v1/incidents/{tablet.incident_id}/forms/{revision['form_id']}/photos/{photo_id}"
    headers = {"Authorization": f"Bearer {tablet.token}"}
    assert Client().put(path, content, "image/jpeg", headers=headers).status_code == 200


def unzipped(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}


def exported(client, incident):
    return unzipped(client.post(f"{INCIDENTS}{incident.pk}/export/").getvalue())


def lines(files, name):
    return [json.loads(line) for line in files[f"{name}.jsonl"].splitlines()]
