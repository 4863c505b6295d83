"""A lazy pattern matches as the compiled one does."""

import re

import pytest

from cnf.support.patterns import lazy_pattern


def test_it_has_the_methods_and_flags_of_a_pattern():
    pattern = lazy_pattern("a+", re.IGNORECASE)
    assert [pattern.findall("aA b a") for _ in range(2)] == [["aA", "a"]] * 2
    assert pattern.sub("-", "bAb") == "b-b"


def test_it_is_compiled_only_when_used():
    pattern = lazy_pattern("(")
    with pytest.raises(re.error):
        pattern.match("")
