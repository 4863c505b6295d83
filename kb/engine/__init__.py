"""The entries, their clauses, the live solver and the lock. `session.py` is the way in."""
