from django.apps import AppConfig


class BoardConfig(AppConfig):
    name = "icsweb.board"

    def ready(self) -> None:
        from icsweb.board.live import announce
        from icsweb.incidents.cursor import advanced

        advanced.connect(announce)
