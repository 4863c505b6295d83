import json
import os
import subprocess
import sys

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

from kb import KnowledgeBase
from tests.oracle import EXAMPLES, as_text, hidden_pigeons, models, pigeonhole, satisfies
from tests.processes import output_of

WUMPUS = EXAMPLES / "wumpus.kb"


def test_ask_says_what_holds_instead(entail):
    outcome = entail("ask", "-", "Q", "~P", "R", "--tell", "R | Q", stdin="P; P => Q")
    assert outcome == (
        1,
        "entailed: Q\n"
        "not entailed: ~P\n"
        "  counterexample: P, Q, ~R\n"
        "  the opposite follows: the query is false in every model\n"
        "not entailed: R\n"
        "  counterexample: ~R, Q, P\n"
        "  the opposite does not follow either: the knowledge base leaves it open\n",
        "",
    )


def test_a_large_counterexample_starts_near_the_query(entail, file):
    chain = "\n".join(f"x{index} => x{index + 1}" for index in range(99))
    line = entail("ask", file(chain), "x50").out.splitlines()[1]
    assert line.replace("~", "").startswith("  counterexample: x50, x49, x51, x48, x52, ")
    assert line.endswith(", and 88 more")


def test_inconsistency_and_unknown_symbols_are_called_out(entail, file):
    code, out, err = entail("ask", file("Rain; ~Rain"), "Rian")
    assert (code, out.splitlines()[0]) == (0, "entailed: Rian")
    assert "inconsistent" in out
    assert err == "warning: the knowledge base never mentions Rian; did you mean Rain?\n"


def test_unknown_exits_3_unless_a_query_is_refuted(entail, file):
    path = file("\n".join(f"Hard => {line}" for line in as_text(hidden_pigeons(16)).splitlines()))
    code, out, _ = entail("ask", path, "~Hard", "--timeout", 0.05)
    assert (code, out) == (3, "unknown: ~Hard\n  timed out after 0.05 s\n")
    assert entail("ask", path, "~Hard", "Hard", "--timeout", 0.05).code == 1


def test_queries_from_a_file_as_json(entail, file):
    queries = file("A | B\n# skipped\nB\n", "queries")
    code, out, _ = entail("ask", file("A"), "--tell", "B | A", "--queries", queries, "--json")
    rows = [json.loads(line) for line in out.splitlines()]
    assert [(row["query"], row["entailed"], row["counterexample"]) for row in rows] == [
        ("A | B", True, None),
        ("B", False, {"A": True, "B": False}),
    ]
    assert code == 1


def test_a_course_file_holds_its_query(entail, file):
    path = file("TELL\na => b; a;\nASK\nb")
    assert entail("ask", path) == (0, "entailed: b\n", "")
    assert entail("ask", "-", "--queries", path, stdin="b") == (0, "entailed: b\n", "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ask", WUMPUS, "A &"], "<query>:1:4: a sentence is missing after &\n  A &\n     ^\n"),
        (["ask", WUMPUS, "A", "--tell", "(A"], "<tell>:1:1: "),
        (["ask", "missing.kb", "A"], "error: cannot read missing.kb: no such file"),
        (["ask", WUMPUS], "error: there is nothing to ask"),
        (["ask", "-", "--queries", "-"], "error: standard input"),
        (["ask", WUMPUS, "A", "--branching", "jw"], "error: cdcl has no option branching"),
        (["solve", WUMPUS, "--timeout", "soon"], "error: Invalid value for '--timeout'"),
        (["cnf", EXAMPLES], "error: cannot read"),
        (["solv"], "error: No such command"),
    ],
)
def test_bad_input_exits_2(entail, arguments, message):
    code, out, err = entail(*arguments)
    assert (code, out) == (2, "")
    assert err.startswith(message)


@pytest.mark.parametrize("command", [["ask", "false"], ["cnf"], ["dimacs"], ["solve"]])
def test_names_stay_text(entail, file, command):
    out = entail(command[0], file('"\x1b[2J[bold]\\u{a}p cnf"'), *command[1:]).out
    assert "\\u{1b}[2J[bold]\\u{a}p cnf" in out
    assert "\x1b" not in out


def test_cnf_prints_an_equivalent_knowledge_base(entail):
    told = KnowledgeBase.load(EXAMPLES / "knights.kb")
    clauses = KnowledgeBase(entail("cnf", EXAMPLES / "knights.kb").out)
    assert models([entry.sentence for entry in clauses]) == models([e.sentence for e in told])


def test_cnf_keeps_a_sentence_that_it_cannot_expand(entail, file):
    wide = " | ".join(f"a{index} & b{index}" for index in range(40))
    code, out, err = entail("cnf", file(wide))
    assert (code, out) == (0, f"{wide}  # not converted\n")
    assert "input.kb:1: left as it is" in err


@pytest.mark.parametrize(("query", "satisfiable"), [("~Pit[1,2]", False), ("Pit[1,2]", True)])
def test_dimacs_of_a_refutation(entail, tmp_path, query, satisfiable):
    path = tmp_path / "out.cnf"
    assert entail("dimacs", WUMPUS, "--query", query, "-o", path) == (0, "", "")
    assert path.read_text() == entail("dimacs", WUMPUS, "--query", query).out
    assert "c 2 Pit[1,2]\n" in path.read_text()
    with Minisat22(bootstrap_with=CNF(from_file=str(path)).clauses) as peer:
        assert peer.solve() == satisfiable


@pytest.mark.parametrize("solver", ["cdcl", "dpll"])
def test_solve_speaks_the_competition_format(entail, solver):
    def solve(clauses, *more):
        text = CNF(from_clauses=clauses).to_dimacs()
        code, out, _ = entail("solve", "-", "--solver", solver, *more, stdin=text)
        assert {line[:2] for line in out.splitlines()} <= {"c ", "s ", "v "}
        return code, [line for line in out.splitlines() if line[0] != "c"]

    code, (verdict, *values) = solve(pigeonhole(4)[1:])
    *model, end = [int(word) for line in values for word in line.split()[1:]]
    assert (code, verdict, len(model), end) == (10, "s SATISFIABLE", 20, 0)
    assert satisfies(model, pigeonhole(4)[1:])
    assert solve(pigeonhole(4)) == (20, ["s UNSATISFIABLE"])
    assert solve(hidden_pigeons(16), "--timeout", 0.02) == (0, ["s UNKNOWN"])
    assert solve([[1, 2]], "--tell", "~x1") == (10, ["s SATISFIABLE", "v -1 2 0"])


def test_solving_dimacs_imports_neither_sympy_nor_lark(file):
    path = file("p cnf 1 1\n1 0\n")
    script = (
        "import sys; from kb.cli import main;"
        f"main(['solve', {str(path)!r}]);"
        "print({'sympy', 'lark'} & set(sys.modules))"
    )
    assert output_of("-c", script).endswith("s SATISFIABLE\nv 1 0\nset()\n")


def run_with_output(stream):
    command = [sys.executable, "-m", "kb", "dimacs", EXAMPLES / "bicycle.kb"]
    finished = subprocess.run(command, stdout=stream, stderr=subprocess.PIPE, text=True)
    return finished.returncode, finished.stderr


def test_a_closed_pipe_is_one_line():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert run_with_output(pipe) == (
            141,
            "error: cannot write the output: the pipe was closed\n",
        )


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "wb") as full:
        assert run_with_output(full) == (
            2,
            "error: cannot write the output: no space left on device\n",
        )


@pytest.mark.parametrize(
    "line",
    [
        "ask m.cnf A --proof m",
        "solve m.cnf --proof ./m.cnf",
        "solve m.cnf --proof -",
        "compare m.cnf --csv m.cnf",
        "dimacs m.cnf -o m.cnf",
        "cnf m.cnf -o m.cnf",
    ],
)
def test_an_output_never_replaces_an_input(entail, file, monkeypatch, line):
    path = file("A; ~A", "m.cnf")
    monkeypatch.chdir(path.parent)
    assert entail(*line.split()).code == 2
    assert (path.read_text(), os.listdir()) == ("A; ~A", ["m.cnf"])


def test_solving_an_empty_file_warns(entail):
    assert entail("solve", "-").err == "warning: <stdin>: it is empty\n"
