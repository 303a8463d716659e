from django.apps import AppConfig


class RadioConfig(AppConfig):
    name = "icsweb.radio"

    def ready(self) -> None:
        from icsweb.incidents.actions import merging
        from icsweb.radio.moving import move_transmissions

        merging.connect(move_transmissions)
