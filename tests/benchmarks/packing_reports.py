"""Real ICS-209s of 2004, as narratives and as this app's 209. They are only ever measured on."""

import gzip
import json
import re
from datetime import datetime
from pathlib import Path

DATA = Path(__file__).parents[3] / "shared" / "data"
REPORTS = DATA / "ics209" / "reports-2004.jsonl.gz"

MASK = re.compile(r"(?:555-)?555-0100|name@example\.org|\bXxx\b", re.IGNORECASE)
# The model expects dates from 2025 on. This shift keeps the leap day.
YEARS_LATER = 24

NARRATIVES = {
    "Events": "significant_events",
    "Remarks": "remarks",
    "Problems & Concerns": "life_safety_remarks",
    "Planned Actions": "planned_actions",
    "Fire Behavior": "significant_events",
    "Management Outlook": "strategic_discussion",
    "12hr Mvmt/Sprd": "activity_12h",
}
TEXTS = NARRATIVES | {
    "IncidentNum": "incident_number",
    "IncidentName": "incident_name",
    "Incident Type": "incident_definition",
    "IC": "incident_commander",
    "IC Org": "management_organization",
    "State Unit": "unit",
    "County": "county",
    "Nearest Town": "location",
    "Prepared By": "prepared_by",
    "Approved By": "approved_by",
    "Sent To": "sent_to",
    "Fuels": "materials",
    "Rsrcs Threatened": "damage_summary",
    "Rsrc Bene/Obj (Rx)": "objectives",
    "Cooperators": "other_organizations",
    **{f"{hours}hr Values at Risk": f"threats_{hours}h" for hours in (12, 24, 48, 72)},
    **{f"Crit Rsrc {rank}": "needs_12h" for rank in (1, 2, 3)},
}
NUMBERS = {
    "Size": "size",
    "Containment": "percent_contained",
    "Proj Final Size": "final_size",
    "CTD": "cost_to_date",
    "Est Final Cost": "final_cost",
    "Inj this Period": "responders_injured_period",
    "Inj to Date": "responders_injured_to_date",
    "Fatalities": "responders_fatalities_to_date",
    **{
        f"#{theirs} {state}": f"structures_{ours}_{state.lower()}"
        for theirs, ours in (("Res", "residences"), ("Comm", "commercial"), ("OB/Other", "minor"))
        for state in ("Threatened", "Damaged", "Destroyed")
    },
}
DATES = {"Date": "date", "Est Contain Date": "completion_date", "Demob Date": "demobilization_date"}
WEATHER = {
    "Peak Gusts": "Gusts",
    "Wind Direction": "from",
    "Max Temp": "temp",
    "Min Rel Humidity": "RH",
    "Forecast Wind Speed": "forecast wind",
    "Forecast Wind Direction": "from",
    "Forecast Temp": "temp",
    "Forecast Rel Humidity": "RH",
}
RESOURCES = ("crw1", "crw2", "hel1", "hel2", "hel3", "engs", "dozr", "wtdr", "ovhd")
AGENCIES = "BIA BLM CNTY DDQ DOD FWS IA INTL LGR NPS OES OTHR PRI ST USFS WXW".split()  # noqa: SIM905


def read_reports():
    with gzip.open(REPORTS, "rt", encoding="utf-8") as lines:
        return [
            {key: str(each).strip() for key, each in json.loads(line).items()} for line in lines
        ]


def narratives_of(reports):
    """Each distinct one of 60 to 500 characters that holds no mask."""
    texts = dict.fromkeys(report.get(key, "") for report in reports for key in NARRATIVES)
    return [text for text in texts if 60 <= len(text) <= 500 and not MASK.search(text)]


def values_of(report):
    """What our 209 has a block for. Masks are cut out, and resources keep the report's names."""
    values = {}
    for theirs, ours in TEXTS.items():
        if (text := MASK.sub("", report.get(theirs, "")).strip()).strip(" .,/"):
            values[ours] = f"{values[ours]}\n{text}" if ours in values else text
    for theirs, ours in NUMBERS.items():
        if figure := re.search(r"[0-9]+(\.[0-9]+)?", report.get(theirs, "").replace(",", "")):
            values[ours] = float(figure[0]) if figure[1] else int(figure[0])
    values |= {ours: _date(report.get(theirs, "")) for theirs, ours in DATES.items()}
    values["time"] = _time(report["Time"])
    if started := _date(report.get("Start", "")):
        values["started_at"] = f"{started}T{_time(report['Start'].partition(' ')[2])}"
    values["size_unit"] = report.get("Size", "").lstrip("0123456789,. ")
    if (status := report["Status"].lower()) in ("initial", "update", "final"):
        values["report_version"] = [status]
    values["weather"] = ", ".join(
        f"{word} {report[key]}" for key, word in WEATHER.items() if report.get(key, "").strip("mph")
    )
    kinds = [key for key in report if key.startswith((*RESOURCES, "camp crews", "othr"))]
    resources = [{"kind": key, "count": int(report[key])} for key in kinds if _counts(report, key)]
    values["agencies"] = [
        {"agency": key, "additional_personnel": int(report[key])}
        for key in AGENCIES
        if _counts(report, key)
    ] + [{"resources": resources}]
    return values


def _counts(report, key):
    return report.get(key, "").isdigit() and int(report[key]) > 0


def _date(text):
    for pattern in ("%m/%d/%Y", "%m/%d/%y"):
        try:
            day = datetime.strptime(text.partition(" ")[0], pattern).date()  # noqa: DTZ007
        except ValueError:
            continue
        return day.replace(year=day.year + YEARS_LATER).isoformat()
    return None


def _time(text):
    digits = text.zfill(4)
    return f"{digits[:2]}:{digits[2:]}"
