"""The set-up page, and what it fetches."""

from cryptography.hazmat.primitives import hashes
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from icsweb.guards.headers import content_policy
from icsweb.incidents.addresses import app_address, reach
from icsweb.lan.authority import fingerprint, name_of


def _root() -> bytes:
    offered = reach()
    return offered.authority if offered else b""


@require_safe
@never_cache
def setup(request: HttpRequest) -> HttpResponse:
    app, root = app_address(request), _root()
    context = {"app": app, "has_https": app.startswith("https:"), "now": timezone.now().isoformat()}
    if root:
        context["authority"] = {
            "name": name_of(root),
            "sha256": fingerprint(root, hashes.SHA256()),
            # The only one that Windows shows.
            "sha1": fingerprint(root, hashes.SHA1()),
        }
    response = render(request, "lan/setup.html", context)
    # A policy cannot name an IPv6 address.
    probed = "https:" if "[" in app else f"{app}setup/probe"
    response["Content-Security-Policy"] = content_policy(also_connects_to=probed)
    return response


@require_safe
@never_cache
def authority(request: HttpRequest) -> HttpResponse:
    if not (root := _root()):
        raise Http404
    # Safari installs this type. Android must be given a plain file, to install from Settings.
    if "profile" in request.GET:
        return HttpResponse(root, "application/x-x509-ca-cert")
    saved = {"Content-Disposition": 'attachment; filename="icsweb.crt"'}
    return HttpResponse(root, "application/octet-stream", headers=saved)


@require_safe
@never_cache
def probe(request: HttpRequest) -> HttpResponse:
    """The plain page can fetch this over HTTPS only once the device trusts the certificate."""
    return HttpResponse(status=204, headers={"Access-Control-Allow-Origin": "*"})
