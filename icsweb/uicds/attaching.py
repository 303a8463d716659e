"""The forms that go with an incident. The core's own list says which it has, so neither a lost
reply nor a restore attaches one twice."""

from collections.abc import Callable
from uuid import UUID

from forms.exchange.uicds.names import text_at
from forms.exchange.uicds.replies import Product
from icsweb.uicds.claims import Claim
from icsweb.uicds.client import Client
from icsweb.uicds.documents import document_of
from icsweb.uicds.transport import TooLargeError
from icsweb.uicds.troubles import TroubleError
from icsweb.uicds.wanted import Wanted, form_id_in, source_prefix


def attached(client: Client, claim: Claim) -> list[tuple[str, Product]]:
    """Our forms on the core, each with its source."""
    publication = claim.publication
    listed = client.associated(publication.group)
    forms = [each for each in listed if each.identification.type == "ICSForm"]
    for form in forms:
        if form.identifier not in publication.sources:
            claim.save(sources={**publication.sources, form.identifier: _source(client, form)})
    sourced = ((publication.sources[form.identifier], form) for form in forms)
    prefix = source_prefix(publication.incident)
    return [(source, form) for source, form in sourced if source.startswith(prefix)]


def _source(client: Client, form: Product) -> str:
    try:
        payload = client.whole(form).payload
    except TooLargeError:
        return ""
    return "" if payload is None else text_at(payload, ".//{*}DocumentSource")[:200]


def attach(
    client: Client, claim: Claim, wanted: Wanted, before_writing: Callable[[], None]
) -> None:
    """A core loses an update to a form, so a changed one goes anew and the old one is closed."""
    publication = claim.publication
    active = [(source, form) for source, form in attached(client, claim) if form.is_active]
    kept = {source: form for source, form in active if source in wanted.forms}
    refusals: dict[UUID | None, TroubleError] = {}
    for source, form in wanted.forms.items():
        if source not in kept:
            before_writing()
            try:
                product = client.attach(publication.group, document_of(form, source))
            except TroubleError as trouble:
                # One form that the core will not take holds up no other.
                if not trouble.is_refusal:
                    raise
                refusals[form.uuid] = trouble
            else:
                claim.save(sources={**publication.sources, product.identifier: source})
    for source, product in active:
        form_id = form_id_in(source)
        if kept.get(source) is product or form_id in refusals:
            continue
        # After a restore, the core may have forms that the tablets have yet to bring again.
        if form_id and publication.incident.forms.filter(uuid=form_id).exists():
            before_writing()
            client.close_product(product.identification)
    for refusal in refusals.values():
        raise refusal
