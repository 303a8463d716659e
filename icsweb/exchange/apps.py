from django.apps import AppConfig


class ExchangeConfig(AppConfig):
    name = "icsweb.exchange"

    def ready(self) -> None:
        from icsweb.exchange.moving import move_messages
        from icsweb.incidents.actions import merging

        merging.connect(move_messages)
