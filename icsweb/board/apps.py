from django.apps import AppConfig


class BoardConfig(AppConfig):
    name = "icsweb.board"

    def ready(self) -> None:
        from icsweb import background
        from icsweb.board.catching_up import catch_up_all
        from icsweb.board.naming import move_namings
        from icsweb.board.rooms import announce
        from icsweb.incidents.actions import merging
        from icsweb.incidents.cursor import advanced

        advanced.connect(announce)
        merging.connect(move_namings)
        background.every(5, catch_up_all)
