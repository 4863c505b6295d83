"""Finds leaks by the bytes that malloc has handed out and not got back.

The size of the process cannot tell. A thread that starts before the last one is quite gone gets a
new stack (8 MB) and perhaps a new arena (64 MB), and glibc keeps both for later threads.
"""

import ctypes
import sys

import pytest

from tests.processes import output_of

MOST_BYTES_PER_CALL = 500

needs_glibc = pytest.mark.skipif(
    sys.platform != "linux" or not hasattr(ctypes.CDLL(None), "mallinfo2"),
    reason="needs mallinfo2, from glibc 2.33",
)

_MEASURE = """
import ctypes, gc, statistics
class Usage(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in
        "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split()]
mallinfo2 = ctypes.CDLL(None).mallinfo2
mallinfo2.restype = Usage
def in_use():
    gc.collect()
    usage = mallinfo2()
    return usage.uordblks + usage.hblkhd
{setup}
gc.freeze()
growth = []
for _ in range(15):
    before = in_use()
    for _ in range(3):
        {call}
    growth.append((in_use() - before) / 3)
print(statistics.median(growth))
"""


def bytes_kept_per_call(setup, call):
    """The median over several rounds: a leak grows in all of them, and a cache in few."""
    script = _MEASURE.format(setup=setup, call=call)
    # Python's small objects must come from malloc too, and a freed block must count as free.
    exact = {"PYTHONMALLOC": "malloc", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    return float(output_of("-c", script, **exact))
