"""Schemas over finite sets, and the propositional sentences that they stand for."""

from cnf.grounding.audit import IndexAudit
from cnf.grounding.detection import is_schema_text
from cnf.grounding.schema import Bindings, Let, Schema, read_schema, read_value
from cnf.grounding.values import Scope, Value, as_value, index_text, value_text

__all__ = [
    "Bindings",
    "IndexAudit",
    "Let",
    "Schema",
    "Scope",
    "Value",
    "as_value",
    "index_text",
    "is_schema_text",
    "read_schema",
    "read_value",
    "value_text",
]
