"""What a server and a tablet hold, seen in one way when a set is made and when it is opened."""

from contextlib import contextmanager
from pathlib import Path

import httpx

from tests.forms.node import bridge
from tests.server_process import INCIDENT_ID

SETS = Path(__file__).with_name("sets")
INCIDENT = f"/api/v1/incidents/{INCIDENT_ID}"


def tablet():
    return contextmanager(bridge)("compatibility-bridge.ts")


def on_tablet(call):
    # The second holds the device already, so the first's draft has to come back.
    shown = {name: call("shownTo", name) for name in ("Night shift", "Day shift")}
    return {"shown": shown, "outbox": call("outbox")}


def client_of(server, store):
    [settings] = (each["rows"] for each in store["stores"] if each["name"] == "settings")
    [token] = (row["value"] for row in settings if row["key"] == "token")
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    return httpx.Client(base_url=server.url, headers=headers, timeout=60, trust_env=False)


def on_server(client, *, with_photos=True):
    """Without the times and ids that the server gives, which differ each time it takes a push."""

    def get(path):
        return client.get(f"{INCIDENT}/{path}").raise_for_status()

    def of_form(form):
        kept = {key: form[key] for key in ("form", "values", "seen", "routes", "author")}
        kept["conflicts"] = [conflict["path"] for conflict in form["conflicts"]]
        kept["revisions"] = len(get(f"forms/{form['id']}/history").json())
        photos = [row["photo"] for row in form["values"].get("photos", []) if with_photos]
        return kept | {
            "photos": [get(f"forms/{form['id']}/photos/{each}").content.hex() for each in photos]
        }

    changes = get("changes").json()
    forms = [form for form in changes["forms"] if not form["merged_into"]]
    return {
        "incident": {key: changes["incident"][key] for key in ("name", "mode", "periods")},
        "forms": sorted(map(of_form, forms), key=_order),
        "transmissions": sorted([each["text"], each["state"]] for each in changes["transmissions"]),
        "resources": sorted(
            [card["name"], card["status"]]
            for card in get("board").json()["picture"]["resources"].values()
        ),
    }


def _order(form):
    return form["form"], form["values"].get("message", ""), form["author"], form["routes"]


def replay(client, push):
    answer = client.request(push["method"], push["path"], content=push["body"].encode())
    return answer.raise_for_status().json()["receipts"]
