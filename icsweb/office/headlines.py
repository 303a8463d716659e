"""What a list shows of a form, picked out by the database so that its values are not loaded."""

from django.db.models import Case, QuerySet, TextField, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce, Left

from forms.catalogue import catalogue
from icsweb.records.models import Form


def with_headlines(forms: QuerySet[Form]) -> QuerySet[Form]:
    """Of a table, the first row speaks."""
    cases = (
        When(
            number=number,
            then=Coalesce(
                *(
                    Cast(KT(f"values__{term.replace('.', '__0__')}"), TextField())
                    for term in each.headline
                ),
                Value(""),
                output_field=TextField(),
            ),
        )
        for number, each in catalogue().items()
    )
    return forms.annotate(
        headline=Left(Case(*cases, default=Value(""), output_field=TextField()), 120)
    )
