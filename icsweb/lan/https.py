"""Keeps the HTTPS listener's certificate, and the address given to tablets, up to date."""

import ssl
import tempfile
from pathlib import Path

from django.utils import timezone

from icsweb.data_folder import LAST_ADDRESS, data_folder, write_whole
from icsweb.incidents.addresses import Reach, set_reach
from icsweb.lan.certificates import AgencyCertificates, PrivateCertificates, last_address
from icsweb.lan.errors import LanError


def in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _context_for(pem: bytes) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    # OpenSSL takes a key only from a file.
    with tempfile.TemporaryDirectory(dir=data_folder()) as scratch:
        Path(scratch, "server.pem").write_bytes(pem)
        try:
            context.load_cert_chain(Path(scratch, "server.pem"))
        except ssl.SSLError as error:
            raise LanError(f"OpenSSL refuses the certificate: {error.reason}.") from None
    return context


class Https:
    def __init__(
        self,
        certificates: PrivateCertificates | AgencyCertificates,
        ports: tuple[int, int],
        *,
        allows_http: bool = False,
    ) -> None:
        self._certificates, self._pem = certificates, b""
        self.reach = Reach((), *ports, certificates.root, allows_http)
        self.warnings: list[str] = []
        self._first_address = last_address()
        self._renew()
        # Each handshake takes the newest context whole. Loading a new key into the listener's
        # own would race with the handshakes under way.
        self.context = _context_for(self._pem)
        self.context.sni_callback = lambda link, _name, _: setattr(link, "context", self._newest)

    def refresh(self) -> bool:
        """Whether there is news for whoever runs the server."""
        before = self.reach.app(), self.warnings
        try:
            self._renew()
        except LanError as error:
            self.warnings = [f"{error} The certificate from before stays in use."]
        return before != (self.reach.app(), self.warnings)

    def _renew(self) -> None:
        pem, hosts, warning = self._certificates.current(timezone.now())
        if pem != self._pem:
            self._newest, self._pem = _context_for(pem), pem
        self.reach = self.reach._replace(hosts=tuple(map(in_url, hosts)))
        set_reach(self.reach)
        address = self.reach.app()
        if address != last_address() and hosts != ("127.0.0.1",):
            write_whole(data_folder() / LAST_ADDRESS, address.encode())
            self._first_address = self._first_address or address
        self.warnings = [warning] if warning else []
        if self._first_address not in ("", address):
            self.warnings.append(
                f"The address was {self._first_address} before. Tablets that were set up there "
                "cannot sync until it is so again."
            )
