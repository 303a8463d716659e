"""A JSON column is read as it was written, and compared as jsonb, which has the operators."""

from typing import Any

from django.db.backends.postgresql import compiler
from django.db.backends.postgresql.compiler import SQLAggregateCompiler, SQLInsertCompiler
from django.db.models import JSONField
from django.db.models.expressions import Col

__all__ = [
    "SQLAggregateCompiler",
    "SQLCompiler",
    "SQLDeleteCompiler",
    "SQLInsertCompiler",
    "SQLUpdateCompiler",
]

_CAST = "::jsonb"


def _is_json(node: object) -> bool:
    return isinstance(node, Col) and isinstance(node.target, JSONField)


class SQLCompiler(compiler.SQLCompiler):
    def compile(self, node: Any) -> Any:
        sql, parameters = super().compile(node)
        return (sql + _CAST if _is_json(node) else sql), parameters

    def get_select(self, *arguments: Any, **options: Any) -> Any:
        selected, *rest = super().get_select(*arguments, **options)
        # DISTINCT compares what it selects.
        if not self.query.distinct:
            selected = [
                (node, (sql.removesuffix(_CAST) if _is_json(node) else sql, parameters), alias)
                for node, (sql, parameters), alias in selected
            ]
        return selected, *rest


class SQLUpdateCompiler(SQLCompiler, compiler.SQLUpdateCompiler):
    pass


class SQLDeleteCompiler(SQLCompiler, compiler.SQLDeleteCompiler):
    pass
