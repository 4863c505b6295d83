"""Bounds on input, so that a mistake is refused quickly instead of exhausting memory."""

from collections.abc import Callable

# Called at each step of long work. It raises when the caller's time is up.
Check = Callable[[], object] | None

MAX_VARIABLES = 50_000_000
# Each variable costs memory, even when a ten-byte header is all that asks for it.
MAX_UNUSED_VARIABLES = 5_000_000
MAX_SAMPLES = 100_000_000  # in one list
MAX_NESTING = 100_000
# Counting to k among n sentences takes roughly n (log k)² / 2 auxiliary variables.
MAX_COUNTING_WORK = 4_000_001
# Weights times the bits of their bound. Each takes up to six auxiliary variables.
MAX_ADDER_BITS = 500_000
MAX_BOUND_DIGITS = 4300
MAX_COEFFICIENT_DIGITS = 4000  # in OPB
# Costs, and the weights of one sum, are all multiplied by their common denominator.
MAX_DENOMINATOR_DIGITS = 100_000
# The digits of a weighted count before it is reduced, about those of all its weights together.
MAX_WEIGHT_DIGITS = 1_000_000
# Shared subsentences let a small object stand for an enormous text.
MAX_PRINTED_NODES = 50_000_000
# For conversions that may not use auxiliary variables.
MAX_EXPANDED_CLAUSES = 10_000
MAX_REWRITTEN_NODES = 1_000_000

# For one schema. Its size counts each symbol and each connective of each instance.
MAX_INSTANCES = 2_000_000
MAX_GROUND_SIZE = 20_000_000
MAX_BINDINGS_TRIED = 20_000_000
MAX_SET_SIZE = 1_000_000  # of a set in braces; a range takes no memory
MAX_SCHEMA_DIGITS = 100
MAX_SCHEMA_NESTING = 100

MAX_FILE_BYTES = 4 * 2**30
# A compressed file may always expand to this size. Beyond it, the ratio is limited.
FREE_DECOMPRESSED_BYTES = 128 * 2**20
MAX_COMPRESSION_RATIO = 200
