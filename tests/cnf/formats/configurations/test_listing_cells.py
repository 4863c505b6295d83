"""A table in which one cell lists several names."""

from io import StringIO

import pytest

from kb import read_configurations


@pytest.mark.parametrize(
    "text",
    [
        "id,features\n1,A;B;C\n2,B\n3,\n4,A;Z\n",
        'order;options\r\n1;"A; B; C"\r\n2;B\r\n3;\r\n4;A,Z',
        "id\tFeatures\n1\tA|B|C\n2\tB\n3\t\n4\tZ\n",
    ],
)
def test_a_cell_lists_the_names_that_are_on(text):
    *good, bad = read_configurations(StringIO(text), ["A", "B", "C"])
    assert [(each.label, each.choices, each.error) for each in good] == [
        ("1", {"A": True, "B": True, "C": True}, None),
        ("2", {"B": True}, None),
        ("3", {}, None),
    ]
    assert all(each.lists_only_on for each in good)
    assert "unknown symbol Z" in bad.error


def test_a_name_beyond_the_cell_is_not_dropped():
    _, bad = read_configurations(StringIO("id,features\n1,A;B\n2,A,B"), ["A", "B"])
    assert "has no heading" in bad.error
