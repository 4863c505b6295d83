"""Sentences to clauses."""

from cnf.compiled import require_built

require_built("cnf.encoding.kernel")
