"""Who may write in a form that the server already has."""

from forms.catalogue import catalogue
from icsweb.incidents.models import Member
from icsweb.records.models import Form, Route
from icsweb.records.readers import reader_of
from icsweb.records.schemas import NewRevision

NOT_ALLOWED = "This device's role does not let it change that form."
AWAITS_ADMIN = f"{NOT_ALLOWED} The server keeps the change, which waits for an admin to file it."


def may_write(form: Form, new: NewRevision, member: Member) -> bool:
    # A radio copy's id is not its original's, so whoever writes to it heard the form.
    if reader_of(member).may_read(form) or form.uuid != new.form_id:
        return True
    # A reply may have waited in an outbox while its writer's name or role changed.
    blocks = catalogue()[form.number].blocks if form.number in catalogue() else ()
    replies = {field.key for block in blocks if block.is_reply for field in block.fields}
    if new.tag and replies and replies >= new.changes.keys():
        return True
    # After a restore, what others wrote in a form can come back before the form itself.
    written = list(form.revisions.order_by("pk").values_list("route", "member__device", "tag"))
    is_begun = any(
        route == Route.FILE or (route == Route.SYNC and not tag) for route, _, tag in written
    )
    # The ids that the server makes for copies are of another version than a device's.
    is_awaited = not is_begun and form.uuid.version == 4
    # If it is not provisional, another device sent its author's draft from a file.
    if is_awaited and (form.is_provisional or not new.tag):
        return True
    return any(each[:2] == (Route.SYNC, member.device_id) for each in written)
