"""A form that went as several files, whole again."""

from dataclasses import replace

from forms.exchange.documents import Document
from forms.values import is_rows


def joined(documents: list[Document]) -> list[Document]:
    """Each where its first page was. A page that is missing is named."""
    groups: dict[str | int, list[Document]] = {}
    for place, each in enumerate(documents):
        groups.setdefault(each.identity if each.page else place, []).append(each)
    return [_whole(group) if group[0].page else group[0] for group in groups.values()]


def _whole(group: list[Document]) -> Document:
    pages = {each.page: each for each in group if each.page}
    first, *others = (pages[page] for page in sorted(pages))
    values, files, warnings = dict(first.copy.values), dict(first.files), list(first.warnings)
    for other in others:
        for key, value in other.copy.values.items():
            had = values.get(key)
            values[key] = [*had, *value] if is_rows(had) and is_rows(value) else had or value
        files |= other.files
        warnings += other.warnings
    warnings += missing({page.number for page in pages}, max(page.total for page in pages))
    copy = replace(first.copy, values=values)
    return replace(first, copy=copy, files=files, warnings=warnings, page=None)


def missing(numbers: set[int], total: int) -> list[str]:
    lacking = [str(each) for each in range(1, total + 1) if each not in numbers]
    listed = ", ".join(lacking[:20]) + " and more" * bool(lacking[20:])
    return [f"The form came as {total} files. Not here yet: page {listed}."] * bool(lacking)
