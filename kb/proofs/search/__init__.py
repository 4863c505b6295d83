"""The search for a natural-deduction proof.

`formulas` numbers the sentences, `steps` has proofs as trees, `rules` lists the inferences that
need no search, `contexts` applies them forwards, `goals` works backwards, and `layout` writes the
tree as the lines of a Fitch proof.
"""
