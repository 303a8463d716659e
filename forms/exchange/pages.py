"""A form that went as several files, whole again."""

from dataclasses import replace

from forms.catalogue import catalogue
from forms.exchange.documents import Document
from forms.exchange.texts import text_of
from forms.exchange.wording import listed, stand_in
from forms.values import KEPT, is_rows


def joined(documents: list[Document]) -> list[Document]:
    """Each where its first page was. A page that is missing is named."""
    groups: dict[str | int, list[Document]] = {}
    for place, each in enumerate(documents):
        groups.setdefault(each.identity if each.page else place, []).append(each)
    return [_whole(group) if group[0].page else group[0] for group in groups.values()]


def _whole(group: list[Document]) -> Document:
    """Where pages differ, the first stands, and what the others say is kept beside it."""
    first, *others = sorted(group, key=lambda each: each.page or (0, 0))
    values, files, warnings = dict(first.copy.values), dict(first.files), list(first.warnings)
    names, had = catalogue()[first.copy.form].names, {first.page: first.copy.values}
    kept, differences = text_of(values.get(KEPT)).split("\n"), []
    for other in others:
        assert other.page
        twin = had.get(other.page)
        for key, value in other.copy.values.items():
            if key == KEPT:
                known = set(kept)
                kept += (line for line in text_of(value).split("\n") if line not in known)
            elif twin is None and is_rows(values.get(key)) and is_rows(value):
                values[key] = [*values[key], *value]
            elif value not in (values.setdefault(key, value), (twin or {}).get(key)):
                name = f"Page {other.page.number}, {names.get(key) or stand_in(key).label}"
                kept.append(f"{name}: {text_of(value)}")
                differences.append(name)
        had.setdefault(other.page, other.copy.values)
        files |= other.files
        warnings += other.warnings
    if text := "\n".join(kept).strip():
        values[KEPT] = text
    if differences:
        warnings.append(f"The files differ. Kept at the form's end: {listed(differences)}.")
    pages = [page for page in had if page]
    warnings += missing({page.number for page in pages}, max(page.total for page in pages))
    copy = replace(first.copy, values=values)
    return replace(first, copy=copy, files=files, warnings=warnings, page=None)


def missing(numbers: set[int], total: int) -> list[str]:
    lacking = [each for each in range(1, total + 1) if each not in numbers]
    note = f"The form came as {total} files. Not here yet: page {listed(lacking, 20)}."
    return [note] if lacking else []
