"""Devices that run the app's own code in Node, and a command post that runs the server's.

Every request passes through here, so a test can lose, hold or repeat it, or its answer.
"""

import json
import re
from datetime import UTC, datetime, timedelta
from functools import partial
from uuid import UUID

from django.db import transaction

from icsweb.gateways.models import Gateway
from icsweb.incidents.actions import start_new_epoch
from icsweb.incidents.models import Incident
from tests.icsweb.field import CLIENT
from tests.icsweb.test_gateways import NUMBER, SECRET, twilio

NAME = "Cedar Creek Flood"


class Post:
    """The server, and the true time."""

    def __init__(self, node, monkeypatch):
        self.node, self.client, self.devices = node, CLIENT, []
        self.now = datetime(2026, 3, 1, 8, tzinfo=UTC)
        post = self

        class Clock(datetime):
            @classmethod
            def now(cls, tz=None):
                return post.now.astimezone(tz)

        monkeypatch.setattr("django.utils.timezone.datetime", Clock)
        self.incident = Incident.objects.create(name=NAME, mode="exercise", time_zone="UTC")
        self.gateway = Gateway.objects.create(
            id=UUID(int=1), name="Phone", kind="twilio", incident=self.incident, secret=SECRET
        )
        self.gateway.senders.create(number=NUMBER)

    def device(self, name, role="command", seed=0):
        self.devices.append(device := Device(self, name))
        device.unbox(seed * 1009 + len(self.devices))
        device.join(self.incident.join_codes.create(role=role).code, name)
        device.sync()
        return device

    def serve(self, method, path, body, authorization):
        headers = {"Authorization": authorization or ""}
        # One character for each byte of a photo, which may be refused until it has come.
        is_photo = "/slices?" in path
        encoding = "latin1" if is_photo else "utf-8"
        content = body.encode(encoding)
        answer = self.client.generic(method, path, content, "application/json", headers=headers)
        assert answer.status_code == 200 or (is_photo and answer.status_code == 404), answer.content
        said = {name: value for name, value in answer.items() if name.startswith("Whole-")}
        return answer.status_code, answer.content.decode(encoding), said

    def text(self, text, key):
        """An SMS to the gateway. Gives what is texted back."""
        method, path, body, headers = twilio(f"/sms/{self.gateway.id}", text, key, NUMBER, SECRET)
        answer = self.client.generic(method, path, body, headers["Content-Type"], headers=headers)
        assert answer.status_code == 200, answer.content
        return re.findall(r"<Message>(.*)</Message>", answer.content.decode())

    # A savepoint stands in for the file. test_backup.py tests the commands themselves.
    def back_up(self):
        return transaction.savepoint()

    def restore(self, backup):
        transaction.savepoint_rollback(backup)
        start_new_epoch()

    def forms(self):
        return list(self.incident.forms.filter(merged_into=None).order_by("pk"))

    def settle(self):
        """Everyone syncs, until there is nothing left to say."""
        for _ in range(6):
            before = Incident.objects.get(pk=self.incident.pk).cursor
            for device in self.devices:
                device.finish()
                assert device.sync() == {"connection": "online", "trouble": None}
            is_quiet = Incident.objects.get(pk=self.incident.pk).cursor == before
            stages = {stage for device in self.devices for _, stage, _ in device.outbox()}
            if is_quiet and stages <= {"set_aside"}:
                return
        raise AssertionError("The devices never stop syncing.")


class Device:
    """Any other attribute is a function of frontend/tests/device.ts, run over a sound link."""

    def __init__(self, post, name):
        self.post, self.name = post, name
        self.clock_error = timedelta()
        # The request that its sync is waiting on, and the server's answer if that is on its way.
        self.request = self.reply = None

    def __getattr__(self, call):
        first, *others = call.split("_")
        return partial(self._run, first + "".join(word.title() for word in others))

    def _say(self, call, *inputs):
        clock = (self.post.now + self.clock_error).timestamp() * 1000
        said = self.post.node(self.name, clock, call, *inputs)
        assert "error" not in said, said["error"]
        if "request" in said:
            self.authorization = said["request"][-1]
        return said

    def _run(self, call, *inputs):
        said = self._say(call, *inputs)
        while "request" in said:
            said = self._say("answer", self.post.serve(*said["request"]))
        return said["result"]

    def start_syncing(self):
        self.request = self._say("sync").get("request")

    def get(self, reply):
        """The answer to its request; None if the link failed."""
        self.request, self.reply = self._say("answer", reply).get("request"), None

    def finish(self):
        while self.request:
            self.get(self.reply or self.post.serve(*self.request))

    def ask(self, path):
        address = f"/api/v1/incidents/{self.post.incident.pk}/{path}"
        return json.loads(self.post.serve("GET", address, "", self.authorization)[1])

    def form(self):
        [form] = self.forms()
        return form
