import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_every_fault_in_the_manual_names_a_test_that_exists():
    table = (ROOT / "docs/reliability.md").read_text().partition("|---|---|---|\n")[2]
    rows = table.partition("\n\n")[0].splitlines()
    assert rows
    for row in rows:
        named = re.findall(r"`([^`:]+)::([^`]+)`", row)
        assert named, row
        for file, name in named:
            if file.endswith(".py"):
                assert f"\ndef {name}(" in (ROOT / "tests" / file).read_text(), name
            else:
                assert f'("{name}",' in (ROOT / file).read_text(), name
