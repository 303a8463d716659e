"""The ICS 201 XML message. docs/ics201.md says how it maps to the form."""

from pathlib import Path

SCHEMA = Path(__file__).with_name("ics201.xsd")
