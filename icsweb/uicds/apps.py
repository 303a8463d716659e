from django.apps import AppConfig
from django.db.models.signals import post_save


class UicdsConfig(AppConfig):
    name = "icsweb.uicds"
    verbose_name = "UICDS"

    def ready(self) -> None:
        from icsweb import background
        from icsweb.incidents.cursor import advancing
        from icsweb.incidents.models import Incident
        from icsweb.uicds import outbox, pace, worker

        advancing.connect(outbox.note_change)
        post_save.connect(outbox.note_sub_incident, Incident)
        background.every(max(pace.PAUSE.total_seconds() / 5, 0.1), worker.work_off)
