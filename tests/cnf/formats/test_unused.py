import pytest

from cnf.errors import UnusedInputWarning
from cnf.formats.unused import Unused


def messages(unused):
    with pytest.warns(UnusedInputWarning) as caught:
        unused.warn()
    return [str(each.message) for each in caught]


def test_a_part_is_named_with_its_location_and_reason():
    unused = Unused("t.csv")
    unused.add(3, "the cell \x1b[2J", "it has no column")
    unused.add(None, "the last line", "it is cut short")
    assert messages(unused) == [
        "t.csv:3: the cell \\u{1b}[2J is not used: it has no column",
        "t.csv: the last line is not used: it is cut short",
    ]


def test_many_parts_with_one_reason_are_counted():
    unused = Unused("t.csv")
    for line in range(1, 2001):
        unused.add(line, "the row", "it is empty")
    found = messages(unused)
    assert len(found) == 5
    assert found[-1] == "t.csv:5: the row is not used (nor are 1,995 more like it): it is empty"
