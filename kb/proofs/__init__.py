"""Natural deduction and truth trees: checking a proof, and finding one."""
