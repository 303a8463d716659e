"""Packed ICS-DES."""


class PackingError(ValueError):
    pass


def pack(text: str) -> bytes:
    return b"\0" + text.encode()


def unpack(packed: bytes) -> str:
    if packed[:1] != b"\0":
        raise PackingError("The message was packed by a newer version. Update the app.")
    return packed[1:].decode(errors="replace")
