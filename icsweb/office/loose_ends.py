"""What an admin would want to know of before closing an incident."""

from icsweb.board.picture import picture_of
from icsweb.incidents.models import Incident

_COUNTED = {
    "urgent": "Urgent traffic",
    "messages": "Messages without a reply",
    "requests": "Open requests",
    "conflicts": "Conflicts to settle",
    "inbox": "Texts in the radio desk's inbox",
    "incomplete": "Messages that lack parts",
}


def loose_ends(incident: Incident) -> dict[str, int]:
    picture = picture_of(incident, reads_ratings=False)
    statuses = [card["status"] for card in picture["resources"].values()]
    found = {
        "Resources not checked out": sum(each not in ("released", "expected") for each in statuses),
        **{words: picture["counts"].get(name, 0) for name, words in _COUNTED.items()},
    }
    return {words: count for words, count in found.items() if count}
