import re
from pathlib import Path

from tests.docs import code_table

ROOT = Path(__file__).parents[2]
README, PAGES = ROOT / "README.md", sorted(ROOT.glob("docs/*.md"))


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def links(text):
    found = re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`\n]*`", "", text))
    return [each for each in found if not re.match(r"[a-z]+:", each)]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"(?m)^#+ +(.+)", prose(page))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_link_leads_to_a_file_and_a_heading_that_exist():
    found = [(page, link) for page in (README, *PAGES) for link in links(prose(page))]
    assert found
    assert [f"{page.name}: {link}" for page, link in found if not resolves(link, page)] == []


def test_every_page_is_in_the_readmes_table():
    listed = links("\n".join(re.findall(r"(?m)^\|.*", prose(README))))
    assert [page.name for page in PAGES if f"docs/{page.name}" not in listed] == []


def test_the_code_table_is_the_catalogues():
    is_current = code_table.PAGE.read_text(encoding="utf-8") == code_table.page()
    assert is_current, f"docs/codes.md is stale. Run: {code_table.COMMAND}"
