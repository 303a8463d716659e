"""A string that was heard, into its form. Takes an incident given by `changing`."""

from forms.des import Copy, Reading, decode
from icsweb.incidents.models import Incident
from icsweb.radio.copies import provisional_form, store_copy
from icsweb.radio.doubts import doubts_about
from icsweb.radio.matching import find_original, fingerprint_of, first_hearing, is_timeless, pair_up
from icsweb.radio.models import Transmission
from icsweb.records.filing import add_reader, namesakes, refresh, unite_namesakes
from icsweb.records.models import Form

State = Transmission.State

NO_BASE = "These are changes to a revision that has not come. Ask for the whole form."


def file_string(
    heard: Transmission, reading: Reading, incident: Incident, *, as_new: bool = False
) -> None:
    copy = reading.copy
    if reading.fault or copy is None:
        return heard.settle(incident, State.WAITING, str(reading.fault))
    if not heard.is_trusted:
        return heard.settle(
            incident, State.WAITING, f"The incident does not know the sender, {heard.station}."
        )
    heard.fingerprint, heard.awaits = fingerprint_of(copy, is_altered=reading.is_altered), ""
    # A reference names one form, so a string that has one cannot be filed as another.
    if (copy.reference or not as_new) and (first := first_hearing(heard, copy)):
        heard.revision = first.revision
        if first.revision and not heard.is_rating:
            add_reader(first.revision.form, heard.member, incident)
        return heard.settle(incident, State.REPEAT)
    doubts = doubts_about(reading, incident)
    if unanswered := [cause for doubt, cause in doubts.items() if doubt not in heard.accepted]:
        return heard.settle(incident, State.WAITING, " ".join(unanswered))
    candidates = namesakes(incident, copy.form, copy.reference) if copy.reference else []
    if len(candidates) > 1:
        return heard.settle(incident, State.WAITING, "Two forms have this reference.")
    if _lacks_base(copy, candidates):
        heard.awaits = copy.reference or ""
        return heard.settle(incident, State.WAITING, NO_BASE)
    is_unique = not (copy.reference or as_new or is_timeless(copy))
    form = (
        candidates[0]
        if candidates
        else provisional_form(heard, copy, incident, is_unique=is_unique)
    )
    flags = [cause for doubt, cause in doubts.items() if doubt != "other_incident"]
    heard.revision = store_copy(form, heard, reading, flags, is_unique=is_unique)
    refresh(form, incident)
    heard.settle(incident, State.FILED)
    if copy.reference:
        find_original(form, incident)
        return release_changes(copy.reference, incident)
    if is_unique:
        unite_namesakes(form, incident)
    return pair_up(incident, heard.fingerprint)


def _lacks_base(copy: Copy, candidates: list[Form]) -> bool:
    seen = candidates[0].seen if candidates else {}
    return copy.base is not None and seen.get(copy.base.tag, 0) < copy.base.number


def release_changes(reference: str, incident: Incident) -> None:
    """File the first held change whose base has now come. Filing it releases the next."""
    for held in incident.transmissions.filter(awaits=reference, state=State.WAITING).order_by("pk"):
        reading = decode(held.text)[0]
        if reading.copy and not _lacks_base(
            reading.copy, namesakes(incident, reading.copy.form, reference)
        ):
            file_string(held, reading, incident)
            if held.state == State.FILED:
                return
