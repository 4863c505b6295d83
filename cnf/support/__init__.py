"""Limits, progress, and other parts that know nothing of logic."""
