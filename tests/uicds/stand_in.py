"""A stand-in for a UICDS core, on loopback: `python -m tests.uicds.stand_in --help`."""

import argparse
import base64
import html
import ssl
import threading
from collections import defaultdict
from contextlib import suppress
from copy import deepcopy
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from lxml import etree

from tests.uicds.services import NS, FaultError, Services, node, publication, status

DATA = Path(__file__).parents[3] / "shared/data/uicds"
USERNAME, PASSWORD = "icsweb", "stand-in-password"
ROOTS = {"1.2": "/uicds", "2.0": "/xchangecore"}
XML = "text/xml; charset=utf-8"

_SCHEMAS = {
    NS["ims"]: "IncidentManagement/0.1/IncidentManagementService.xsd",
    NS["wp"]: "WorkProduct/0.1/WorkProductService.xsd",
    NS["iap"]: "IncidentForms/0.1/IAPService.xsd",
}


@cache
def _schema(namespace):
    return etree.XMLSchema(file=str(DATA / "schemas/xsd/services" / _SCHEMAS[namespace]))


def schema_errors(request):
    request = deepcopy(request)
    # The schemas are 1.2's, and this is all that 2.0 adds to them.
    etree.strip_elements(request, f"{{{NS['inc']}}}ExtendedMetadata")
    schema = _schema(etree.QName(request).namespace)
    return [] if schema.validate(request) else [each.message for each in schema.error_log]


def enveloped(answer):
    return etree.tostring(node("soap:Envelope", node("soap:Header"), node("soap:Body", answer)))


def fault(cause):
    made = node("soap:Fault")
    etree.SubElement(made, "faultcode").text = "SOAP-ENV:Server"
    etree.SubElement(made, "faultstring").text = cause
    return 500, XML, enveloped(made)


def page(code, title, body=""):
    content = f"<!DOCTYPE html><html><head><title>{title}</title></head><body>{body}<hr></body>"
    return code, "text/html; charset=utf-8", content.encode()


def rejected(operation, cause):
    service = "iap" if operation == "CreateICSForm" else "ims"
    refusal = status("Rejected", cause)
    content = [refusal] if operation.startswith(("Close", "Archive")) else publication(refusal)
    return 200, XML, enveloped(node(f"{service}:{operation}Response", *content))


def lost(carry_out):
    """The request is carried out, and the connection is closed in place of a reply."""
    carry_out()


class StandIn:
    def __init__(self, generation, port=0, certificate=None):
        self.generation, self.port, self.certificate = generation, port, certificate
        self.services, self.lock = Services(generation), threading.RLock()
        # The operations that were asked for, and what the schemas found wrong with them.
        self.asked, self.invalid = [], []
        self._mishaps, self._server = defaultdict(list), None
        self.stopping = threading.Event()

    @property
    def address(self):
        scheme = "https" if self.certificate else "http"
        return f"{scheme}://127.0.0.1:{self.port}{ROOTS[self.generation]}"

    def start(self):
        """Again on the same port, with all that it held."""
        self._server = _Server(("127.0.0.1", self.port), _Handler)
        self._server.core, self.port = self, self._server.server_port
        if self.certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(self.certificate)
            self._server.socket = context.wrap_socket(self._server.socket, server_side=True)
        self.stopping.clear()
        threading.Thread(target=self._server.serve_forever, args=[0.005], daemon=True).start()
        return self

    def stop(self):
        self.stopping.set()
        if server := self._server:
            self._server = None
            server.shutdown()
            server.server_close()

    def next(self, operation, mishap, times=1):
        """A mishap is a reply, or is called with a function that carries the request out.

        What it then returns is the reply: status, type and content, or None to hang up.
        """
        self._mishaps[operation] += [mishap] * times

    def silent(self, carry_out):
        """A mishap: it is carried out, and no reply ever comes."""
        carry_out()
        self.stopping.wait(60)

    @property
    def mishaps_to_come(self):
        return sum(map(len, self._mishaps.values()))

    def recover(self):
        self._mishaps.clear()

    def reply(self, body, user):
        request = etree.fromstring(body, etree.XMLParser(huge_tree=True)).find("soap:Body/*", NS)
        operation = etree.QName(request).localname.removesuffix("Request")
        with self.lock:
            self.asked.append(operation)
            errors = schema_errors(request) if DATA.is_dir() else []
            self.invalid += errors
            mishap = self._mishaps[operation].pop(0) if self._mishaps[operation] else None

        def carry_out():
            with self.lock:
                try:
                    return 200, XML, enveloped(self.services.answer(request, user))
                except FaultError as error:
                    return fault(str(error))

        if errors:
            # A real core would store it, and pass it on.
            return fault(f"Not valid: {errors[0]}")
        return mishap(carry_out) if callable(mishap) else mishap or carry_out()

    @property
    def incidents(self):
        with self.lock:
            return self.services.of_type("Incident")

    @property
    def incident(self):
        [only] = self.incidents
        return only

    def forms(self, state="Active"):
        with self.lock:
            return [each for each in self.services.of_type("ICSForm") if each.state == state]

    def edit(self, change, user="partner"):
        """As someone else would: `change` alters the one incident's payload."""
        with self.lock:
            product = self.incident
            payload = deepcopy(product.payload)
            change(payload)
            self.services.store(product, payload, product.texts("inc:SharedCoreName"))
            product.revise(user)

    def order(self, operation, group, user="admin"):
        with self.lock:
            request = node(f"ims:{operation}Request", node("ims:IncidentID", group))
            return self.services.answer(request, user)

    def overview(self):
        with self.lock:
            shown = [
                f"<h2>{each.identifier}, version {each.version}, {each.state}</h2><pre>"
                + html.escape(etree.tostring(each.payload, encoding="unicode"))
                + "</pre>"
                for each in self.services.products.values()
            ]
        return page(200, "Stand-in core", "".join(shown) or "Nothing has been published.")


class _Server(ThreadingHTTPServer):
    block_on_close = False


class _Handler(BaseHTTPRequestHandler):
    disable_nagle_algorithm = True

    def do_GET(self):
        self._send(self._refusal() or self.server.core.overview())

    def do_POST(self):
        length = int(self.headers["Content-Length"])
        if len(body := self.rfile.read(length)) < length:
            return
        core = self.server.core
        if not self.path.startswith(f"{ROOTS[core.generation]}/core/ws/services/"):
            self._send(page(404, "HTTP Status 404 - Not Found"))
        elif self.headers.get_content_type() != "text/xml" or "SOAPAction" not in self.headers:
            self._send(page(415, "HTTP Status 415 - Not SOAP 1.1"))
        else:
            self._send(self._refusal() or core.reply(body, USERNAME))

    def _refusal(self):
        pair = base64.b64encode(f"{USERNAME}:{PASSWORD}".encode()).decode()
        is_known = self.headers["Authorization"] == f"Basic {pair}"
        return None if is_known else page(401, "HTTP Status 401 - Unauthorized")

    def _send(self, reply):
        if reply is None:
            return
        code, kind, content, *headers = reply
        headers += [("Content-Type", kind), ("Content-Length", str(len(content)))]
        # The client may have given up.
        with suppress(OSError):
            self.send_response(code)
            for header in headers + [("WWW-Authenticate", 'Basic realm="UICDS"')] * (code == 401):
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(content)

    def log_message(self, *arguments):
        pass


def main():
    parser = argparse.ArgumentParser(description="A stand-in core. It forgets all when it stops.")
    parser.add_argument("--generation", choices=ROOTS, default="2.0")
    parser.add_argument("--port", type=int, default=8100)
    parser.add_argument("--certificate", help="a PEM file with a key and its chain, for HTTPS")
    core = StandIn(**vars(parser.parse_args())).start()
    print(f"Address: {core.address}\nUser name: {USERNAME}\nPassword: {PASSWORD}")
    if not DATA.is_dir():
        print(f"Requests are not validated: the schemas are not in {DATA}.")
    print("Open the address in a browser to see what it holds. Stop with Ctrl+C.", flush=True)
    with suppress(KeyboardInterrupt):
        core.stopping.wait()


if __name__ == "__main__":
    main()
