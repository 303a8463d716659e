"""Confirming, merging, closing and reopening, from the list or from an incident's own page."""

from collections.abc import Iterable

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from icsweb.incidents import actions
from icsweb.incidents.models import Incident
from icsweb.office.loose_ends import loose_ends

Page = admin.ModelAdmin[Incident]


class MergeForm(forms.Form):
    into = forms.ModelChoiceField(
        Incident.objects.filter(standing=Incident.Standing.CONFIRMED),
        label="Merge it into",
        empty_label="Choose",
    )


class CloseForm(forms.Form):
    disposition = forms.CharField(label="How it ended", max_length=500, required=False)


@admin.action(description="Confirm as an incident of its own", permissions=["change"])
def confirm(page: Page, request: HttpRequest, incidents: Iterable[Incident]) -> None:
    for incident in incidents:
        if incident.standing == Incident.Standing.REPORTED:
            actions.confirm_incident(incident)
            _done(page, request, incident, "confirmed")
        else:
            page.message_user(request, f"{incident} needs no confirming.", messages.WARNING)


@admin.action(description="Merge into another incident", permissions=["change"])
def merge(page: Page, request: HttpRequest, incidents: Iterable[Incident]) -> HttpResponse | None:
    if any(each.standing != Incident.Standing.REPORTED for each in incidents):
        message = "Only incidents reported from the field can be merged into another."
        page.message_user(request, message, messages.ERROR)
        return None
    form = MergeForm(request.POST if "into" in request.POST else None)
    if not form.is_valid():
        return _ask(request, "merge", "Merge into another incident", form, incidents)
    target = form.cleaned_data["into"]
    for incident in incidents:
        try:
            actions.merge_incident(incident, into=target)
        except ValidationError as error:
            page.message_user(request, f"{incident}: {error.message}", messages.ERROR)
        else:
            _done(page, request, incident, f"now part of {target}")
    return None


@admin.action(description="Close", permissions=["change"])
def close(page: Page, request: HttpRequest, incidents: Iterable[Incident]) -> HttpResponse | None:
    still_open = [each for each in incidents if not (each.closed_at or each.merged_into_id)]
    if not still_open:
        page.message_user(request, "Only an open incident can be closed.", messages.WARNING)
        return None
    form = CloseForm(request.POST if "disposition" in request.POST else None)
    if not form.is_valid():
        ends = {each: found for each in still_open if (found := loose_ends(each))}
        return _ask(request, "close", "Close the incident", form, still_open, loose_ends=ends)
    for incident in still_open:
        actions.close_incident(incident, form.cleaned_data["disposition"])
        ending = f": {incident.disposition.rstrip('.')}" if incident.disposition else ""
        _done(page, request, incident, f"closed{ending}")
    return None


@admin.action(description="Reopen", permissions=["change"])
def reopen(page: Page, request: HttpRequest, incidents: Iterable[Incident]) -> None:
    for incident in incidents:
        if incident.closed_at and not incident.merged_into_id:
            actions.reopen_incident(incident)
            _done(page, request, incident, "open again")
        else:
            page.message_user(request, f"{incident} is not closed.", messages.WARNING)


def _done(page: Page, request: HttpRequest, incident: Incident, state: str) -> None:
    page.log_change(request, incident, f"It is {state}.")
    page.message_user(request, f"{incident} is {state}.")


def _ask(
    request: HttpRequest,
    step: str,
    title: str,
    form: forms.Form,
    incidents: Iterable[Incident],
    **more: object,
) -> HttpResponse:
    context = {"title": title, "step": step, "form": form, "incidents": incidents, **more}
    return TemplateResponse(request, "office/step.html", admin.site.each_context(request) | context)
