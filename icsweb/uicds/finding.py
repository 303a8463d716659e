"""Which of a core's incidents are ours, when no reply has told us."""

from collections.abc import Iterator

from forms.exchange.uicds.payload import marked, records_in
from forms.exchange.uicds.replies import Product
from icsweb.uicds.client import Client
from icsweb.uicds.models import Publication
from icsweb.uicds.wanted import particulars_of


def editions_on(client: Client, publication: Publication) -> Iterator[tuple[int, Product]]:
    """Each incident that carries our mark, other than the one known to be ours."""
    prefix = f"{publication.incident_id}/"
    known = set(publication.core.publications.values_list("identifier", flat=True))
    particulars = particulars_of(publication.incident)
    for summary in client.incidents():
        # Another client may have written over the description before we looked.
        is_likely = bool(publication.creating_at) and _is_by(summary, publication.core.username)
        if summary.identifier in known or not (prefix in summary.description or is_likely):
            continue
        product = client.find(summary.identifier)
        if product is None or product.payload is None:
            continue
        records = records_in(product.payload)
        editions = [each.removeprefix(prefix) for each in records if each.startswith(prefix)]
        if numbers := [int(each) for each in editions if each.isdecimal() and len(each) < 6]:
            yield max(numbers), product
        elif (
            # Or over everything, mark and all.
            is_likely
            and not (records or publication.identifier)
            and product.is_active
            and product.updated_by != product.created_by
            and product.name == marked(particulars.name, particulars.mode)
        ):
            yield publication.edition, product


def _is_by(product: Product, username: str) -> bool:
    return f"{product.created_by}@".casefold().startswith(f"{username}@".casefold())
