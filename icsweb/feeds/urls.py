from django.urls import path

from icsweb.feeds.views import FORMATS, feed

urlpatterns = [
    path(f"{stem}.{suffix}", feed, {"suffix": suffix}, name=f"feed-{suffix}")
    for stem in ("incidents", "incidents/<uuid:incident_id>")
    for suffix in FORMATS
]
