"""The admin's pages, grouped by what an admin comes to do and not by app."""

from typing import Any

from django.db.models import Model

_OTHERS = "Set-up and connections"
_GROUPS = {
    "Run an incident": ["incidents.incident", "incidents.member", "incidents.joincode"],
    "The record": [
        "records.form",
        "radio.transmission",
        "exchange.receivedfile",
        "records.setaside",
    ],
    _OTHERS: [],
    "Who may use this admin": ["auth.user", "auth.group"],
}


def rank_of(model: type[Model]) -> tuple[int, int, str]:
    for place, labels in enumerate(_GROUPS.values()):
        if model._meta.label_lower in labels:
            return place, labels.index(model._meta.label_lower), ""
    return list(_GROUPS).index(_OTHERS), 0, str(model._meta.verbose_name_plural).lower()


def grouped_pages(app_list: list[dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
    groups: dict[str, list[dict[str, Any]]] = {}
    pages = (page for app in app_list for page in app["models"])
    for page in sorted(pages, key=lambda each: rank_of(each["model"])):
        groups.setdefault(list(_GROUPS)[rank_of(page["model"])[0]], []).append(page)
    return groups
