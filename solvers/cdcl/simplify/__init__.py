"""Shortening and removing clauses and variables between searches."""
