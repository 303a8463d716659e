"""Winlink's files, made without the code under test."""

from email.message import EmailMessage
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from lxml import etree

REAL = Path(__file__).parents[3] / "shared/data/winlink"
NAME = "RMS_Express_Form_ICS213_Initial_Viewer.xml"
ASKED = {
    "to_name": "Logistics Section Chief",
    "fm_name": "Shelter lead",
    "subjectline": "Cots",
    "mdate": "2026-11-17",
    "mtime": "11:15",
    "message": "Send 20 cots to the café.\nNorth gate.",
}
BODY = "GENERAL MESSAGE\r\nSenders Template Version: ICS 213  v.43.8\r\n"


def real(name):
    if not REAL.is_dir():
        pytest.skip("Winlink's files are not in ../shared/data/winlink.")
    return (REAL / name).read_bytes()


def attachment(viewer="ICS213_Initial_Viewer", **variables):
    inner = "\n".join(f"<{name}>{escape(text)}</{name}>" for name, text in variables.items())
    return (
        '<?xml version="1.0"?>\n<RMS_Express_Form><form_parameters>'
        f"<senders_callsign>N0CALL</senders_callsign><display_form>{viewer}.html</display_form>"
        f"</form_parameters>\n<variables>{inner}</variables></RMS_Express_Form>\n"
    ).encode()


def b2f(files, body=BODY):
    heading = ["Mid: ABCDEF123456", f"Body: {len(body)}", "Date: 2026/11/17 19:04"]
    heading += (f"File: {len(content)} {name}" for name, content in files.items())
    parts = [*(each.encode() for each in heading), b"", body.encode("latin-1"), *files.values()]
    return b"\r\n".join([*parts, b""])


def mime(files, body=BODY, encoding="base64"):
    message = EmailMessage()
    message["Subject"] = "ICS-213"
    message.set_content(body)
    for name, content in files.items():
        message.add_attachment(content, "application", "octet-stream", filename=name, cte=encoding)
    return message.as_bytes()


def variables(content, part="variables"):
    return {each.tag: each.text or "" for each in etree.fromstring(content).find(part)}
