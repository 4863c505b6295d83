"""Sentences to clauses."""
