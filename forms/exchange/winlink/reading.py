"""An attachment, or the message that carried it, into forms."""

import hashlib
import re
from datetime import tzinfo
from uuid import UUID

from forms.des import Copy
from forms.exchange.digests import digest_of
from forms.exchange.documents import Contents, Document, Options, Page
from forms.exchange.errors import ExchangeError
from forms.exchange.photos import JPEG
from forms.exchange.texts import text_of, with_line_feeds
from forms.exchange.winlink import messages, templates
from forms.exchange.winlink.attachment import Attachment, is_attachment, read_attachments
from forms.exchange.winlink.boxes import OURS, Texts
from forms.exchange.winlink.templates import BANNERS, VOID_BANNER, Template
from forms.exchange.winlink.variables import take_values
from forms.validation import quote
from forms.values import KEPT, Mode, Values

TITLE = "Form title"

_OLD_309 = "ics309_viewer"
_VIEWERS = {each.viewer.lower(): each for each in templates.TEMPLATES} | {
    _OLD_309: templates.COMMUNICATIONS_LOG
}
# The page's buttons and scratch boxes, and copies of what other variables hold.
_WORKINGS = re.compile(
    "parseme2?|submit|testcall|txtstr|txtfiletoread|resetform|templateversion|themsgsender"
    "|msg(sender|p2p|isreply|isforward|isacknowledgement|seqnum)|(add|do)attach(ment)?"
    "|addformat|exbtn|extgps|gps[2c]?|formdata|location_source|mapfilename|(no|with)spaces"
    "|timestamp2?"
)
_LABELS = {
    "msgto": "Sent to",
    "msgcc": "Copied to",
    "msgsubject": "Sent as",
    "msgbody": "Sent with",
}
_PAGE = re.compile(r"([0-9a-f]{8,32}) ([1-9][0-9]{0,3})/([1-9][0-9]{0,3})")
_FIRST_BLOCK = re.compile(r"^[ \t]*1\.[ \t]*Incident", re.I | re.M)
_HEADING = re.compile(r"^[A-Z (\t]*ICS[ -]?[0-9]{3}[A-Z ]*\)?[ \t]*$", re.M)
_BANNER = re.compile(r"[*\s]*THIS IS AN EXERCISE[*\s]*", re.I)
# A template writes the whole body, as a copy of the form, and ends it so.
_TEMPLATE_END = re.compile(
    r"^Senders Template Version:.*(?:\s*\[No changes or editing.*\])?", re.I | re.M
)


def recognises(content: bytes) -> bool:
    content = messages.narrowed(content)
    if messages.is_mime(content) and not messages.is_b2f(content):
        # Other mail may hold strings, or another program's form.
        return any(is_attachment(data) for _, data in messages.read_message(content).files)
    return is_attachment(content) or (messages.is_b2f(content) and _is_of_forms(content))


def _is_of_forms(b2f: bytes) -> bool:
    return b"rms_express_form" in b2f.lower()


def read(content: bytes, options: Options) -> Contents:
    body, files, doubts = (
        messages.Message("", [("", content)])
        if is_attachment(content)
        else messages.read_message(messages.narrowed(content))
    )
    contents = Contents()
    for data in (data for _, data in files if is_attachment(data)):
        for attachment in read_attachments(data, contents.warnings):
            try:
                contents.documents.append(document_of(attachment, options.zone))
            except ExchangeError as error:
                contents.faults.append(str(error))
    if not contents.documents and not contents.faults:
        raise ExchangeError("The Winlink message has no form attached.")
    for document in contents.documents:
        document.warnings += doubts
    if contents.documents:
        others = [each for each in files if not is_attachment(each[1])]
        _add_message(contents.documents[0], body, others)
    return contents


def document_of(attachment: Attachment, zone: tzinfo | None) -> Document:
    parameters, texts = attachment.parameters, dict(attachment.variables)
    named = parameters.get("display_form", "")
    viewer = re.sub(r"\.html?$", "", named.lower())
    if (template := _VIEWERS.get(viewer)) is None:
        which = f"is {quote(named)}" if named else "does not say which it is"
        raise ExchangeError(
            f"The Winlink form {which}. Only its 213, 213RR, 214, 205 and 309 are read."
        )
    if template is templates.MESSAGE and any(texts.get(e.names) for e in templates.REPLY_BOXES):
        template = templates.REPLY
    page = _PAGE.fullmatch(texts.pop(f"{OURS}page", ""))
    origin, sender = texts.pop(f"{OURS}reference", ""), texts.get("msgsender", "")
    title, mode = _take_title(texts, template)
    _take_second_message(texts)
    if page or texts.get("page") == "1":
        texts.pop("page", "")
        title = re.sub(r" ?\(page [0-9]+ of [0-9]+\)$", "", title) if page else title
    values = take_values(texts, template, zone)
    labels = template.spare | _LABELS
    strays = sorted(name for name in texts.keys() - labels.keys() if not _WORKINGS.fullmatch(name))
    kept = [(labels.get(name, name), texts.get(name, "")) for name in (*labels, *strays)]
    carried = values.pop(KEPT, "")
    _keep(values, [f"{label}: {text}" for label, text in [(TITLE, title), *kept] if text])
    _keep(values, [carried])
    if not values:
        raise ExchangeError(f"The Winlink {template.form} is empty.")
    swapped = "One version of this older 309 had From and To the wrong way round. Check them."
    return Document(
        Copy(template.form, values, mode=mode),
        warnings=[swapped] * (viewer == _OLD_309),
        author=parameters.get("senders_callsign") or sender,
        identity=page[1] if page else digest_of([template.form, values]),
        origin=origin,
        page=Page(int(page[2]), int(page[3])) if page else None,
    )


def _take_title(texts: Texts, template: Template) -> tuple[str, Mode | None]:
    """No banner proves nothing: few of Winlink's forms have one, and few senders use it."""
    title, banner = texts.pop(template.title, ""), texts.pop("isexercise", "")
    mode: Mode | None = "actual" if texts.pop(f"{OURS}mode", "") == "actual" else None
    if not re.fullmatch(r"|false|no|\{var \w+\}", banner, re.I):
        mode = "test" if banner == BANNERS["test"] else "exercise"
    for each, words in BANNERS.items():
        if title.startswith(words):
            title, mode = title.removeprefix(words).lstrip(), each
    if f"{OURS}void" in texts:
        title = title.removeprefix(VOID_BANNER).lstrip()
    return title, mode


def _take_second_message(texts: Texts) -> None:
    """Winlink shows `message2`. If it is more than another spelling of `message`, it is kept."""
    second = texts.get("message2", "")
    if second and not texts.get("message"):
        texts["message"] = second
    if plainly(second) == plainly(texts.get("message", "")):
        texts.pop("message2", "")


def plainly(text: str) -> str:
    """Without what Winlink's pages do to tabs, pipes and line breaks."""
    return " ".join(re.sub(r"\||<br>", " ", text).split())


def _keep(values: Values, lines: list[str]) -> None:
    if text := "\n".join(filter(None, [values.get(KEPT), *lines])):
        values[KEPT] = text


def _above_template(text: str, values: Values) -> list[str]:
    """The lines typed before the template's heading, or before its first block if it has none."""
    block = _FIRST_BLOCK.search(text)
    start = text[: block.start() if block else None]
    headings = [*_HEADING.finditer(start)]
    if not (block or headings):
        return []
    lines = map(str.strip, start[: headings[-1].start() if headings else None].split("\n"))
    said = " ".join(map(text_of, values.values()))
    return [line for line in lines if line not in said and not _BANNER.fullmatch(line)]


def _add_message(document: Document, body: str, files: list[tuple[str, bytes]]) -> None:
    """What the message has besides its form."""
    values = document.copy.values
    *templated, below = _TEMPLATE_END.split(with_line_feeds(body))
    above = _above_template(templated[0], values) if templated else []
    words = "\n".join([*above, below.strip()]).strip()
    _keep(values, [f"{_LABELS['msgbody']}: {words}"] * bool(words))
    for name, data in files:
        if data.startswith(JPEG):
            photo = str(UUID(bytes=hashlib.sha256(data).digest()[:16]))
            document.files[photo] = data
            values.setdefault("photos", []).append({"photo": photo, "caption": name})
        elif name.lower() != "formdata.txt":
            _keep(values, [f"Also attached: {name}"])
            document.warnings.append(f"The attachment {quote(name)} stays in the message's file.")
