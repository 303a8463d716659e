"""A form's photos, which its values name by id."""

from collections.abc import Iterator

from forms.exchange.texts import rows_in
from forms.values import Values

# What every photo begins with.
JPEG = b"\xff\xd8\xff"


def photo_ids(values: Values) -> Iterator[str]:
    for holder in (values.get("sketch"), *rows_in(values, "photos", "caption")):
        if isinstance(holder, dict) and isinstance(holder.get("photo"), str):
            yield holder["photo"]
