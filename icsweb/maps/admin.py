from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse

from forms.area import centre_of
from icsweb.maps.address import TileAddress, check_address, host_of
from icsweb.maps.folder import file_names, maps_folder, take_upload
from icsweb.maps.mbtiles import TileFile
from icsweb.maps.models import Background
from icsweb.maps.tiles import BackgroundError, Tile

# A town's worth, which most tile servers have.
_TRIAL_ZOOM = 12


class BackgroundForm(forms.ModelForm[Background]):
    file = forms.ChoiceField(
        required=False,
        choices=lambda: [("", "None"), *((name, name) for name in file_names())],
        help_text="From maps/ in the server's data folder. Copy a large file straight there.",
    )
    upload = forms.FileField(
        label="Or upload one",
        required=False,
        allow_empty_file=True,
        help_text="Raster tiles: PNG, JPEG or WebP.",
    )
    new_address = forms.CharField(
        label="Address",
        required=False,
        max_length=2000,
        widget=forms.TextInput(attrs={"autocomplete": "off", "class": "vLargeTextField"}),
        help_text="Such as https://tiles.example.org/{z}/{x}/{y}.png?key=KEY. It may hold a key, "
        "so it is never shown again; leave it empty to keep it.",
    )

    def clean_upload(self) -> None:
        if "upload_trouble" in self.data:
            raise forms.ValidationError(self.data["upload_trouble"])

    def clean(self) -> None:
        super().clean()
        kind, address = self.cleaned_data.get("kind"), self.cleaned_data.get("new_address")
        try:
            if address and kind != Background.Kind.ADDRESS:
                self.add_error("kind", "Choose a tile address here, or empty the address below.")
            elif kind == Background.Kind.ADDRESS and "new_address" not in self.errors:
                check_address(address or self.instance.address)
                self.instance.address = address or self.instance.address
            elif kind == Background.Kind.FILE and not {"file", "upload"} & set(self.errors):
                if not self.cleaned_data["file"]:
                    raise BackgroundError("Choose a file, or upload one.")
                TileFile(maps_folder() / self.cleaned_data["file"])
        except BackgroundError as error:
            self.add_error("file" if kind == Background.Kind.FILE else "new_address", str(error))


def _trial(background: Background) -> str:
    """What is wrong with it where the incident is, if anything."""
    centre = centre_of(background.incident.shapes) if background.incident else None
    try:
        source = background.source()
        if isinstance(source, TileAddress):
            middle, zoom = (
                centre or (0.0, 0.0),
                min(_TRIAL_ZOOM if centre else 0, background.max_zoom),
            )
            if not source.fetch(Tile.at(*middle, zoom)):
                return f"The tile server has no tile at zoom {zoom}. Check the address."
        elif source and centre:
            found = source.find(Tile.at(*centre, source.coverage.max_zoom))
            return "" if found.content else f"The incident is outside {background.file}."
    except BackgroundError as error:
        return str(error)
    return ""


@admin.register(Background)
class BackgroundAdmin(admin.ModelAdmin[Background]):
    form = BackgroundForm
    list_display = ["__str__", "now_showing"]
    list_select_related = ["incident"]
    radio_fields = {"kind": admin.VERTICAL}
    readonly_fields = ["now_showing"]

    def get_fieldsets(self, request: HttpRequest, obj: Background | None = None) -> Any:
        general = (
            None,
            {"fields": ["incident", "kind", "attribution"] + ["now_showing"] * bool(obj)},
        )
        if obj and not self.has_change_permission(request, obj):
            return [general]
        return [
            general,
            ("MBTiles file", {"fields": ["file", "upload"]}),
            ("Tile address", {"fields": ["new_address", "max_zoom"]}),
        ]

    @admin.display(description="Shows")
    def now_showing(self, background: Background) -> str:
        try:
            source = background.source()
        except BackgroundError as error:
            return f"The grid alone. {error}"
        if source is None:
            return "The grid alone"
        name = background.file if isinstance(source, TileFile) else host_of(background.address)
        return f"{name}, zoom {source.coverage.min_zoom} to {source.coverage.max_zoom}"

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: dict[str, Any] | None = None,
    ) -> HttpResponse:
        # Django's view is one transaction, which on SQLite holds up every form being sent.
        # So the slow work, copying a file and trying an address, comes before and after it.
        is_allowed = self.has_change_permission if object_id else self.has_add_permission
        if (upload := request.FILES.get("upload")) is not None and is_allowed(request):
            answers = request.POST.copy()
            try:
                answers["file"] = take_upload(upload.name or "map", upload.chunks())
                answers["kind"] = Background.Kind.FILE
            except BackgroundError as error:
                answers["upload_trouble"] = str(error)
            request.POST = answers  # type: ignore[assignment]
        response = super().changeform_view(request, object_id, form_url, extra_context)
        if (saved := getattr(request, "saved_background", None)) and (trouble := _trial(saved)):
            self.message_user(request, trouble, messages.WARNING)
        return response

    def save_model(self, request: HttpRequest, obj: Background, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        request.saved_background = obj  # type: ignore[attr-defined]
