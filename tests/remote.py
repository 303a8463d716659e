"""A tablet's stand-in that talks to a real server."""

import json

import httpx

from tests.icsweb.field import Tablet


class Remote(Tablet):
    def __init__(self, server, code, name="Test responder", client=None):
        self.client = client or httpx.Client(
            base_url=f"{server.url}/api/v1", timeout=60, trust_env=False
        )
        super().__init__(None, name, code=code)

    def request(self, method, path, body=None):
        headers = {"Content-Type": "application/json"}
        headers |= {"Authorization": f"Bearer {self.token}"} if self.token else {}
        content = None if body is None else json.dumps(body, default=str)
        return self.client.request(method, path, content=content, headers=headers)

    def board(self, path="", body=None):
        method = "POST" if body else "GET"
        asked = self.request(method, f"/incidents/{self.incident_id}/board{path}", body)
        return asked.raise_for_status().json()
