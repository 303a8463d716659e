"""Certificates, addresses and the set-up page. Handshakes are made in memory."""

import codecs
import ssl
import stat
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import ifaddr
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import Encoding, PrivateFormat
from django.test import Client
from django.utils import timezone

from icsweb.incidents.addresses import Reach, app_address, set_reach, setup_address
from icsweb.lan.authority import Authority, own_authority, pem_of
from icsweb.lan.certificates import AgencyCertificates, PrivateCertificates
from icsweb.lan.errors import LanError
from icsweb.lan.https import Https
from icsweb.lan.plain import is_private_enough
from icsweb.lan.terminal import for_tablets

NOW = datetime.now(UTC)
PAGE = {"Accept": "text/html"}


@pytest.fixture(scope="module")
def authority():
    return Authority.make()


@pytest.fixture(autouse=True)
def folder(authority, tmp_path, monkeypatch, settings):
    settings.ALLOWED_HOSTS = ["*"]
    monkeypatch.setenv("ICSWEB_DATA", str(tmp_path))
    (tmp_path / "authority.pem").write_bytes(pem_of(*authority))
    yield tmp_path
    set_reach(None)


@pytest.fixture(autouse=True)
def interfaces(monkeypatch):
    found = {"lo": "127.0.0.1", "wlan0": "192.168.8.20"}

    def adapters():
        return [ifaddr.Adapter(n, n, [ifaddr.IP(ip, 24, n)]) for n, ip in found.items()]

    monkeypatch.setattr(ifaddr, "get_adapters", adapters)
    return found


def private(**options):
    return Https(PrivateCertificates(**options), (8000, 8443))


def handshake(https, host, root):
    """The certificate that a strict client accepts for that host."""
    trusting = ssl.create_default_context(cadata=root.public_bytes(Encoding.DER))
    trusting.verify_flags |= ssl.VERIFY_X509_STRICT
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = trusting.wrap_bio(down, up, server_hostname=host)
    server = https.context.wrap_bio(up, down, server_side=True)
    for side in (client, server) * 3:
        with suppress(ssl.SSLWantReadError):
            side.do_handshake()
    return x509.load_der_x509_certificate(client.getpeercert(binary_form=True))


def test_the_authority_is_made_once_privately_and_without_the_roots_key(folder):
    path = folder / "authority.pem"
    path.unlink()
    made = own_authority()
    assert own_authority().root == made.root
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert path.read_text().count("BEGIN PRIVATE KEY") == 1
    assert made.key.public_key() != made.root.public_key()
    for certificate in (made.root, made.intermediate):
        assert certificate.extensions.get_extension_for_class(x509.NameConstraints).critical


def test_a_damaged_authority_is_never_replaced_in_silence(folder):
    path = folder / "authority.pem"
    path.write_bytes(cut := path.read_bytes()[:3000])
    with pytest.raises(LanError, match=r"authority\.pem: .* damaged.* backup"):
        private()
    assert path.read_bytes() == cut


def test_the_certificate_meets_apples_rules_and_allows_a_clock_a_year_out(authority):
    certificate = handshake(private(), "192.168.8.20", authority.root)
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    assert (end - start).days <= 825
    assert start < NOW - timedelta(days=366) < NOW + timedelta(days=366) < end
    assert certificate.signature_hash_algorithm.name == "sha256"
    assert certificate.public_key().key_size >= 2048
    usages = certificate.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value
    assert list(usages) == [x509.ExtendedKeyUsageOID.SERVER_AUTH]


@pytest.mark.parametrize("host", ["ics.example.org", "203.0.113.5", "evillan"])
def test_the_authority_cannot_vouch_for_a_public_name_or_address(authority, folder, host):
    with pytest.raises(LanError, match="only private addresses"):
        private(name=host)
    (folder / "forged.pem").write_bytes(authority.issue([host], NOW))
    forged = Https(AgencyCertificates(folder / "forged.pem", None), (8000, 8443))
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree violation"):
        handshake(forged, host, authority.root)


def test_a_move_to_another_network_renews_the_certificate_and_warns(authority, interfaces):
    https = private()
    assert (https.refresh(), https.warnings) == (False, [])
    interfaces["wlan0"] = "10.1.2.3"
    with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
        handshake(https, "10.1.2.3", authority.root)
    assert https.refresh()
    handshake(https, "10.1.2.3", authority.root)
    told = "\n".join(for_tablets(https))
    assert "http://10.1.2.3:8000/setup/" in told
    assert "WARNING: The address was https://192.168.8.20:8443/ before" in told
    interfaces["wlan0"] = "192.168.8.20"
    assert (https.refresh(), https.warnings) == (True, [])


@pytest.mark.parametrize(("days", "is_renewed"), [(29, False), (31, True), (-31, True)])
def test_it_is_renewed_monthly_and_when_the_clock_is_put_back(
    authority, monkeypatch, days, is_renewed
):
    https = private()
    first = handshake(https, "localhost", authority.root)
    monkeypatch.setattr(timezone, "now", lambda: NOW + timedelta(days=days))
    assert not https.refresh()
    assert (handshake(https, "localhost", authority.root) != first) is is_renewed


def test_the_address_offered_is_a_real_networks_and_stays_the_same(interfaces):
    interfaces.update(docker0="172.17.0.1", wlan0="172.20.0.9", eth1="203.0.113.5")
    assert private().reach.hosts == ("172.20.0.9", "172.17.0.1")
    interfaces.update(eth0="192.168.0.2")
    again = private()
    assert (again.reach.app(), again.warnings) == ("https://172.20.0.9:8443/", [])
    del interfaces["wlan0"]
    assert "was https://172.20.0.9:8443/" in private().warnings[0]


def test_with_no_private_network_it_says_so_and_waits_for_one(interfaces):
    del interfaces["wlan0"]
    https = private()
    assert "on no network" in https.warnings[0]
    interfaces["wlan0"] = "203.0.113.5"
    assert (https.refresh(), "only a public address" in https.warnings[0]) == (True, True)
    interfaces["wlan0"] = "10.0.0.2"
    assert (https.refresh(), https.warnings) == (True, [])


def test_a_name_stays_the_address_on_any_network(authority, interfaces):
    https = private(name="post.local")
    interfaces["wlan0"] = "10.0.0.2"
    assert (https.refresh(), https.reach.app()) == (False, "https://post.local:8443/")
    handshake(https, "post.local", authority.root)


@pytest.mark.parametrize(
    "saved",
    [
        lambda pem: pem,
        lambda pem: codecs.BOM_UTF8 + pem.replace(b"\n", b"\r\n"),
        lambda pem: pem.decode().encode("utf-16"),
        lambda pem: "Délivré à: post\n".encode("cp1252") + pem.replace(b"\n", b" \r\r"),
    ],
)
def test_an_agencys_certificate_is_read_however_it_was_saved(authority, folder, saved):
    (folder / "own.pem").write_bytes(saved(authority.issue(["*.x.lan", "post.lan"], NOW)))
    https = Https(AgencyCertificates(folder / "own.pem", None), (80, 443))
    handshake(https, "post.lan", authority.root)
    assert (https.reach.setup(), https.warnings) == ("https://post.lan/setup/", [])


def test_an_agencys_new_certificate_is_taken_up_and_a_broken_one_is_not(authority, folder):
    path = folder / "own.pem"
    path.write_bytes(authority.issue(["*.x.lan"], NOW - timedelta(days=390)))
    https = Https(AgencyCertificates(path, None, name="post.x.lan"), (8000, 8443))
    first = handshake(https, "post.x.lan", authority.root)
    assert "only from" in https.warnings[0]
    path.write_bytes(b"")
    assert (https.refresh(), "stays in use" in https.warnings[0]) == (True, True)
    assert handshake(https, "post.x.lan", authority.root) == first
    path.write_bytes(authority.issue(["*.x.lan"], NOW))
    assert (https.refresh(), https.warnings) == (True, [])
    assert handshake(https, "post.x.lan", authority.root) != first


def test_what_is_wrong_with_an_agencys_files_is_named(authority, folder):
    pem = authority.issue(["post.lan"], NOW)
    key, locking = serialization.load_pem_private_key(pem, None), serialization.NoEncryption()
    files = {
        "own.der": x509.load_pem_x509_certificate(pem).public_bytes(Encoding.DER),
        "key.der": key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, locking),
        "locked.pem": key.private_bytes(
            Encoding.PEM, PrivateFormat.PKCS8, serialization.BestAvailableEncryption(b"x")
        ),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)

    def read(certificate, key, name=""):
        return AgencyCertificates(folder / certificate, folder / key, name=name).current(NOW)

    assert read("own.der", "key.der").hosts == ("post.lan",)
    for given, cause in {
        ("missing", "key.der"): "No such file",
        ("key.der", "key.der"): "holds no certificate",
        ("own.der", "own.der"): "holds no private key",
        ("own.der", "locked.pem"): "has a passphrase",
        ("own.der", "authority.pem"): "is not that of a certificate",
        ("authority.pem", "authority.pem"): "no subjectAltName",
        ("own.der", "key.der", "other.lan"): "is for post.lan",
    }.items():
        with pytest.raises(LanError, match=cause):
            read(*given)


def test_an_admin_at_the_laptop_is_given_the_tablets_address(rf, settings):
    def addresses(host):
        request = rf.get("/admin/", HTTP_HOST=host)
        return app_address(request), setup_address(request)

    assert addresses("127.0.0.1:8000") == ("http://127.0.0.1:8000/", None)
    set_reach(Reach(("10.0.0.2", "10.9.0.2"), 8000, 8443, b"root"))
    assert addresses("127.0.0.1:8000") == ("https://10.0.0.2:8443/", "http://10.0.0.2:8000/setup/")
    assert addresses("10.9.0.2:8000")[0] == "https://10.9.0.2:8443/"
    assert addresses("elsewhere.example")[0] == "https://10.0.0.2:8443/"
    set_reach(None)
    settings.APP_ADDRESS = "https://ics.example.org/"
    assert addresses("127.0.0.1:8000") == ("https://ics.example.org/", None)


def test_plain_http_gives_another_machine_only_the_way_to_https(db):
    https, tablet = private(), Client(REMOTE_ADDR="192.168.8.77")
    socket = {"scheme": "ws", "client": ("192.168.8.77", 1)}
    for path in ("/", "/admin/login/"):
        assert tablet.get(path, headers=PAGE)["Location"] == "/setup/"
        assert tablet.head(path, secure=True).status_code == 200
        assert Client().head(path).status_code == 200
    for refused in (tablet.post("/api/v1/sign-in"), tablet.get("/api/v1/incidents")):
        assert (refused.status_code, https.reach.app() in refused.text) == (403, True)
    for path in ("/setup/", "/setup/icsweb.crt", "/static/lan/setup.js", "/icon.svg", "/healthz"):
        assert tablet.head(path).status_code == 200
    assert not is_private_enough(socket)
    assert is_private_enough({**socket, "scheme": "wss"})
    set_reach(https.reach._replace(allows_http=True))
    assert (tablet.head("/").status_code, is_private_enough(socket)) == (200, True)


def test_without_a_private_authority_the_set_up_page_says_what_applies(client, settings):
    assert "icsweb serve --lan" in client.get("/setup/").text
    assert client.get("/setup/icsweb.crt").status_code == 404
    settings.APP_ADDRESS = "https://ics.example.org/"
    page = client.get("/setup/").text
    assert ('href="https://ics.example.org/"' in page, "fingerprint" in page) == (True, False)
