import io
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import CNF

from cnf import (
    EntailError,
    EntailWarning,
    Formula,
    ParseError,
    Symbol,
    read_dimacs,
    write_dimacs,
)
from cnf.formats.dimacs import naming
from cnf.formats.dimacs.reader import looks_like_dimacs
from cnf.formats.dimacs.scanner import Scan
from cnf.formats.unused import Unused
from tests.oracle import random_clauses


def read(text):
    return read_dimacs(io.StringIO(text, newline=""))


def written(formula):
    stream = io.StringIO()
    write_dimacs(formula, stream)
    return stream.getvalue()


def test_agrees_with_pysat_both_ways():
    clauses = random_clauses(Random(1), 300, 500, widths=(1, 2, 3, 9))
    assert CNF(from_string=written(clauses)).clauses == clauses
    assert list(read(CNF(from_clauses=clauses).to_dimacs())) == clauses


@pytest.mark.parametrize(
    ("text", "num_vars", "clauses"),
    [
        ("p cnf 0 0", 0, []),
        ("p cnf 0 1\n0\n", 0, [[]]),
        ("p cnf 3 1\n1 0\n", 3, [[1]]),
        ("p cnf 2 2\n1 0\n0\n", 2, [[1], []]),
        ("p cnf 2 1\nc ind 1 0\np cnf 2 1\n1 2 0\n", 2, [[1, 2]]),
        ("p cnf 2 2\n1 0\np cnf 2 2\n2 0\n", 2, [[1], [2]]),
        ("p cnf 2 1\n1 2 0\n%\n0\nc the end\n", 2, [[1, 2]]),
        ("p cnf 2 1\n1 2 0\n0\n", 2, [[1, 2]]),
        ("p cnf 2 1\n 1 2 0\n%\n0\n\n", 2, [[1, 2]]),
        ("c p cnf 9 9\np\tcnf  2 2 \r\n1\n-2\nc late\n0 2\t0\r", 2, [[1, -2], [2]]),
    ],
)
def test_quirks_that_need_no_warning(text, num_vars, clauses):
    assert read(text) == Formula(clauses, num_vars)


@pytest.mark.parametrize(
    ("text", "warning", "clauses"),
    [
        ("p cnf 2 3\n1 2\n-1 0\n-2 \n", "3 clauses and only 2", [[1, 2], [-1], [-2]]),
        ("p cnf 2 3\n1 2 0\n", "declares 3 clauses, but it has 1", [[1, 2]]),
        ("p cnf 2 1\n1 0 2 0\n", "declares 1 clauses, but it has 2", [[1], [2]]),
        ("p cnf 1 1\n1 4 0\n", "declares 1 variables, but it has 4", [[1, 4]]),
        ("p cnf 2 1\n1 2", "does not end in 0", [[1, 2]]),
        ("p cnf 2 5\np cnf 2 1\n1 2 0", ":1: the header is not used", [[1, 2]]),
        ("w 1 0.3\np cnf 2 1\n1 2 0", ":1: the w line is not used", [[1, 2]]),
        ("p cnf 2 1\n1 2 0\n%\n0\nc p show 1 0", ":5: the comment is not used", [[1, 2]]),
        ("c 1 A\nc 1 B\np cnf 2 1\n1 2 0", ":2: the name B for variable 1 is not", [[1, 2]]),
        ("c 2 B\nc 3 C\np cnf 2 1\n1 2 0", ":2: the name C for variable 3 is not", [[1, 2]]),
        ("c 1 A\nc 5 big wheel\np cnf 9 1\n1 2 0", ":2: the name big wheel", [[1, 2]]),
        ("1 2 0\n", "no 'p cnf' line", [[1, 2]]),
    ],
)
def test_quirks_that_warn(text, warning, clauses):
    with pytest.warns(EntailWarning, match=warning):
        assert list(read(text)) == clauses


@pytest.mark.parametrize(
    ("text", "line", "column"),
    [
        ("p cnf 2 1\n1 x 0", 2, 3),
        ("p cnf 2 1\r\n\r\n1 2.5 0", 3, 3),
        ("p cnf 2 1\n1-2 0", 2, 1),
        ("p cnf 2 1\n1 -0", 2, 3),
        ("p cnf 2 1\n1 4294967297 0", 2, 3),
        ("p cnf 2 1\n18446744073709551617 0", 2, 1),
        ("p cnf 2\n1 0", 1, 1),
        ("p wcnf 2 1\n1 1 0", 1, 1),
        ("p cnf 1 1\n1 0\np cnf 1 1\n-1 0", 3, 1),
        ("p cnf 1 2\n1 0\n%\n-1 0", 3, 1),
        ("p cnf 1 1\np cnf 2 1\n1 0", 2, 1),
        ("p cnf 2 1\n1 w 2 0", 2, 3),
        ("", 1, 1),
    ],
)
def test_errors_have_a_location(text, line, column):
    with pytest.raises(ParseError) as caught:
        read(text)
    assert (caught.value.line, caught.value.column) == (line, column)


@pytest.mark.parametrize("variables", [2_000_000_000, 40_000_000, 10**25])
def test_a_huge_header_is_refused(variables):
    with pytest.raises(EntailError, match="limit"):
        read(f"p cnf {variables} 1\n1 0\n")


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 1 A\nc 7$ _X1\nc 3 4403", {1: "A", 7: "_X1", 3: "4403"}),
        ("c 1 PC RICHMOND F\nc 2 6 TB Pro", {1: "PC RICHMOND F", 2: "6 TB Pro"}),
        ('c 4 CXX nonbool "g++"\nc 6 MP hidden_bool', {4: "CXX", 6: "MP"}),
        ("c    9 variables (range: 2 - 10)\nc    1 clauses", {}),
        ("c 3 pigeons sit in two holes", {}),
        ("c 1 0 0 --> 0 1\nc 1 0 1 --> 1 0", {}),
        ("c 1994 edition\nc 0 zero", {}),
        ("c 1 A\nc 1 clause\nc 1994 edition", {1: "A"}),
    ],
)
def test_names_in_comments(comments, names):
    assert read(f"{comments}\np cnf 9 1\n1 0\n").names == names


def test_duplicate_names_are_never_merged():
    with pytest.warns(EntailWarning, match="renamed"):
        names = read("c 1 A\nc 2 A\nc 3 A_2\np cnf 3 0\n").names
    assert names == {1: "A", 2: "A_2_", 3: "A_2"}


@given(
    st.dictionaries(
        st.integers(1, 6),
        st.text(min_size=1) | st.sampled_from(["a b", "x bool", "clauses", '"q"', " x", "1\n2 0"]),
    )
)
def test_any_names_round_trip(names):
    distinct = {Symbol(name).name: variable for variable, name in names.items()}
    formula = Formula([[1, -6]], names={variable: name for name, variable in distinct.items()})
    text = written(formula)
    assert read(text) == formula
    assert all(line.isprintable() for line in text.split("\n"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c note\n\n p cnf 1 1\n1 0", True),
        ("1 -2 0\n", True),
        ("p wcnf 1 1", True),
        ("c | d\np => q", False),
        ("w 1 0.3\np cnf 1 0", True),
        ("w -1 0.3", False),
        ("p v q", False),
        ("p OR q", False),
        ("p\nc", False),
        ("cell[\n1\n]", False),
        ("# p cnf 1 1", False),
        ("", False),
    ],
)
def test_formats_are_told_apart_by_content(text, expected):
    assert looks_like_dimacs(text.encode()) == expected


def test_a_table_of_names_read_at_once_is_what_each_line_gives(monkeypatch):
    names = [
        "a",
        "b",
        "Größe",
        "e\u0301",
        "two words",
        '"q r"',
        '"\\u{61}"',
        '""',
        "c bool",
        "d ",
        "vars",
    ]
    names += ["variable", "f hidden_nonbool x", "g tristate", 'h"', "variant", "i  choice_bool"]
    names += ["", " j", "k\xa0", "clause.", "literal", '"e\u0301"', "l\x1f", "m", "n", "o", "p"]
    random, tables = Random(0), []
    for _ in range(1500):
        marks = random.choices(["", "$", "x"], [20, 4, 1], k=3)
        texts = [f" {n}{mark} {random.choice(names)}" for n, mark in enumerate(marks, 1)]
        texts.insert(
            random.randint(0, 3), random.choice([" prose", "", "1 x", " 2 x", " varname 4 y"])
        )
        scan = Scan("\n".join(f"c{text}" for text in texts).encode(), 10, False, False)
        tables.append((scan, random.randint(3, 7), len, Unused("f")))
    assert sum(bool(naming._simple_table(*each[:2])) for each in tables) > 100
    at_once = [naming.read_names(*each) for each in tables]
    monkeypatch.setattr(naming, "_simple_table", lambda *_: {})
    assert at_once == [naming.read_names(*each) for each in tables]
