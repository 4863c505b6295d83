"""Linear inequalities, which the solver propagates beside its clauses."""
