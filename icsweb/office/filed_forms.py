"""Every form on the server, to list, search and read."""

from typing import Any
from uuid import UUID

from django.contrib import admin
from django.db.models import BooleanField, ExpressionWrapper, Q, QuerySet, prefetch_related_objects
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, reverse
from django.utils.html import format_html, format_html_join

from forms.catalogue import catalogue
from icsweb.office.form_page import FormPage, adaptations_of, with_history
from icsweb.office.headlines import with_headlines
from icsweb.office.lists import RecordAdmin, when_and_where
from icsweb.office.readers import forms_for, reader_for
from icsweb.office.reading.display import grouped
from icsweb.office.search import search_forms
from icsweb.office.tags import tag
from icsweb.records.models import Form, Photo, Route
from icsweb.records.state import LATE

# By name: the word on its tag, its tone, and the forms that it marks.
_MARKS = {
    "late": ("Late", "waiting", Q(is_late=True)),
    "conflict": ("Conflict", "problem", ~Q(conflicts=[])),
    # Being late is itself a flag.
    "flagged": ("Flagged", "waiting", ~Q(flags=[]) & ~Q(flags=[LATE])),
    "void": ("Void", "plain", Q(values__has_key="void")),
    "radio": ("Not synced", "plain", Q(is_provisional=True)),
}


class MarkFilter(admin.SimpleListFilter):
    title, parameter_name = "mark", "mark"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, word) for name, (word, _, _) in _MARKS.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Form]) -> QuerySet[Form]:
        mark = _MARKS.get(self.value() or "")
        return queryset.filter(mark[2]) if mark else queryset


class NumberFilter(admin.SimpleListFilter):
    title, parameter_name = "form", "form"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        reader = reader_for(request)
        return [(each, each) for each in catalogue() if reader.may_read(Form(number=each))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Form]) -> QuerySet[Form]:
        return queryset.filter(number=self.value()) if self.value() else queryset


class FormAdmin(RecordAdmin[Form]):
    list_display = ["name", "says", "by", "received"]
    list_filter = ["incident", MarkFilter, NumberFilter]
    search_fields = ["reference"]
    search_help_text = "A reference, an author, or words in the form."
    change_form_template = "office/form.html"
    would_fill = "Forms come here when devices sync, and from the radio desk and SMS."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Form]:
        return forms_for(request).order_by("-pk")

    def as_listed(self, request: HttpRequest, rows: QuerySet[Form]) -> QuerySet[Form]:
        marks = {
            f"is_marked_{name}": ExpressionWrapper(mark[2], BooleanField())
            for name, mark in _MARKS.items()
        }
        light = rows.select_related("incident").only(
            *("number", "reference", "author", "routes", "received_at"),
            *("incident__name", "incident__mode", "incident__time_zone"),
        )
        return with_headlines(light).annotate(**marks)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Form], search_term: str
    ) -> tuple[QuerySet[Form], bool]:
        return search_forms(queryset, search_term.replace("\0", "")), False

    def get_urls(self) -> list[URLPattern]:
        photo = self.route("photo", self.photo, "GET", changes=False, rest="<uuid:photo_id>")
        return [photo, *super().get_urls()]

    def photo(self, request: HttpRequest, form: Form, photo_id: UUID) -> HttpResponse:
        photo = form.photos.filter(uuid=photo_id).first()
        if photo is None:
            raise Http404
        return HttpResponse(bytes(photo.content), content_type="image/jpeg")

    def get_fields(self, request: HttpRequest, obj: Form | None = None) -> list[Any]:
        return ["number"]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        form = context["original"]
        prefetch_related_objects([form], *with_history(reader_for(request)))
        page = FormPage(form, adaptations_of(form.incident), _photo_address)
        context |= {"title": page.title, "subtitle": None, "page": page, "incident": form.incident}
        return super().render_change_form(request, context, *args, **kwargs)

    @admin.display(description="Form")
    def name(self, form: Form) -> str:
        title = known.title if (known := catalogue().get(form.number)) else ""
        return format_html("{} {} <small>{}</small>", form.number, grouped(form.reference), title)

    @admin.display(description="About")
    def says(self, form: Any) -> str:
        marked = [name for name in _MARKS if getattr(form, f"is_marked_{name}")]
        tags = format_html_join(" ", "{}", ([tag(*_MARKS[name][:2])] for name in marked))
        return format_html("<bdi>{}</bdi> {}", form.headline, tags)

    @admin.display(description="From")
    def by(self, form: Form) -> str:
        routes = ", ".join(Route(each).label for each in form.routes)
        return format_html("<bdi>{}</bdi> <small>{}</small>", form.author, routes)

    @admin.display(description="Received")
    def received(self, form: Form) -> str:
        return when_and_where(form.received_at, form.incident)


def _photo_address(photo: Photo) -> str:
    return reverse("admin:records_form_photo", args=[photo.form_id, photo.uuid])
