"""What admins did to an incident, its members and its publishing."""

from collections.abc import Sequence

from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db.models import Q, QuerySet

from icsweb.incidents.models import Incident, Member
from icsweb.uicds.models import Publication


def history_of(incidents: Sequence[Incident]) -> QuerySet[LogEntry]:
    """Nothing of the join codes' own pages, whose entries are named by the code."""
    subjects = {
        Incident: [each.pk for each in incidents],
        Member: Member.objects.filter(incident__in=incidents).values_list("pk", flat=True),
        Publication: Publication.objects.filter(incident__in=incidents).values_list(
            "pk", flat=True
        ),
    }
    about = Q()
    for model, ids in subjects.items():
        kind = ContentType.objects.get_for_model(model)
        about |= Q(content_type=kind, object_id__in=[str(each) for each in ids])
    return LogEntry.objects.filter(about).select_related("user", "content_type").order_by("pk")
