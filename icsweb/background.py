"""Work that no request waits for. An app adds its job when it is ready; `serve` runs them all."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import close_old_connections, connections

logger = logging.getLogger(__name__)

_jobs: dict[Callable[[], object], float] = {}


def every(seconds: float, job: Callable[[], object]) -> None:
    """Several processes may run the one job at once."""
    _jobs[job] = seconds


def _repeat(job: Callable[[], object], seconds: float, stopping: threading.Event) -> None:
    while not stopping.wait(seconds):
        try:
            job()
        except Exception:
            logger.exception("The job %s failed, and will be run again", job.__name__)
        close_old_connections()
    connections.close_all()


@contextmanager
def working() -> Iterator[None]:
    """A thread for each job, so that one that waits on a network holds up no other."""
    stopping = threading.Event()
    for job, seconds in _jobs.items():
        threading.Thread(target=_repeat, args=(job, seconds, stopping), daemon=True).start()
    try:
        yield
    finally:
        stopping.set()
