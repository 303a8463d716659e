"""Which time zone rules to go by. A laptop kept in a case for years has old ones of its own."""

import zoneinfo
from contextlib import suppress
from pathlib import Path

import tzdata


def use_newest_rules() -> None:
    """Python reads the system's rules first, and the tzdata package's only where it has none."""
    zoneinfo.reset_tzpath([each for each in zoneinfo.TZPATH if _is_newer(Path(each))])
    zoneinfo.ZoneInfo.clear_cache()


def _is_newer(folder: Path) -> bool:
    with suppress(OSError), (folder / "tzdata.zi").open(errors="replace") as rules:
        version = rules.readline().removeprefix("# version ").strip()
        return version[:4].isdigit() and version > tzdata.IANA_VERSION
    return False
