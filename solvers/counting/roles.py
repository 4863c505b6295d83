"""What a variable is to a count."""

HIDDEN = 0  # any value that fits will do
SHOWN = 1  # each value counts
DEFINED = 2  # the shown ones decide it, so it may be branched on, and need not be recorded
