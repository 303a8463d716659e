from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models

from icsweb.incidents.models import Incident
from icsweb.maps.address import TileAddress
from icsweb.maps.folder import maps_folder
from icsweb.maps.mbtiles import TileFile
from icsweb.maps.tiles import DEEPEST_ZOOM


class Background(models.Model):
    class Kind(models.TextChoices):
        FILE = "file", "An MBTiles file"
        ADDRESS = "address", "A tile address"
        GRID = "grid", "The grid alone"

    incident = models.OneToOneField(
        Incident,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="map_background",
        help_text="Choose none to use it for every incident that has no background of its own.",
    )
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.FILE)
    # A name in the maps folder.
    file = models.CharField(max_length=255, blank=True)
    # It may hold a key.
    address = models.CharField(max_length=2000, blank=True, editable=False)
    max_zoom = models.PositiveSmallIntegerField(
        "deepest zoom",
        default=18,
        validators=[MaxValueValidator(DEEPEST_ZOOM)],
        help_text="The last level that the address has. Closer in, its tiles are enlarged.",
    )
    attribution = models.CharField(
        max_length=300,
        blank=True,
        help_text="The credit shown on the map. Leave it empty to show a file's own.",
    )

    class Meta:
        verbose_name = "map background"

    def __str__(self) -> str:
        return f"Background for {self.incident or 'every incident'}"

    def clean(self) -> None:
        others = Background.objects.filter(incident=None).exclude(pk=self.pk)
        if self.incident_id is None and others.exists():
            raise ValidationError(
                "There is already a background for every incident. Change that one, or choose an "
                "incident."
            )

    def source(self) -> TileFile | TileAddress | None:
        if self.kind == self.Kind.FILE:
            return TileFile(maps_folder() / self.file)
        return TileAddress(self.address, self.max_zoom) if self.kind == self.Kind.ADDRESS else None


def background_of(incident: Incident) -> Background | None:
    backgrounds = Background.objects.order_by("pk")
    return (
        backgrounds.filter(incident=incident).first() or backgrounds.filter(incident=None).first()
    )
