"""One form with its conflicts and history, for the admin's page and the archive's alike."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Prefetch

from forms.catalogue import Definition
from forms.catalogue.definition import PICTURES, VOID
from forms.exchange.wording import display
from icsweb.incidents.models import Adaptation, Incident
from icsweb.incidents.schemas import IncidentState
from icsweb.office.readers import readable_transmissions
from icsweb.office.reading.adapted import Added, definition_with
from icsweb.office.reading.display import cell_words, describe_cell, grouped
from icsweb.office.reading.sheet import Sheet, Shown
from icsweb.radio.models import Transmission
from icsweb.records.cells import is_order
from icsweb.records.models import Form, Photo, Revision, Route
from icsweb.records.readers import Reader


def adaptations_of(incident: Incident) -> list[Adaptation]:
    """As its devices get them."""
    return list(IncidentState.resolve_adaptations(incident))


def with_history(reader: Reader) -> list[Any]:
    """What to prefetch for a `FormPage`."""
    heard = Transmission.objects.filter(readable_transmissions(reader)).order_by("pk")
    return [
        Prefetch("revisions", Revision.objects.select_related("member").order_by("pk")),
        Prefetch("revisions__transmissions", heard),
        Prefetch("photos", Photo.objects.defer("content").order_by("pk")),
    ]


@dataclass
class FormPage:
    form: Form
    adaptations: Sequence[Adaptation]
    address_of: Callable[[Photo], str]

    @cached_property
    def _applying(self) -> list[Adaptation]:
        return [each for each in self.adaptations if each.form == self.form.number]

    @cached_property
    def definition(self) -> Definition:
        added = [
            Added(each.code, each.label, each.type, each.choice_list(), each.after_block)
            for adaptation in self._applying
            for each in adaptation.added_fields.all()
        ]
        return definition_with(self.form.number, added)

    @cached_property
    def sheet(self) -> Sheet:
        photos = {str(photo.uuid): self.address_of(photo) for photo in self.form.photos.all()}
        return Sheet(self.definition, self.form.values, photos)

    @property
    def title(self) -> str:
        return f"ICS {self.form.number} {self.definition.title}"

    @property
    def reference(self) -> str:
        return grouped(self.form.reference)

    @property
    def adapted_for(self) -> str:
        return " and ".join(each.agency for each in self._applying)

    @property
    def routes(self) -> str:
        return ", ".join(Route(each).label for each in self.form.routes)

    @property
    def void(self) -> str:
        return display(VOID, self.form.values.get(VOID.key))

    def conflicts(self) -> Iterator[tuple[str, list[tuple[dict[str, Any], Shown]]]]:
        for conflict in self.form.conflicts:
            choices = [
                (each, self._cell(conflict["path"], each["value"])) for each in conflict["choices"]
            ]
            yield choices[0][1].label, choices

    def history(self) -> Iterator[tuple[Revision, list[Shown]]]:
        """Latest first."""
        places = {field.key: place for place, field in enumerate(self.definition.fields)}
        for revision in reversed(self.form.revisions.all()):
            paths = [path for path in revision.cells if not is_order(path)]
            paths.sort(key=lambda path: places.get(path.partition("/")[0], len(places)))
            yield revision, [self._cell(path, revision.cells[path]) for path in paths]

    def _cell(self, path: str, value: Any) -> Shown:
        field, name = describe_cell(self.definition, path, self.form.values)
        is_picture = field.type in PICTURES and value
        shown = (
            self.sheet.show(field, value)
            if is_picture
            else Shown(text=cell_words(field, path, value))
        )
        shown.label = name
        return shown
