"""The lines that other model counters write in DIMACS."""

import json
import pickle
import warnings
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

import pytest

from kb import EntailError, KnowledgeBase
from tests.oracle import random_clauses

SPELLINGS = {
    "competition": ("p cnf 4 3", "c p weight {} {} 0", "c p show {} 0"),
    "2020": ("p wpcnf 4 3", "w {} {} 0", "vp {} 0"),
    "UniGen": ("p cnf 4 3\np cnf 4 3", "w\t{}\t{}", "c ind {} 0"),
    "miniC2D": ("p cnf 4 3", None, "c ind {} 0"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_counts_agree_with_the_truth_table_and_outlive_a_conversion(entail, file, spelling):
    random, (header, weight_line, show_line) = Random(spelling), SPELLINGS[spelling]
    for _ in range(8):
        clauses, shown = random_clauses(random, 4, 3, (2, 3)), random.sample(range(1, 5), 3)
        weights = {
            sign * variable: Fraction(random.randint(1, 9), random.choice([1, 3, 10]))
            for variable in range(1, 5)
            for sign in (1, -1)
        }
        lines = [weight_line.format(*each) for each in weights.items() if weight_line] or [
            " ".join(["c weights", *map(str, weights.values())])
        ]
        lines += [show_line.format(" ".join(map(str, shown))), "c MUST MULTIPLY BY 2**3", header]
        random.shuffle(lines)
        text = "\n".join([*lines, *(" ".join(map(str, [*each, 0])) for each in clauses)])
        parts = {
            tuple(row[variable - 1] for variable in shown)
            for row in product(*((variable, -variable) for variable in range(1, 5)))
            if all({*clause} & {*row} for clause in clauses)
        }
        total = 8 * sum(prod(map(weights.get, part)) for part in parts)
        pickled = pickle.loads(pickle.dumps(KnowledgeBase.load(file(text))))
        for copy in (text, entail("dimacs", "-", stdin=text).out, pickled.to_dimacs()):
            _, out, err = entail("count", "-", stdin=copy)
            assert (Fraction(out), err) == (total, "")
        assert len(entail("models", "-", stdin=text).out.splitlines()) == len(parts)


@pytest.mark.parametrize(
    ("lines", "count", "warning"),
    [
        ("c MUST MULTIPLY BY 8 0", "24", ""),
        ("c MUST MULTIPLY BY 0 0", "0", ""),
        ("c MUST MULTIPLY BY 2**0", "3", ""),
        ("c MUST MULTIPLY BY 2 ** 0", "3", ""),
        ("c must multiply by 5*2^3", "120", ""),
        ("c MUST MULTIPLY BY 2**-2 0", "0.75", ""),
        ("c MUST MULTIPLY BY 1/7 0", "3/7", ""),
        ("c MUST MULTIPLY BY 2.5e-1", "0.75", ""),
        ("c MUST MULTIPLY BY 1" + "0" * 9000, "3" + "0" * 9000, ""),
        ("c p weight 1 1e-5000 0\nc p weight -1 0 0", "0." + "0" * 4999 + "2", ""),
        ("c p weight 1 1e-5000 0", "1." + "0" * 4999 + "1", ""),
        ("w 1 0.3\nw 2 -1", "1.3", ""),
        ("w 1 -1\nw -1 5", "3", ""),
        ("c weights are random\nc must multiply by hand\nc p edge 2 1\nc t = 4", "3", ""),
        ("c t pmc\nc p show 1 0\nc p optshow 1 2 0", "2", ""),
        ("c 2$ t\nc p show 1 0", "2", ""),
        ("c 2$ t", "3", "auxiliary, such as t"),
        ("w 1 0.3", "1.3", "Cachet takes 0.5"),
        ("c p exist 1 0", "3", ":2: the line 'c p exist 1 0' is not used"),
        ("c w 1 0.3", "3", ":2: the line 'c w 1 0.3' is not used"),
        ("c t amc-complex", "3", ":2: the line 'c t amc-complex' is not used"),
        ("c t mc\nc p show 1 0", "2", "the file has a projection"),
        ("c t mc\nc p weight 1 0.5 0", "1.5", "the file has weights"),
        ("c p optshow 1 2 0\nc p show 1 0\nc p weight 2 0.5 0", "2", "optshow 1 2 0' is not used"),
    ],
    ids=lambda each: each[:30],
)
def test_each_line_is_used_or_reported(entail, lines, count, warning):
    text = f"p cnf 2 1\n{lines}\n1 2 0\n"
    _, out, err = entail("count", "-", stdin=text)
    assert (out, warning in err, bool(err)) == (f"{count}\n", True, bool(warning))
    _, out, err = entail("count", "-", stdin=entail("dimacs", "-", stdin=text).out)
    assert (out, "auxiliary" in err) == (f"{count}\n", "auxiliary" in warning)


@pytest.mark.parametrize(
    "lines",
    [
        "c weights 0.3 0.7 0.5",
        "w 3 0.5",
        "w 1 0.5 2 0",
        "vp 7 0",
        "c MUST MULTIPLY BY 1+2i 0",
        "c MUST MULTIPLY BY 0**-1",
        "c MUST MULTIPLY BY 1/0",
        "c MUST MULTIPLY BY 2**" + "9" * 5000,
        "c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 3",
        "c p show " + "1" * 5000,
    ],
    ids=lambda each: each[:30],
)
def test_a_bad_line_stops_the_count_and_is_reported_elsewhere(entail, lines):
    text = f"p cnf 2 1\n{lines}\n1 2 0\n"
    assert entail("count", "-", stdin=text)[:2] == (2, "")
    code, out, err = entail("models", "-", stdin=text)
    assert (code, len(out.splitlines()), "is not used" in err) == (0, 3, True)
    assert "are not written" in entail("dimacs", "-", stdin=text).err


def test_the_weighted_format_of_2020_is_not_maxsat(entail, file):
    path = file("p wcnf 2 1\nw 1 0.4 0\nw -1 2 0\n1 2 0\n", "a.wcnf")
    assert entail("count", path) == (0, "2.8\n", "")
    assert "some counters take 1" in entail("count", file("p wcnf 1 0\nw 1 0.4 0\n")).err


def test_the_multiplier_is_for_the_files_own_projection(entail, file):
    path = file("p cnf 3 1\nc p show 1 2 0\n1 2 0\nc MUST MULTIPLY BY 8 0\n")
    assert json.loads(entail("count", path, "--each", "--json").out)["each"] == {"x1": 16, "x2": 16}
    assert entail("count", path, "--over", "x2,x1") == (0, "24\n", "")
    _, out, err = entail("count", path, "--over", "x1")
    assert (out, "multiplier" in err) == ("2\n", True)
    out = entail(stdin=f"load {path}\ncount\nmodels").out
    assert ("24 models" in out, out.count(" & "), "x3" in out) == (True, 3, False)


def test_a_pickle_from_before_the_multiplier_opens(file):
    state = KnowledgeBase.load(file("p cnf 2 1\nc p show 1 0\n1 2 0\n")).__getstate__()
    state["_session"].update(version=2, counting=(["x2"], {}, None))
    kb = KnowledgeBase()
    kb.__setstate__(state)
    assert kb.to_dimacs().endswith("c p show 2 0\n")


@pytest.mark.parametrize(
    ("names", "arguments", "hint"),
    [
        ("", ["count", "--over", "1,2"], "did you mean x1?"),
        ("", ["abduce", "x1", "--among", "-2"], "did you mean ~x2?"),
        ("", ["probability", "x1", "--weight", "2=0.3"], "did you mean x2?"),
        ("", ["models", "--over", "9"], "there is no x9"),
        ("c 1 A\nc 2 B\n", ["sample", "--over", "2"], "symbol number 2 is B"),
    ],
)
def test_a_variables_number_gets_its_name_as_a_hint(entail, file, names, arguments, hint):
    code, _, err = entail(arguments[0], file(f"{names}p cnf 2 1\n1 2 0\n"), *arguments[1:])
    assert (code, hint in err) == (2, True)


def test_a_number_in_the_library_and_a_name_that_is_a_number(file):
    kb = KnowledgeBase.load(file("c 2 7\np cnf 2 1\n1 2 0\n"))
    assert kb.count(["7"]) == 2
    with pytest.raises(EntailError, match="did you mean x1"):
        kb.count([1])


@pytest.mark.parametrize(
    ("lines", "warned"),
    [
        ("c p show 1 0", "count marginals sample models probability"),
        ("c weights 0.3 0.7 1 1", "count marginals sample probability"),
        ("c MUST MULTIPLY BY 4", "count marginals"),
        ("c 2$ t", "count marginals sample models probability"),
        ("c t mc", ""),
    ],
)
def test_the_library_warns_of_the_lines_that_would_change_its_answer(file, lines, warned):
    kb = KnowledgeBase.load(file(f"{lines}\np cnf 2 1\n1 2 0\n"))
    arguments = {"sample": [1], "probability": ["x1"]}
    for question in ("count", "marginals", "sample", "models", "probability"):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            getattr(kb, question)(*arguments.get(question, []))
        assert len(caught) == (question in warned), question


def test_the_marks_of_a_second_file_leave_the_projection_of_the_first(file):
    kb = KnowledgeBase.load(file("c p show 1 0\np cnf 2 1\n1 2 0\n"))
    kb.tell_file(file("c 1$ t\np cnf 1 1\n1 0\n"))
    assert {"c p show 1 0", "c 3$ t"} <= {*kb.to_dimacs().splitlines()}
