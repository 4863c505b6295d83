"""Sentences to clauses, by sympy's CNF and by Tseitin's encoding."""
