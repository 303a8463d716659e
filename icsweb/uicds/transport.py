"""One SOAP request to a core, and its answer or a plain reason why there is none."""

import base64
import html
import re
import ssl
from collections.abc import Callable, Iterator
from contextlib import suppress

import httpx
from django.views.decorators.debug import sensitive_variables

from forms import limits
from forms.exchange.errors import ExchangeError
from forms.exchange.uicds import replies, requests
from forms.exchange.xml import Element, writable
from icsweb.uicds.models import Core, State
from icsweb.uicds.troubles import TroubleError

_CHUNK = 16 * 1024
_TITLE = re.compile(r"<(?:title|h1)[^<>]*>([^<]+)", re.IGNORECASE)


class TooLargeError(TroubleError):
    def __init__(self) -> None:
        super().__init__(State.UNREADABLE, "The core's answer is past the limit of 10 MB.")


class Transport:
    def __init__(self, core: Core, progress: Callable[[], None]) -> None:
        """`progress` is called before each request, and as it goes."""
        self.core, self.progress = core, progress
        self.http: httpx.Client | None = None

    def close(self) -> None:
        if self.http:
            self.http.close()

    @sensitive_variables()
    def _connect(self) -> httpx.Client:
        trust = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        if self.core.certificates:
            trust.load_verify_locations(cadata=self.core.certificates)
        elif self.core.address.startswith("https:"):
            trust.load_default_certs()
        # The admin's file may hold an intermediate, or the core's own certificate.
        trust.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
        return httpx.Client(
            auth=(self.core.username, self.core.password),
            verify=trust,
            timeout=self.core.timeout,
            trust_env=False,
            headers={"Content-Type": "text/xml; charset=utf-8", "SOAPAction": '""'},
        )

    def ask(self, request: Element) -> Element:
        self.progress()
        address = f"{self.core.address}/core/ws/services/{requests.service_of(request)}"
        try:
            response, content = self._post(address, requests.envelope(request))
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            raise self._failure(error) from None
        answer = None
        with suppress(ExchangeError):
            answer = replies.answer_in(content)
        if answer is not None and (fault := replies.fault_in(answer)):
            raise TroubleError(State.FAULT, f"The core reported a fault: {self.quoted(fault)}")
        expected = str(request.tag).removesuffix("Request") + "Response"
        if answer is None or answer.tag != expected or not response.is_success:
            raise self._not_an_answer(response, content)
        return answer

    def _post(self, address: str, body: bytes) -> tuple[httpx.Response, bytes]:
        self.http = self.http or self._connect()
        content, length = bytearray(), {"Content-Length": str(len(body))}
        with self.http.stream("POST", address, content=self._chunks(body), headers=length) as reply:
            for chunk in reply.iter_bytes():
                self.progress()
                content += chunk
                if len(content) > limits.FILE_BYTES:
                    raise TooLargeError
        return reply, bytes(content)

    def _chunks(self, body: bytes) -> Iterator[bytes]:
        for start in range(0, len(body), _CHUNK):
            self.progress()
            yield body[start : start + _CHUNK]

    @sensitive_variables()
    def quoted(self, text: str) -> str:
        """Another's words, short, and without the password, which an error page may echo."""
        pair = base64.b64encode(f"{self.core.username}:{self.core.password}".encode()).decode()
        for secret in filter(None, (pair, self.core.password)):
            text = text.replace(secret, "[password]")
        text = writable(" ".join(text.split()))
        return text[:300] + "…" if len(text) > 300 else text.rstrip(".") + "."

    def _failure(self, error: Exception) -> TroubleError:
        cause: BaseException | None = error
        while cause and not isinstance(cause, ssl.SSLCertVerificationError):
            cause = cause.__cause__ or cause.__context__
        if isinstance(cause, ssl.SSLCertVerificationError):
            reason = (
                f"The core's certificate was not accepted: {self.quoted(cause.verify_message)} "
                "An admin should check the core's address and CA file."
            )
            return TroubleError(State.UNTRUSTED, reason, was_received=False)
        was_received = not isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
        if isinstance(error, httpx.TimeoutException):
            reason = f"The core did not answer within {self.core.timeout:g} s."
            return TroubleError(State.TIMED_OUT, reason, was_received=was_received)
        what = "The core's answer was cut off" if was_received else "The core cannot be reached"
        detail = self.quoted(re.sub(r"^\[Errno -?\d+\] ", "", str(error)) or type(error).__name__)
        return TroubleError(State.UNREACHABLE, f"{what}: {detail}", was_received=was_received)

    def _not_an_answer(self, response: httpx.Response, content: bytes) -> TroubleError:
        status = response.status_code
        if status in (401, 403):
            reason = (
                "The core refused the user name or password (HTTP 401)."
                if status == 401
                else "The core does not let this user use its services (HTTP 403)."
            )
            reason += " An admin should check the core's account."
            return TroubleError(State.UNAUTHORIZED, reason, was_received=False)
        text = content[:20_000].decode(errors="replace")
        if response.has_redirect_location:
            said = f"a redirection, which is not followed, to {response.headers['Location']}"
        elif title := _TITLE.search(text):
            said = f"a web page: {html.unescape(title[1])}"
        else:
            said = "something other than a core's answer"
        reason = f"The address answered HTTP {status} with {self.quoted(said)}"
        if status == 404:
            reason += " A core's address ends in /uicds or /xchangecore."
        return TroubleError(State.UNREADABLE, reason, was_received=not 300 <= status < 500)
