"""The entries, their clauses, the incremental solver and the lock. `session.py` is the way in."""
