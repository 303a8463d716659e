"""Last in MIDDLEWARE, this keeps Django's own middleware in one thread.

Under ASGI each of their hooks goes to a thread and back, which costs more than most of our views.
Above one that is not async, Django calls them directly.
"""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

Respond = Callable[[HttpRequest], HttpResponseBase]


def middleware(respond: Respond) -> Respond:
    return lambda request: respond(request)
