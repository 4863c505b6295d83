"""The roles of variables in projected model counting."""

HIDDEN = 0  # projected away: existentially quantified
SHOWN = 1  # in the projection set
DEFINED = 2  # the shown ones determine it, so it may be branched on, and need not be recorded
SUMMED = 3  # hidden, but in a carried sum: it is recorded, and branched on after all shown ones
