"""The exercise's messages and requests, and what goes wrong with some of them."""

from typing import Any

from icsweb.demo.script import Script, at, rows

# When, from whom, to which position, the subject, the message and the reply.
_ANSWERED = (
    (900, "Division A", "LSC", "Sand", "Where is the sand?", "At the bridge, east side."),
    (820, "Staging", "LSC", "Meals", "46 people need a meal.", "It comes in an hour."),
    (740, "Division B", "OSC", "Plant road", "Water is at the plant road's edge.", "Mark it."),
    (660, "Rescue Group", "OSC", "Night search", "May we search after dark?", "In pairs only."),
    (540, "Division A", "PSC", "Gauge", "The gauge reads 4.2 m.", "Noted."),
    (430, "Division B", "LSC", "Fuel", "Pumps need diesel by morning.", "Ordered."),
    (340, "Staging", "PSC", "Relief crew", "Crew 9 is on its way.", "Send them to Division B."),
    (155, "Division A", "OSC", "Seepage", "Seepage at marker 4.", "Ring it with sandbags."),
    (110, "Rescue Group", "IC", "Two rescued", "Two people rescued, both well.", "Well done."),
)


def write_traffic(script: Script) -> None:
    def message(
        written: int, who: str, to: str, subject: str, text: str, where: Any = None, **how: Any
    ) -> dict[str, Any]:
        values = {
            "from_name": who,
            "to_position": to,
            "subject": subject,
            "message": f"Exercise. {text}",
            "coordinates": where,
        }
        return script.form(written, who, "213", {**values, **script.clock(written)}, **how)

    def reply(written: int, first: dict[str, Any], text: str) -> None:
        answer = {"reply": text, "replied_by": "Command", "replied_at": script.moment(written)}
        script.change(written, "Command", first, "CMND", answer)

    for place, (written, who, to, subject, text, answer) in enumerate(_ANSWERED):
        how = {"way": ("sync", "paste", "sms")[place % 3], "syncs": written - 4}
        reply(written - 6, message(written, who, to, subject, text, **how), answer)
    twice = message(60, "Staging", "LSC", "Meals", "46 people need a meal.")
    script.change(58, "Staging", twice, "", {"void": "Sent again by mistake."})
    message(
        75,
        "Division B",
        "LSC",
        "Relief for the pump crew",
        "They have worked 16 hours.",
        way="paste",
    )
    message(
        22,
        "Evacuation Group",
        "LO",
        "Care home transport",
        "Six residents use wheelchairs. Which bus has a lift?",
        at(49.149, -122.283),
        way="sms",
    )
    message(
        6,
        "Division A",
        "OSC",
        "Boil at marker 6",
        "Urgent: a new boil, carrying silt. We need a crew now.",
        at(49.1335, -122.281),
        way="sms",
    )
    _write_requests(script)
    script.text(14, "paste", "213{24~OSC|25~DIVS|26~Exercise. Water over the road at")
    lost = (
        "213{25~DIVS|26~Exercise. "
        + "The culvert under the plant road is blocked by a tree. " * 6
        + "}"
    )
    script.text(9, "sms", *script.parts(lost)[1:])

    # These come while the newcomer watches.
    arrival = rows("resource kind personnel", ("Crew 11", "Crew", 10))[0] | script.clock(-2)
    script.form(
        -2,
        "Staging",
        "211",
        {"location": "Arena staging", "check_ins": [arrival], **script.clock(-2)},
    )
    sent = {"resource": "Crew 11", "status": "assigned", "to": "Division A", **script.clock(-3)}
    script.form(-3, "Operations", "210", {"changes": [sent]}, way="paste")
    message(-4, "Crew 9", "OSC", "Back in range", "All well. The culvert had no signal.", way="sms")
    message(
        -6,
        "Boat 1",
        "OSC",
        "Person on a roof",
        "Urgent: one person on a roof, out of our reach.",
        at(49.124, -122.32),
        way="sms",
    )


def _write_requests(script: Script) -> None:
    def request(
        written: int, who: str, quantity: int, kind: str, priority: str, **more: Any
    ) -> dict[str, Any]:
        values = {
            "items": rows("quantity kind", (quantity, kind)),
            "priority": priority,
            "prepared_by": who,
            "prepared_at": script.moment(written),
        }
        return script.form(written, who, "213RR", values | more)

    for number, (written, quantity, kind) in enumerate(
        ((860, 5000, "Sandbags"), (610, 1, "Light tower"), (420, 400, "Litres of diesel")), 1
    ):
        first = request(written, "Division A", quantity, kind, "routine")
        script.change(written - 20, "Logistics", first, "SPPY", {"order_number": f"S-{number}"})
    request(
        38,
        "Division B",
        2,
        "High-volume pumps",
        "urgent",
        location="Water plant",
        approved_by="Player 3",
    )
    cots = request(85, "Staging", 100, "Cots", "routine", location="Arena")
    script.change(48, "Staging", cots, "", {"items/1/quantity": 150})
    script.change(47, "Logistics", cots, "SPPY", {"items/1/quantity": 80})
