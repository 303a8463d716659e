"""The exercise's plans and status summaries, for two operational periods."""

from typing import Any

from icsweb.demo.script import Script, at, rows

_WORK = {
    "Division A": "Hold the dike from the bridge to the pump house.",
    "Division B": "Keep the water plant dry, and its road open.",
    "Rescue Group": "Search the flooded blocks by boat.",
    "Evacuation Group": "Clear the low streets, door to door.",
}
_ASSIGNED = (
    {
        "Division A": ("Engine 3", "Crew 7", "Excavator 1"),
        "Division B": ("Engine 5", "Crew 8", "Pump Team"),
        "Rescue Group": ("Boat 1", "Boat 2"),
    },
    {
        "Division A": ("ENGINE  3", "Crew 7", "Excavator 1", "Truck 4"),
        "Division B": ("Engine 5", "Crew 9", "Pump Team", "Truck 6"),
        "Rescue Group": ("Boat 1", "Boat 2", "Rescue 2"),
        "Evacuation Group": ("Police 1", "Door Team", "Bus 1"),
    },
)
_OBJECTIVES = (
    "1. Warn everyone below Mill Road.\n2. Raise the dike at the bridge.",
    "1. Nobody left below Mill Road by the crest.\n2. Hold the dike at marker 4.\n"
    "3. Keep the water plant running.",
)
_SAFETY = (
    "Work in pairs after dark.",
    "Life jackets within 3 m of water. Never drive a flooded road.",
)
_CHANNELS = rows(
    "function channel rx_frequency tx_frequency tx_tone assignment",
    ("Command", "CMD 1", "154.2800", "150.7750", "127.3", "All supervisors"),
    ("Tactical", "TAC 2", "154.2650", "154.2650", "", "Divisions A and B"),
    ("Tactical", "TAC 3", "154.2950", "154.2950", "", "Rescue and Evacuation"),
)


def write_plans(script: Script) -> None:
    def plan(number: int, form: str, **values: Any) -> None:
        written = (985, 290)[number]
        prepared = (
            script.clock(written)
            if form in ("202", "203", "206")
            else {"prepared_at": script.moment(written)}
        )
        script.form(
            written, "Planning", form, {"period": script.periods[number], **prepared, **values}
        )

    briefing = "Exercise. Cedar Creek is over its banks below the bridge, and rising."
    script.form(
        1040,
        "Command",
        "201",
        {"situation": briefing, "objectives": "Find who is at risk.", **script.clock(1040)},
    )
    for number in (0, 1):
        plan(number, "202", objectives=_OBJECTIVES[number])
        plan(number, "205", channels=_CHANNELS[: 2 + number])
        plan(number, "208", safety_message=_SAFETY[number])
        for division, resources in _ASSIGNED[number].items():
            listed = [{"resource": name} for name in resources]
            plan(
                number, "204", division=division, work_assignments=_WORK[division], resources=listed
            )
    players = (
        "incident_commander",
        "safety_officer",
        "operations_chief",
        "planning_chief",
        "logistics_chief",
    )
    supervisors = [
        {"division": name, "supervisor": f"Player {n}"} for n, name in enumerate(_WORK, 6)
    ]
    plan(
        1,
        "203",
        branches=[{"divisions": supervisors}],
        **{key: f"Player {n}" for n, key in enumerate(players, 1)},
    )
    plan(
        1,
        "206",
        procedures="Call MEDICAL on CMD 1 with your place and the number hurt. Others keep silent.",
        aid_stations=rows("name location has_paramedics", ("Arena", "North door", True)),
        ambulances=rows(
            "name travel location service_level", ("Valley EMS", "ground", "Arena", "als")
        ),
        hospitals=rows(
            "name ground_minutes air_minutes has_helipad helipad_coordinates",
            ("Valley General", 18, 6, True, at(49.1585, -122.262)),
        ),
    )
    plan(
        1,
        "215",
        assignments=rows(
            "line division work",
            *((line, name, _WORK[name]) for line, name in zip("ABCD", _WORK, strict=True)),
        ),
        resources=rows(
            "line kind required have",
            ("A", "Crews", 3, 1),
            ("A", "Engines", 1, 1),
            ("B", "Pumps", 4, 3),
            ("C", "Boats", 2, 2),
        ),
    )
    plan(
        1,
        "220",
        aircraft=rows("resource kind assignment", ("Helo 1", "helicopter", "Rescue Group")),
    )


def write_summaries(script: Script) -> None:
    figures = (
        "size public_evacuated_to_date public_injured_to_date public_in_shelters_to_date "
        "structures_residences_damaged significant_events"
    )
    reports = rows(
        figures,
        (40, 35, 0, 10, 2, "The creek is over its banks below the bridge."),
        (115, 180, 1, 65, 9, "Mill Road is closed. The arena is open as a shelter."),
        (210, 340, 3, 150, 21, "The dike is raised at the bridge."),
        (290, 520, 3, 260, 34, "Seepage at marker 4."),
        (320, 610, 4, 240, 41, "The rise is slowing. The crest is expected in six hours."),
    )
    for number, (written, report) in enumerate(
        zip((880, 620, 380, 160, 25), reports, strict=True), 1
    ):
        values = {
            **report,
            **script.clock(written),
            "report_number": str(number),
            "size_unit": "ha",
            "location": "Command post",
        }
        if number == len(reports):
            values["incident_coordinates"] = at(49.152, -122.318)
        # The fourth comes after the fifth.
        script.form(
            written,
            "Planning",
            "209",
            values,
            way="paste" if number == 4 else "sync",
            arrives=10 if number == 4 else None,
        )
