"""What the pages that change an incident have in common."""

from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, path
from django.views.decorators.http import require_http_methods

from icsweb.office.clock import in_zone

Row = TypeVar("Row", bound=models.Model)


class ChangesForm(forms.ModelForm[Row]):
    """Its `changed_data` is what this admin changed, not what others did since the page opened."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.show_hidden_initial = True


class KeptAdmin(admin.ModelAdmin[Row]):
    """For an incident, or what belongs to one: never deleted, and timed in the incident's zone."""

    show_facets = admin.ShowFacets.NEVER
    object_history_template = "office/history.html"

    def has_delete_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return False

    def zone_of(self, request: HttpRequest, row: Any) -> str:
        return row.incident.time_zone if row else "UTC"

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        view, row = (
            super().changeform_view,
            object_id and self.get_object(request, unquote(object_id)),
        )
        return in_zone(
            self.zone_of(request, row), lambda: view(request, object_id, *args, **kwargs)
        )

    def history_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        view, row = super().history_view, self.get_object(request, unquote(object_id))
        return in_zone(
            self.zone_of(request, row), lambda: view(request, object_id, *args, **kwargs)
        )

    def route(
        self,
        name: str,
        view: Callable[..., Any],
        methods: str = "POST",
        *,
        changes: bool = True,
        rest: str = "",
    ) -> URLPattern:
        """A page or button of one row's. `view` gets the row, if the user is allowed."""

        @require_http_methods(methods.split())
        def checked(request: HttpRequest, object_id: str, **more: Any) -> Any:
            row = self.get_object(request, unquote(object_id))
            may = self.has_change_permission if changes else self.has_view_permission
            if not may(request, row):
                raise PermissionDenied
            if row is None:
                raise Http404
            request.current_app = self.admin_site.name
            return view(request, row, **more)

        return path(
            f"<object_id>/{name}/{rest}",
            self.admin_site.admin_view(checked),
            name=f"{self.opts.app_label}_{self.opts.model_name}_{name}",
        )
