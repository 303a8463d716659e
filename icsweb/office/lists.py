"""Lists of the record, which can be very long: newest first, never counted, never changed."""

from datetime import datetime
from typing import Any

from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.views.main import ChangeList
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html

from forms.exchange.times import labelled_time
from icsweb.incidents.models import Incident
from icsweb.office.editing import KeptAdmin, Row

# A page begins below an id, not at an offset, so the last costs what the first does.
_BEFORE = "id__lt"


def when_and_where(moment: datetime, incident: Incident) -> str:
    return format_html("{} <small>{}</small>", labelled_time(moment, incident.time_zone), incident)


class NewestFirst(ChangeList):
    model_admin: "RecordAdmin[Any]"

    def get_ordering(self, request: HttpRequest, queryset: QuerySet[Any]) -> list[Any]:
        return ["-pk"]

    def get_results(self, request: HttpRequest) -> None:
        # PostgreSQL takes no NUL.
        if "%00" in request.GET.urlencode():
            raise IncorrectLookupParameters
        # The ids first, so that nothing is worked out or joined for a row that is not shown.
        ids = list(self.queryset.values_list("pk", flat=True)[: self.list_per_page + 1])
        shown = self.model._default_manager.filter(pk__in=ids[: self.list_per_page]).order_by("-pk")
        self.result_list = list(self.model_admin.as_listed(request, shown))
        self.result_count = len(self.result_list)
        self.show_full_result_count = self.show_admin_actions = self.multi_page = False
        self.full_result_count, self.can_show_all = self.result_count, False
        is_later_page = self.params.pop(_BEFORE, None) is not None
        # So that a new search or filter starts from the top.
        self.filter_params.pop(_BEFORE, None)
        self.clear_all_filters_qs = self.get_query_string(remove=self.get_filters_params())
        self.newest_url = self.get_query_string() if is_later_page else ""
        has_more = len(ids) > self.list_per_page
        self.older_url = self.get_query_string({_BEFORE: ids[-2]}) if has_more else ""


class RecordAdmin(KeptAdmin[Row]):
    actions = None
    ordering = ["-pk"]
    sortable_by = ()
    list_per_page = 50
    change_list_template = "office/record_list.html"
    # What the list says while it is empty.
    would_fill = ""

    def as_listed(self, request: HttpRequest, rows: QuerySet[Row]) -> Any:
        return rows

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[ChangeList]:
        return NewestFirst

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Django allows any of a row's own fields, by which withheld text could be guessed."""
        fields = (each for each in self.list_filter if isinstance(each, str))
        return lookup in {
            _BEFORE,
            "incident__id__exact",
            *(f"{each}__exact" for each in fields),
        } or any(lookup == getattr(each, "parameter_name", None) for each in self.list_filter)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return False
