"""Stand-ins for tablets and radio desks, which use the API as the app does."""

import json
from datetime import timedelta
from uuid import UUID, uuid4

from django.test import Client
from django.utils import timezone

from forms.des import Copy, encode
from forms.reference import Lineage, Stamp, base32, reference_of

# One for all: each new one loads the middleware, which lists every static file.
CLIENT = Client()


class Tablet:
    def __init__(self, incident, name="Test responder", role="command", position="", code=None):
        self.name, self.role, self.position = name, role, position
        self.tag = base32(uuid4().int, 4)
        self.token = ""
        self.join_with(code) if code else self.join(incident)
        self.incident_id = incident.pk if incident else self.joined["id"]

    def request(self, method, path, body=None):
        return CLIENT.generic(
            method,
            f"/api/v1{path}",
            json.dumps(body, default=str) if body is not None else "",
            content_type="application/json",
            headers={"Authorization": f"Bearer {self.token}"},
        )

    def join(self, incident):
        self.code = incident.join_codes.create(role=self.role)
        self.join_with(self.code.code)

    def join_with(self, code):
        body = {"code": code, "name": self.name, "position": self.position}
        admission = self.request("POST", "/join", body).json()
        self.token, [self.joined] = admission["token"], admission["incidents"]

    def push(self, *revisions, clock=timedelta(), **others):
        body = {"device_time": timezone.now() + clock, "revisions": revisions, **others}
        response = self.request("POST", f"/incidents/{self.incident_id}/push", body)
        assert response.status_code == 200, response.content
        return response.json()["receipts"]

    def pull(self, **place):
        query = "&".join(f"{key}={value}" for key, value in place.items())
        response = self.request("GET", f"/incidents/{self.incident_id}/changes?{query}")
        assert response.status_code == 200, response.content
        return response.json()

    def forms(self):
        return [form for form in self.pull()["forms"] if not form["merged_into"]]

    def form(self):
        [form] = self.forms()
        return form

    def states(self):
        logged = sorted(self.pull()["transmissions"], key=lambda each: each["occurred_at"])
        return [each["state"] for each in logged]

    def begin(self, form, changes):
        return self._revision(uuid4(), form, "", 1, {}, changes)

    def revise(self, earlier, changes):
        """The next revision after one of this tablet's own."""
        return {**earlier, "id": str(uuid4()), "number": earlier["number"] + 1, "changes": changes}

    def edit(self, pulled, changes, tag=None):
        number = max(pulled["seen"].values()) + 1
        tag = self.tag if tag is None else tag
        return self._revision(pulled["id"], pulled["form"], tag, number, pulled["seen"], changes)

    def _revision(self, form_id, form, tag, number, seen, changes):
        return {
            "id": str(uuid4()),
            "form_id": str(form_id),
            "form": form,
            "tag": tag,
            "number": number,
            "seen": seen,
            "changes": changes,
            "device_time": timezone.now().isoformat(),
        }

    def hear(self, text, minutes_ago=0, **details):
        heard = transmission(text, minutes_ago, **details)
        self.push(transmissions=[heard])
        return heard

    def decide(self, heard, action, accepted=()):
        decision = {"id": uuid4(), "transmission_id": heard["id"], "action": action}
        return self.push(decisions=[{**decision, "accepted": accepted}])


def transmission(text, minutes_ago=0, **details):
    at = timezone.now() - timedelta(minutes=minutes_ago)
    return {"id": str(uuid4()), "text": text, "device_time": at.isoformat(), **details}


def string_of(revision, values, mode="exercise"):
    """The full string that the tablet would show at that revision."""
    lineage = Lineage(Stamp(revision["tag"], revision["number"]), revision["seen"])
    reference = reference_of(UUID(revision["form_id"]))
    return encode(Copy(revision["form"], values, reference, lineage, mode)).string
