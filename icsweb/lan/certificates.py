"""The two sources of a server's certificate: the private authority, or an agency's files."""

import io
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes

from forms.text_files import read_text
from icsweb.data_folder import LAST_ADDRESS, data_folder
from icsweb.lan.authority import DOMAINS, is_local, own_authority, pem_of
from icsweb.lan.errors import LanError
from icsweb.lan.interfaces import own_addresses

RENEWED_AFTER = timedelta(days=30)
WARNED_BEFORE = timedelta(days=30)


class Credentials(NamedTuple):
    # The key, then the chain.
    pem: bytes
    # Those to offer to tablets, the best first.
    hosts: tuple[str, ...]
    warning: str = ""


def last_address() -> str:
    path = data_folder() / LAST_ADDRESS
    return path.read_text(errors="replace").strip() if path.exists() else ""


class PrivateCertificates:
    def __init__(self, *, name: str = "", listening: str = "") -> None:
        if name and not is_local(name):
            raise LanError(
                f"--name {name}: the private authority covers only private addresses and names "
                f"ending in .{', .'.join(DOMAINS)}. For another, give --certificate."
            )
        self._name, self._listening = name, listening
        self._authority = own_authority()
        self.root = self._authority.root.public_bytes(serialization.Encoding.DER)
        self._pem = b""
        self._issued: tuple[set[str], datetime] | None = None

    def current(self, now: datetime) -> Credentials:
        before = urlsplit(last_address()).hostname or ""
        found = [self._listening] if self._listening else own_addresses(preferring=before)
        local = tuple(filter(is_local, found))
        covered = {self._name, *local, "localhost", "127.0.0.1"} - {""}
        # Either way: the laptop's own clock may have been wrong, and put right.
        if not (
            self._issued
            and self._issued[0] == covered
            and abs(now - self._issued[1]) < RENEWED_AFTER
        ):
            self._pem, self._issued = self._authority.issue(sorted(covered), now), (covered, now)
        if self._name or local:
            return Credentials(self._pem, (self._name,) if self._name else local)
        cause = f"has only a public address, {found[0]}" if found else "is on no network"
        warning = f"This machine {cause}. Connect it to the tablets' network."
        return Credentials(self._pem, ("127.0.0.1",), warning)


def _bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise LanError(f"{path}: {error.strerror}.") from None


def _content(path: Path) -> tuple[bytes, bool]:
    """And whether it is PEM, which Windows may have saved as UTF-16, rather than DER."""
    content = _bytes_of(path)
    if b"-----BEGIN" not in content.replace(b"\0", b""):
        return content, False
    lines = read_text(io.BytesIO(content)).text.splitlines()
    return "\n".join(filter(None, map(str.strip, lines))).encode("ascii", "ignore"), True


def _chain_in(path: Path) -> list[x509.Certificate]:
    try:
        content, is_pem = _content(path)
        if is_pem:
            return x509.load_pem_x509_certificates(content)
        return [x509.load_der_x509_certificate(content)]
    except ValueError:
        raise LanError(f"{path} holds no certificate in PEM or DER.") from None


def _key_in(path: Path) -> PrivateKeyTypes:
    try:
        content, is_pem = _content(path)
        if is_pem:
            return serialization.load_pem_private_key(content, None)
        return serialization.load_der_private_key(content, None)
    except TypeError:
        raise LanError(f"The key in {path} has a passphrase. Give a copy without one.") from None
    except ValueError:
        raise LanError(f"{path} holds no private key. Name its file with --key.") from None


def _hosts_in(certificate: x509.Certificate) -> list[str]:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    hosts = [*names.get_values_for_type(x509.DNSName), *names.get_values_for_type(x509.IPAddress)]
    return [str(host).lower() for host in hosts]


class AgencyCertificates:
    root = b""

    def __init__(self, certificate: Path, key: Path | None, *, name: str = "") -> None:
        self._files, self._name = (certificate, key or certificate), name
        self._read: tuple[bytes, PrivateKeyTypes] | None = None

    def _key(self) -> PrivateKeyTypes:
        # Checking an RSA key takes a good part of a second, and this is asked every few.
        path = self._files[1]
        seen = _bytes_of(path)
        if not self._read or self._read[0] != seen:
            self._read = seen, _key_in(path)
        return self._read[1]

    def current(self, now: datetime) -> Credentials:
        path = self._files[0]
        chain, key = _chain_in(path), self._key()
        own = next((each for each in chain if each.public_key() == key.public_key()), None)
        if own is None:
            raise LanError(f"The key in {self._files[1]} is not that of a certificate in {path}.")
        hosts = _hosts_in(own)
        host = self._name or next((each for each in hosts if "*" not in each), "")
        if not hosts:
            raise LanError(f"{path} has no subjectAltName, so no browser would accept it.")
        if host not in hosts and f"*.{host.partition('.')[2]}" not in hosts:
            raise LanError(f"{path} is for {', '.join(hosts)}. Give one such name with --name.")
        start, end = own.not_valid_before_utc, own.not_valid_after_utc
        warning = ""
        # No refusal: it may be this laptop's clock that is wrong.
        if not start <= now < end - WARNED_BEFORE:
            warning = f"Tablets accept {path} only from {start:%Y-%m-%d} to {end:%Y-%m-%d}."
        return Credentials(
            pem_of(key, own, *(each for each in chain if each != own)), (host,), warning
        )
