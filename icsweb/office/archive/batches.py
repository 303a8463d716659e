"""Rows read a few at a time, in the order of their ids, so that no lock is needed."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet


def batches(query: QuerySet[Any], size: int = 50) -> Iterator[list[Any]]:
    batch = list(query.order_by("pk")[:size])
    while batch:
        yield batch
        batch = list(query.filter(pk__gt=batch[-1].pk).order_by("pk")[:size])


def each_of(query: QuerySet[Any], size: int = 50) -> Iterator[Any]:
    return (row for batch in batches(query, size) for row in batch)
