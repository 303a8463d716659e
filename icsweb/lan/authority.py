"""The private certificate authority, which can vouch only for local names and addresses."""

import re
import secrets
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address, ip_network
from typing import NamedTuple

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from icsweb.data_folder import AUTHORITY, data_folder, write_whole
from icsweb.lan.errors import LanError

DOMAINS = ("local", "lan", "internal", "home.arpa", "localhost")
NETWORKS = [
    ip_network(network)
    for network in (
        *("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "169.254.0.0/16"),
        *("127.0.0.0/8", "fc00::/7", "::1/128"),
    )
]
# Fixed, so that an authority made under a wrong clock is as good as any.
_LIFETIME = datetime(2000, 1, 1, tzinfo=UTC), datetime(2049, 12, 31, tzinfo=UTC)
# A tablet's clock may be this far out either way. Apple allows 825 days in all.
LEEWAY = timedelta(days=400)

_HOST_NAME = re.compile(r"([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z]+")
_FOR_SERVERS = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH])
_Extensions = list[tuple[x509.ExtensionType, bool]]


def is_local(host: str) -> bool:
    try:
        return any(ip_address(host) in network for network in NETWORKS)
    except ValueError:
        is_under = any(f".{host}".endswith(f".{domain}") for domain in DOMAINS)
        return is_under and bool(_HOST_NAME.fullmatch(host))


def pem_of(key: PrivateKeyTypes, *certificates: x509.Certificate) -> bytes:
    private = key.private_bytes(
        Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return private + b"".join(each.public_bytes(Encoding.PEM) for each in certificates)


def fingerprint(root: bytes, algorithm: hashes.HashAlgorithm) -> list[str]:
    """In rows of eight bytes, to be compared by eye."""
    digest = x509.load_der_x509_certificate(root).fingerprint(algorithm)
    return [digest[start : start + 8].hex(" ").upper() for start in range(0, len(digest), 8)]


def name_of(root: bytes) -> str:
    return x509.load_der_x509_certificate(root).subject.rfc4514_string().removeprefix("CN=")


def _named(name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])


def _usage(*, signs_certificates: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not signs_certificates,
        key_encipherment=not signs_certificates,
        key_cert_sign=signs_certificates,
        crl_sign=signs_certificates,
        content_commitment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )


def _certify(
    subject: tuple[x509.Name, rsa.RSAPrivateKey],
    issuer: tuple[x509.Name, rsa.RSAPrivateKey],
    lifetime: tuple[datetime, datetime],
    extensions: _Extensions,
) -> x509.Certificate:
    (name, key), (issuer_name, issuer_key) = subject, issuer
    builder = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(issuer_name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(lifetime[0])
        .not_valid_after(lifetime[1])
    )
    identifiers: _Extensions = [
        (x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False),
        (x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key()), False),
    ]
    for extension, is_critical in extensions + identifiers:
        builder = builder.add_extension(extension, is_critical)
    return builder.sign(issuer_key, hashes.SHA256())


def _as_authority(path_length: int) -> _Extensions:
    permitted = [*map(x509.DNSName, DOMAINS), *map(x509.IPAddress, NETWORKS)]
    return [
        (x509.BasicConstraints(ca=True, path_length=path_length), True),
        (_usage(signs_certificates=True), True),
        (x509.NameConstraints(permitted, None), True),
    ]


def _alternative_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(host))
    except ValueError:
        return x509.DNSName(host)


class Authority(NamedTuple):
    """A device may ignore a root's constraints, but not an intermediate's. So the root signs one
    intermediate, and its own key is never stored."""

    key: rsa.RSAPrivateKey
    intermediate: x509.Certificate
    root: x509.Certificate

    @classmethod
    def make(cls) -> "Authority":
        # Tells two command posts apart in one tablet's settings.
        name = f"icsweb command post {secrets.token_hex(3).upper()}"
        root = _named(name), rsa.generate_private_key(65537, 3072)
        issuer = _named(f"{name} issuer"), rsa.generate_private_key(65537, 3072)
        return cls(
            issuer[1],
            _certify(issuer, root, _LIFETIME, [*_as_authority(0), (_FOR_SERVERS, False)]),
            _certify(root, root, _LIFETIME, _as_authority(1)),
        )

    @classmethod
    def read(cls, pem: bytes) -> "Authority":
        try:
            key = serialization.load_pem_private_key(pem, None)
            intermediate, root = x509.load_pem_x509_certificates(pem)
            intermediate.verify_directly_issued_by(root)
        except (ValueError, TypeError, InvalidSignature):
            raise LanError("The certificate authority is damaged.") from None
        if not isinstance(key, rsa.RSAPrivateKey) or key.public_key() != intermediate.public_key():
            raise LanError("The certificate authority has another's key.")
        return cls(key, intermediate, root)

    def issue(self, hosts: Iterable[str], now: datetime) -> bytes:
        """A new key, its certificate and the intermediate, in PEM."""
        key = rsa.generate_private_key(65537, 2048)
        certificate = _certify(
            (_named("icsweb server"), key),
            (self.intermediate.subject, self.key),
            (now - LEEWAY, now + LEEWAY),
            [
                (x509.BasicConstraints(ca=False, path_length=None), True),
                (_usage(signs_certificates=False), True),
                (_FOR_SERVERS, False),
                (x509.SubjectAlternativeName(map(_alternative_name, hosts)), False),
            ],
        )
        return pem_of(key, certificate, self.intermediate)


def own_authority() -> Authority:
    """Made once. The caller holds the serving lock."""
    path = data_folder() / AUTHORITY
    if not path.exists():
        write_whole(path, pem_of(*Authority.make()))
    try:
        return Authority.read(path.read_bytes())
    except LanError as error:
        raise LanError(
            f"{path}: {error} Copy that file out of a backup. Or delete it to make a new "
            "authority, which every tablet must then be set up to trust."
        ) from None
