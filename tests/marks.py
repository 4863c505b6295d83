import pytest

from cnf.support import fast_paths

needs_fast_paths = pytest.mark.skipif(not fast_paths.ENABLED, reason="it tests a fast path")
