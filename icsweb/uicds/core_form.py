"""What an admin enters of a core."""

import base64
import re
import ssl
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

import httpx
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from django import forms
from django.core.exceptions import ValidationError
from django.views.decorators.debug import sensitive_variables

from forms.limits import MEGABYTE
from icsweb.uicds.models import Core

_PEM = re.compile(rb"-----BEGIN (CERTIFICATE|PKCS7)-----([\w+/=\s]+)-----END")


def certificates_in(content: bytes) -> list[x509.Certificate]:
    """PEM, DER or PKCS #7. Anything else in the file, such as a private key, is left behind."""
    # Without its zero bytes, PEM saved as UTF-16 is PEM.
    blocks = [body for _, body in _PEM.findall(content.replace(b"\0", b""))]
    found = []
    for der in [base64.b64decode(block) for block in blocks] or [content]:
        try:
            found.append(x509.load_der_x509_certificate(der))
        except ValueError:
            found += pkcs7.load_der_pkcs7_certificates(der)
    return found


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"


class CoreForm(forms.ModelForm[Core]):
    new_password = forms.CharField(
        label="Password",
        max_length=200,
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text="It is never shown again. Leave it empty to keep it.",
    )
    ca_file = forms.FileField(
        label="CA file",
        required=False,
        help_text="The certificate of whoever signed the core's, if not a public authority.",
    )
    forget_ca = forms.BooleanField(label="Remove the CA file", required=False)
    allow_http = forms.BooleanField(
        label="Allow plain HTTP",
        required=False,
        help_text="Anyone on the network can then read the password and the incidents.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password"].required = self.instance._state.adding
        self.initial["allow_http"] = self.instance.address.startswith("http:")

    def clean_address(self) -> str:
        # The guide gives the address of a service, so that is what gets pasted.
        text = re.sub(r"/core/ws(/.*)?$", "", self.cleaned_data["address"]).rstrip("/")
        if "@" in text:
            # The page comes back with what was typed.
            self.data = {**dict(self.data.items()), self.add_prefix("address"): ""}
            raise ValidationError("Give the user name and password below, not in the address.")
        with suppress(httpx.InvalidURL, UnicodeError):
            url = httpx.URL(text)
            is_web = url.scheme in ("http", "https") and url.host and (url.port or 0) < 2**16
            if is_web and not re.search(r"[\s?#]", text):
                return str(url)
        raise ValidationError("Give an address such as https://core.example.org/uicds.")

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if ":" in username:
            raise ValidationError("HTTP cannot carry a user name that has a colon in it.")
        return username

    def clean_ca_file(self) -> str:
        if not (file := self.cleaned_data["ca_file"]):
            return ""
        if file.size > MEGABYTE:
            raise ValidationError("A CA file is limited to 1 MB.")
        with suppress(ValueError, UnsupportedAlgorithm, x509.InvalidVersion, ssl.SSLError):
            found = certificates_in(file.read())
            if pem := "".join(each.public_bytes(Encoding.PEM).decode() for each in found):
                ssl.create_default_context(cadata=pem)
                return pem
        raise ValidationError("The file holds no certificate that can be read: PEM, DER or P7B.")

    @sensitive_variables()
    def clean(self) -> None:
        super().clean()
        entered, core = self.cleaned_data, self.instance
        if "address" in entered:
            url, was = httpx.URL(entered["address"]), httpx.URL(core.address)
            if url.scheme == "http" and not (entered["allow_http"] or _is_loopback(url.host)):
                self.add_error("address", "Use https, or tick Allow plain HTTP.")
            is_moved = (url.scheme, url.netloc) != (was.scheme, was.netloc)
            if core.password and is_moved and not entered.get("new_password"):
                # Or whoever may edit a core could have its password sent to them.
                self.add_error("new_password", "Give the password again for the new address.")
        core.password = entered.get("new_password") or core.password
        kept = "" if entered.get("forget_ca") else core.certificates
        core.certificates = entered.get("ca_file") or kept
