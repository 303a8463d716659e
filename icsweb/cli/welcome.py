"""What `serve` prints as it starts. The first time, that makes the admin's account."""

import os
import secrets
from argparse import Namespace

from icsweb.cli.failure import CommandError

ADMIN = "admin"


def welcome(port: int, arguments: Namespace, for_tablets: list[str]) -> list[str]:
    from django.conf import settings
    from django.contrib.auth.models import User

    from icsweb.data_folder import data_folder
    from icsweb.demo import demo_join_code

    address = f"http://127.0.0.1:{port}/"
    lines = [f"icsweb is at {address}", f"  Data folder:    {data_folder()}"]
    if settings.APP_ADDRESS:
        lines.append(f"  Tablets:        {settings.APP_ADDRESS}")
        if not settings.PROXIES:
            lines.append("  WARNING: without --proxy, every request counts as plain HTTP from it.")
    elif arguments.listen and not (arguments.lan or arguments.listen.is_loopback):
        lines.append(f"  Other machines: port {port}, plain HTTP, so the app will not open offline")
    if arguments.demo:
        code = demo_join_code()
        lines.append(f"  Demo exercise:  {address}#/join/{code.code}  (join code {code})")
    # Last, or on a small terminal the QR code would push the password out of sight.
    lines += [
        *for_tablets,
        "To start or run an incident, log in:",
        f"  Admin:          {address}admin/",
    ]
    return lines if User.objects.exists() else lines + _first_admin()


def _first_admin() -> list[str]:
    from django.contrib.auth.models import User
    from django.contrib.auth.password_validation import validate_password
    from django.core.exceptions import ValidationError

    given = os.environ.get("ICSWEB_ADMIN_PASSWORD")
    password = given or secrets.token_hex(10)
    try:
        if given:
            validate_password(given)
    except ValidationError as error:
        raise CommandError(f"ICSWEB_ADMIN_PASSWORD: {' '.join(error.messages)}") from None
    User.objects.create_superuser(ADMIN, password=password)
    if given:
        return [f"  Admin user:     {ADMIN}, with ICSWEB_ADMIN_PASSWORD"]
    return [
        f"  Admin user:     {ADMIN}",
        f"  Admin password: {password}",
        "                  Write it down: it is shown only this once.",
    ]
