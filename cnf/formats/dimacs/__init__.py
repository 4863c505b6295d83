"""DIMACS CNF, both ways, with names in the comments."""
