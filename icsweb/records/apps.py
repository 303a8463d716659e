from django.apps import AppConfig


class RecordsConfig(AppConfig):
    name = "icsweb.records"

    def ready(self) -> None:
        from icsweb.incidents.actions import merging
        from icsweb.records.moving import move_forms

        merging.connect(move_forms)
