"""Covering arrays under constraints: few models that hold every possible tuple of t literals."""
