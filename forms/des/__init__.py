"""ICS-DES: forms to strings and back. docs/ics-des.md states how the specification is read."""

from forms.des.decode import Fault, Reading, decode
from forms.des.encode import Encoded, EncodeError, encode
from forms.des.envelope import Copy

__all__ = ["Copy", "EncodeError", "Encoded", "Fault", "Reading", "decode", "encode"]
