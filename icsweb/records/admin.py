from django.contrib import admin
from django.http import HttpRequest

from icsweb.records.models import SetAside


@admin.register(SetAside)
class SetAsideAdmin(admin.ModelAdmin[SetAside]):
    list_display = ["received_at", "incident", "member", "cause"]
    list_filter = ["incident"]
    list_select_related = ["incident", "member"]
    fields = ["received_at", "incident", "member", "cause", "content"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: SetAside | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: SetAside | None = None) -> bool:
        return False
