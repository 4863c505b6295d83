"""Propagating, deciding, learning and restarting."""
