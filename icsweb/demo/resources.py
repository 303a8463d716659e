"""Who comes to the exercise, what becomes of them, and their logs."""

from typing import Any

from icsweb.demo.script import Script, Way, at, rows

_ARRIVALS: list[tuple[int, Way, list[tuple[str, str, int]]]] = [
    (1030, "sync", [("Engine 3", "Engine", 4), ("Engine 5", "Engine", 4), ("Crew 7", "Crew", 12)]),
    (1020, "sync", [("Boat 1", "Boat", 3), ("Boat 2", "Boat", 3), ("Crew 8", "Crew", 10)]),
    (1010, "sms", [("Ambulance 1", "Ambulance", 2), ("Police 1", "Patrol", 2)]),
    (1000, "paste", [("Excavator 1", "Excavator", 1), ("Pump Team", "Crew", 3)]),
    (990, "paste", [("Truck 4", "Dump truck", 1), ("Truck 6", "Dump truck", 1)]),
    (270, "sync", [("Crew 9", "Crew", 14), ("Rescue 2", "Rescue", 5), ("Door Team", "Crew", 8)]),
    (45, "sms", [("Ambulance 2", "Ambulance", 2), ("Boat 3", "Boat", 3)]),
]
_LOGS = {
    "Crew 7": {150: "Ringing marker 4.", 70: "Three bags high.", 12: "Seepage runs clear."},
    "Crew 9": {165: "At the water plant.", 95: "Walking the culvert under the plant road."},
    "Boat 1": {120: "Two people taken off a porch.", 18: "Alder Street searched."},
    "Door Team": {140: "Started on Mill Road.", 31: "58 of 74 homes reached."},
    "Engine 5": {130: "Pumping the plant's basement.", 27: "Water is down 20 cm."},
}
_POSITIONS = {
    "Crew 7": at(49.1365, -122.305),
    "Crew 9": at(49.131, -122.338),
    "Boat 1": at(49.1225, -122.31),
    "Door Team": at(49.1385, -122.263),
}
_RADIO_CHECK = "Engine 3,Excavator 1,Truck 4,Pump Team,Boat 2,Rescue 2,Police 1,Helo 1,Ambulance 1"


def write_resources(script: Script) -> None:
    for written, way, arrivals in _ARRIVALS:
        listed = [
            {**row, **script.clock(written + len(arrivals) - place)}
            for place, row in enumerate(rows("resource kind personnel", *arrivals))
        ]
        values = {"location": "Arena staging", "check_ins": listed, **script.clock(written + 10)}
        script.form(written, "Staging", "211", values, way=way)
    vehicles = rows(
        "resource kind location started_at released_at",
        ("Bus 1", "Bus", "Arena staging", script.moment(600)),
        ("Light Tower 1", "Light tower", "Arena staging", script.moment(600)),
        ("Loader 2", "Loader", "Arena staging", script.moment(600), script.moment(300)),
    )
    script.form(280, "Logistics", "218", {"vehicles": vehicles, "prepared_at": script.moment(280)})
    card = {"card": "helicopter", "resource": "Helo 1", "personnel": 3, "agency": "Province"}
    script.form(
        260,
        "Staging",
        "219",
        {**card, "checked_in_at": script.moment(260), "prepared_at": script.moment(260)},
    )
    _write_changes(script)
    release = {"resource": "Crew 8", "released_at": script.moment(130), "destination": "Home"}
    script.form(135, "Planning", "221", {**release, **script.clock(135)}, arrives=128)
    rating = {
        "name": "Player 7",
        "rating": 2,
        "remarks": "An exercise rating.",
        "prepared_at": script.moment(200),
    }
    script.form(200, "Operations", "225", rating)
    _write_logs(script)


def _write_changes(script: Script) -> None:
    def change(written: int, name: str, status: str, to: str, **how: Any) -> None:
        row = {"resource": name, "status": status, "to": to, **script.clock(written)}
        script.form(
            written,
            "Operations",
            "210",
            {"changes": [row], "prepared_at": script.moment(written)},
            **how,
        )

    change(700, "Engine 5", "out_of_service", "Flat tire", way="paste")
    change(640, "Engine 5", "assigned", "Division B", way="sms", syncs=300)
    change(320, "Crew 8", "out_of_service", "Rest")
    change(140, "Ambulance 1", "assigned", "Evacuation Group", way="paste")
    change(100, "truck 6", "out_of_service", "Hydraulic leak", way="sms")
    change(50, "Boat 2", "available", "Boat ramp")
    # These two arrive after a later change, and so leave the card alone.
    change(90, "Boat 2", "out_of_service", "Refuelling", way="sms", arrives=8)
    change(600, "Police 1", "out_of_service", "Rest", way="paste", arrives=500)
    change(560, "Police 1", "available", "Arena staging")


def _write_logs(script: Script) -> None:
    for name, entries in _LOGS.items():
        activities = [{"activity": text, **script.clock(when)} for when, text in entries.items()]
        values = {
            "name": name,
            "activities": activities,
            "period": script.periods[1],
            "coordinates": _POSITIONS.get(name),
            **script.clock(max(entries) + 5),
        }
        script.form(min(entries), name, "214", values, way="sync" if name == "Crew 7" else "paste")
    checks = [
        {
            "from_station": name,
            "to_station": "Command post",
            "message": "Radio check",
            **script.clock(44 - place),
        }
        for place, name in enumerate(_RADIO_CHECK.split(","))
    ]
    script.form(
        35,
        "Radio desk",
        "309",
        {"net": "CMD 1", "messages": checks, "prepared_at": script.moment(50)},
    )
