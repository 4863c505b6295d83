"""Whatever a caller passes, to sentences; sympy expressions in and out."""
