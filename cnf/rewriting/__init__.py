"""Normal forms and simplification, with no auxiliary variables."""
