import shutil
import zoneinfo
from datetime import datetime, timedelta
from importlib.resources import files

import pytest

from icsweb.time_zones import use_newest_rules


@pytest.fixture
def system_rules(tmp_path):
    """In which Tokyo keeps UTC."""
    (tmp_path / "Asia").mkdir()
    shutil.copy(files("tzdata.zoneinfo") / "UTC", tmp_path / "Asia" / "Tokyo")
    before = zoneinfo.TZPATH
    zoneinfo.reset_tzpath([tmp_path])
    yield tmp_path
    zoneinfo.reset_tzpath(before)
    zoneinfo.ZoneInfo.clear_cache()


@pytest.mark.parametrize(("version", "hours"), [("2019c", 9), ("unknown", 9), ("2999a", 0)])
def test_the_systems_rules_are_used_only_if_newer_than_those_installed(
    system_rules, version, hours
):
    (system_rules / "tzdata.zi").write_text(f"# version {version}\n")
    use_newest_rules()
    noon = datetime(2026, 1, 1, 12, tzinfo=zoneinfo.ZoneInfo("Asia/Tokyo"))
    assert noon.utcoffset() == timedelta(hours=hours)
