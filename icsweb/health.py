"""/healthz: whether this process can take a form."""

from django.conf import settings
from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse

from icsweb.incidents.models import Incident
from icsweb.sharing import is_shared

_SECONDS = 3


def _has_database() -> bool:
    try:
        # A request would wait for the pool far longer than a probe does.
        if is_shared() and connection.connection is None:
            with connection.wrap_database_errors:
                pool = connection.pool  # type: ignore[attr-defined]
                pool.open()
                pool.check()
                pool.putconn(pool.getconn(_SECONDS))
        Incident.objects.exists()
    except DatabaseError:
        return False
    return True


def _has_redis() -> bool:
    from redis import Redis, RedisError

    waits = {"socket_connect_timeout": 1, "socket_timeout": 1}
    try:
        with Redis.from_url(settings.REDIS_URL, **waits) as redis:
            return bool(redis.ping())
    except RedisError:
        return False


def health(request: HttpRequest) -> JsonResponse:
    if not _has_database():
        return JsonResponse({"status": "no database"}, status=503)
    # Without Redis screens are slower and nothing is lost, so no balancer should drop the server.
    return JsonResponse({"status": "no redis" if settings.REDIS_URL and not _has_redis() else "ok"})
