"""DIMACS CNF, both ways, with names in the comments."""

from cnf.compiled import require_built

require_built("cnf.formats.dimacs.scanner")
