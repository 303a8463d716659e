"""Every refusal that the server gives. Programs act on the code, which never changes."""

from enum import Enum


class Refusal(Enum):
    STRANGER = 401, "This device is not signed in. Join an incident or sign in."
    WRONG_PASSWORD = 401, "That user name and password are not an admin's."
    NOT_A_MEMBER = 403, "This device is not a member of that incident. Join it with its code."
    NOT_THE_GATEWAY = 403, "No enabled gateway has this address and this signature or secret."
    PLAIN_HTTP = 403, "Plain HTTP is not taken from other machines."
    UNKNOWN_JOIN_CODE = 404, "No incident has that join code. Check it and try again."
    EXPIRED_JOIN_CODE = 410, "That join code has expired. Ask the command post for a new one."
    SPENT_JOIN_CODE = 410, "This device was revoked. Ask the command post for a new join code."
    NOT_FOR_THIS_ROLE = 403, "This device's role in the incident does not allow that."
    TOO_MANY_GUESSES = 429, "Too many wrong tries."
    UNREADABLE_FILE = 422, "The file was not taken."
    NEEDS_PREVIEW = 422, "This is a spreadsheet. Its columns must be checked before it is imported."
    NO_SUCH_FORMAT = 422, "The form cannot be written in that format."
    UNKNOWN_TILE = 404, "The incident's map has no such tile."
    UNKNOWN_RESOURCE = 404, "The board has no such resource."
    UNKNOWN_FORM = 404, "The incident has no such form."
    UNKNOWN_PHOTO = 404, "That photo has not reached the server yet."
    UNKNOWN_MAP = 404, "That map did not come with the form's message, which only describes it."
    NOT_A_PHOTO = 422, "A photo must be a JPEG file."
    PHOTO_TOO_LARGE = 413, "A photo is limited to 10 MB."
    PHOTO_ID_TAKEN = 409, "Another photo already has this id."
    BAD_REQUEST = 422, "The request is not valid."
    TOO_MANY_ENTRIES = 413, "A sync request is limited to 500 revisions and 500 transmissions."
    TOO_LARGE = 413, "A request is limited to 16 MB, and a file to 10 MB."
    CANNOT_STORE = 503, "The server cannot store anything just now. Nothing was taken; try again."

    def __init__(self, status: int, message: str) -> None:
        self.status = status
        self.message = message


class RefusedError(Exception):
    def __init__(self, refusal: Refusal, detail: str = "") -> None:
        super().__init__(f"{refusal.message} {detail}".strip())
        self.refusal, self.detail = refusal, detail

    @property
    def body(self) -> dict[str, str]:
        return {"code": self.refusal.name.lower(), "message": str(self)}
