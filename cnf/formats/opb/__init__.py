"""OPB, the format of the Pseudo-Boolean Competition, and WBO, its form with soft constraints."""
