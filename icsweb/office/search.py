"""Finding forms by reference, or by words in them."""

import json
from typing import Any

from django.db.models import BooleanField, F, Func, Q, QuerySet
from django.utils.text import smart_split

from forms.reference import REFERENCE, as_spelled
from icsweb.incidents.models import Incident
from icsweb.records.models import Form

_MOST_WORDS = 8


class Says(Func):
    """Whether any of a form's values, at any depth, holds the text. Keys do not count."""

    output_field = BooleanField()

    def __init__(self, text: str) -> None:
        super().__init__(F("values"))
        self.text = text

    def as_sqlite(self, compiler: Any, connection: Any, **_: Any) -> tuple[str, list[Any]]:
        column, _params = compiler.compile(self.source_expressions[0])
        # The first test is much the quicker. SQLite folds the case of ASCII letters only.
        test = (
            f"({column} LIKE %s ESCAPE '\\' AND EXISTS "
            f"(SELECT 1 FROM json_tree({column}) WHERE atom LIKE %s ESCAPE '\\'))"
        )
        text = self.text
        spellings = (
            {text} if text.isascii() else {text, text.lower(), text.upper(), text.capitalize()}
        )
        patterns = [
            f"%{connection.ops.prep_for_like_query(each)}%"
            for spelling in spellings
            for each in (json.dumps(spelling)[1:-1], spelling)
        ]
        return f"({' OR '.join([test] * len(spellings))})", patterns

    def as_postgresql(self, compiler: Any, connection: Any, **_: Any) -> tuple[str, list[Any]]:
        column, _params = compiler.compile(self.source_expressions[0])
        return (
            f"EXISTS (SELECT 1 FROM jsonb_path_query({column}, 'strict $.**') AS held "
            "WHERE jsonb_typeof(held) IN ('string', 'number') AND held #>> '{}' ILIKE %s)",
            [f"%{connection.ops.prep_for_like_query(self.text)}%"],
        )


def search_forms(forms: QuerySet[Form], typed: str) -> QuerySet[Form]:
    if REFERENCE.fullmatch(reference := as_spelled(typed)):
        # Naming the incidents lets the index on incident and reference serve.
        alike = Form.objects.filter(incident__in=Incident.objects.all(), reference=reference)
        named = forms.filter(pk__in=list(alike.values_list("pk", flat=True)))
        # Many a word of eight letters could be a reference.
        if named.exists():
            return named
    for word in list(smart_split(typed[:200]))[:_MOST_WORDS]:
        text = word.strip('"')
        forms = forms.filter(Q(Says(text)) | Q(author__icontains=text))
    return forms
