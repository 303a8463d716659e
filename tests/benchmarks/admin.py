"""What the admin's lists cost at 100,000 forms, against 1,000.

Run by `python -m tests.benchmarks.admin`. It exits with 1 if a page takes over a second.
"""

import os
import random
import statistics
import sys
import time
from uuid import UUID

import django

from forms.reference import reference_of

SIZES = (1_000, 100_000)
ROUNDS = 7
MOST_SECONDS = 1
WORDS = [
    "water",
    "road",
    "dike",
    "crew",
    "engine",
    "boat",
    "north",
    "bridge",
    "sandbags",
    "fuel",
    "relief",
    "pump",
    "shelter",
]


def fill(incident, start, end):
    """Messages and logs. What is rare is among the oldest, so that it is found last."""
    from icsweb.records.models import Form

    draw = random.Random(start)

    def text(length):
        return " ".join(draw.choices(WORDS, k=length))

    choices = [{"value": text(4), "author": "", "route": "sync", "flags": []} for _ in range(2)]

    def form(place):
        form_id, is_rare = UUID(int=draw.getrandbits(128)), place < 20
        entries = [{"id": str(row), "time": "10:00", "activity": text(12)} for row in range(12)]
        number, values = (
            ("213", {"subject": text(4), "message": text(40) + " helicopter" * is_rare})
            if place % 4
            else ("214", {"name": text(2), "activities": entries})
        )
        return Form(
            incident=incident,
            uuid=form_id,
            number="206" if is_rare else number,
            reference=reference_of(form_id),
            cursor=place,
            values=values,
            conflicts=[{"path": "subject", "choices": choices}] * is_rare,
            routes=["sync"],
            author="Benchmark",
            is_late=is_rare,
        )

    for first in range(start, end, 1000):
        Form.objects.bulk_create(map(form, range(first, first + 1000)))


def pages_of(incident):
    oldest = incident.forms.order_by("pk").first()
    forms = "/admin/records/form/"
    within = f"{forms}?incident__id__exact={incident.pk}"
    return {
        "List": forms,
        "List, a page near the end": f"{forms}?id__lt={oldest.pk + 100}",
        "Filter: incident": within,
        "Filter: a common form": f"{within}&form=214",
        "Filter: a rare form": f"{within}&form=206",
        "Filter: late": f"{within}&mark=late",
        "Filter: conflict": f"{within}&mark=conflict",
        "Search: a reference": f"{forms}?q={oldest.reference}",
        "Search: a common word": f"{forms}?q=bridge",
        "Search: a rare word": f"{forms}?q=helicopter",
        "A form": f"{forms}{oldest.pk + 100}/change/",
        "The incident's page": f"/admin/incidents/incident/{incident.pk}/change/",
    }


def seconds(client, page):
    """Of processor time, which other work on the machine disturbs least."""
    times = []
    for _ in range(ROUNDS):
        start = time.process_time()
        response = client.get(page)
        times.append(time.process_time() - start)
        assert response.status_code == 200
        assert "Nothing matches" not in response.text
    return statistics.median(times)


def main():
    # These settings keep the database in a folder that is removed afterwards.
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.test import Client

    from icsweb.incidents.models import Incident

    call_command("migrate", verbosity=0)
    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.create_superuser("admin"))
    incident, _ = (
        Incident.objects.create(name=name, mode="test", time_zone="UTC") for name in "AB"
    )
    rounds = []
    for start, end in zip((0, *SIZES), SIZES, strict=False):
        fill(incident, start, end)
        rounds.append({name: seconds(client, page) for name, page in pages_of(incident).items()})
    few, many = rounds
    print(f"| Page | {SIZES[0]:,} forms | {SIZES[1]:,} forms | Ratio |\n|---|---|---|---|")
    for name in few:
        before, after = few[name], many[name]
        print(f"| {name} | {before * 1000:.0f} ms | {after * 1000:.0f} ms | {after / before:.1f} |")
    return int(max(many.values()) > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
