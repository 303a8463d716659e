"""The catalogue's codes, for the manual's table and for the one that later versions are held to."""


def coded(fields, within=()):
    """Each field that is stored, with the codes that lead to it. A picture goes by its key."""
    for field in fields:
        if not field.total:
            place = (*within, field.code or field.key)
            yield place, field
            yield from coded(field.columns, place)
