import logging

from django.apps import AppConfig

from icsweb.background import every
from icsweb.guards.logs import hide_in_arguments


class GuardsConfig(AppConfig):
    name = "icsweb.guards"

    def ready(self) -> None:
        from icsweb.guards.tallies import forget_the_forgiven

        every(600, forget_the_forgiven)
        # `serve` keeps no access log, but uvicorn run by hand does, and so does `runserver`.
        for name in ("uvicorn.access", "uvicorn.error", "django.server"):
            logging.getLogger(name).addFilter(hide_in_arguments)
