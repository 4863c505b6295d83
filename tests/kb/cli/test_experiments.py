"""The model finders and the experiments, from the library and the command line."""

import csv
import io
import json
from collections import Counter

import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4

from kb import KnowledgeBase, Truth, UndecidedError
from kb.commands.support import plots
from solvers import experiments
from tests.oracle import EXAMPLES, pigeonhole

each_finder = pytest.mark.parametrize("solver", ["walksat", "multiflip", "ga"])


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def is_satisfiable(clauses):
    with Glucose4(bootstrap_with=clauses) as peer:
        return peer.solve()


@each_finder
def test_a_model_finder_never_says_entailed(solver):
    kb = KnowledgeBase("P; P => Q; R | P")
    assert kb.ask("R", solver=solver).counterexample == {"P": True, "Q": True, "R": False}
    assert kb.decide("R", solver=solver) is Truth.UNDETERMINED
    assert kb.decide("Q", solver=solver) is Truth.UNKNOWN
    with pytest.raises(UndecidedError, match=f"{solver} cannot prove"):
        bool(kb.ask("Q", solver=solver))
    kb.tell("~Q")
    assert kb.ask("Q").inconsistent
    assert kb.ask("Q", solver=solver).entailed is None


@each_finder
def test_the_commands_say_unknown(entail, solver):
    code, out, _ = entail("ask", "-", "Q", "--solver", solver, stdin="P; P => Q")
    assert (code, out.splitlines()[0]) == (3, "unknown: Q")
    assert "cannot prove" in out
    code, out, _ = entail("solve", "-", "--solver", solver, stdin="P; ~P")
    assert (code, out.splitlines()[-1]) == (0, "s UNKNOWN")
    assert "c best true clauses: 1\n" in out


def test_parameters_reach_the_solver(entail):
    flags = ["--solver", "walksat", "--noise", 0.2, "--max-flips", 7, "--max-tries", 3, "--json"]
    assert json.loads(entail("solve", "-", *flags, stdin="P; ~P").out)["stats"]["flips"] == 21


def test_the_trace_is_a_tree_in_the_users_names(entail):
    told = 'Rain | "wet grass"; Rain | ~"wet grass"; ~Rain | Sun; ~Rain | ~Sun'
    out = entail(
        "solve", "-", "--solver", "dpll", "--branching", "first", "--trace", stdin=told
    ).out
    assert out.splitlines()[:6] == [
        "c decide Rain",
        "c   unit Sun, from ~Rain | Sun",
        "c   conflict: ~Rain | ~Sun is false",
        "c backtrack, try ~Rain",
        'c   unit "wet grass", from Rain | "wet grass"',
        'c   conflict: Rain | ~"wet grass" is false',
    ]


def test_generate_random(entail):
    def generate(seed):
        return entail("generate", "random", "-n", 6, "-m", 3000, "-k", 4, "--seed", seed).out

    clauses = CNF(from_string=generate(1)).clauses
    assert generate(1) == generate(1)
    assert clauses != CNF(from_string=generate(2)).clauses
    assert {len(set(map(abs, clause))) for clause in clauses} == {4}
    counts = Counter(literal for clause in clauses for literal in clause)
    assert list(counts.values()) == pytest.approx([1000] * 12, rel=0.1)


def test_generate_planted_and_pigeonhole(entail):
    def generate(*arguments):
        return CNF(from_string=entail("generate", *arguments).out).clauses

    assert is_satisfiable(generate("planted", "-n", 40, "--ratio", 20))
    assert not is_satisfiable(generate("random", "-n", 40, "--ratio", 20))
    assert sorted(map(sorted, generate("pigeonhole", "-n", 4))) == sorted(
        map(sorted, pigeonhole(4))
    )


def test_the_classic_sweep_shows_the_transition(entail, tmp_path):
    assert entail("phase", "--csv", tmp_path / "a.csv", "--plot", tmp_path / "a.png") == (0, "", "")
    rows = rows_of((tmp_path / "a.csv").read_text())
    assert [row["ratio"] for row in rows] == [f"{tenths / 10:g}" for tenths in range(5, 81)]
    assert all(int(row["sat"]) + int(row["unsat"]) == 20 for row in rows)
    assert float(rows[0]["share_sat"]) == 1
    assert float(rows[-1]["share_sat"]) < 0.2
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_what_is_undecided_is_never_counted_as_unsat(entail):
    over = ["phase", "--from", 12, "--to", 12, "--formulas", 3]
    rows = rows_of(entail(*over, "--solver", "cdcl,walksat max_flips=50").out)
    rows += rows_of(entail(*over, "-n", 2000, "--timeout", 0).out)
    counts = [[int(row[key]) for key in ("unsat", "unknown", "timeouts")] for row in rows]
    assert counts == [[3, 0, 0], [0, 3, 0], [0, 0, 3]]


def test_an_interrupted_sweep_keeps_its_rows(entail, monkeypatch, tmp_path):
    def row(variables, ratio, trials, real=experiments._row):
        if ratio > 0.75:
            raise KeyboardInterrupt
        return real(variables, ratio, trials)

    monkeypatch.setattr(experiments, "_row", row)
    assert entail("phase", "-o", tmp_path / "a.csv").code == 130
    assert [row["ratio"] for row in rows_of((tmp_path / "a.csv").read_text())] == [
        "0.5",
        "0.6",
        "0.7",
    ]


def test_compare(entail, file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = file("P; ~P", "=1+$\\bad{$.kb").name
    code, out, _ = entail(
        "compare", name, EXAMPLES / "knights.kb", "--csv", "a.csv", "--plot", "a.svg"
    )
    rows = rows_of((tmp_path / "a.csv").read_text())
    assert [row["answer"] for row in rows] == ["UNSAT"] * 2 + ["UNKNOWN"] * 3 + ["SAT"] * 5
    assert (code, rows[0]["file"], rows[2]["best_true_clauses"]) == (0, f"'{name}", "1")
    assert out.splitlines()[3].split()[1:3] == ["walksat", "UNKNOWN"]
    assert "ga cannot prove" in out
    assert "<svg" in (tmp_path / "a.svg").read_text()


@each_finder
def test_fitness_plots(entail, tmp_path, solver):
    path = tmp_path / "a.pdf"
    assert entail("solve", EXAMPLES / "bicycle.kb", "--solver", solver, "--plot", path).code == 10
    assert path.read_bytes().startswith(b"%PDF")


def test_a_missing_extra_gives_the_install_command(entail, monkeypatch):
    monkeypatch.setattr(plots, "find_spec", lambda name: None)
    assert 'pip install "entail-kb[plot]"' in entail("phase", "--plot", "a.png").err


@pytest.mark.parametrize(
    "arguments",
    [
        "generate random -n 2",
        "generate random -n 9 -m 3 --ratio 2",
        "generate random -n 9 -k 4",
        "generate planted -n 9 --ratio nan",
        "generate random -n 2000000000",
        "generate pigeonhole -n 0",
        "phase --step 0",
        "phase --from 5 --to 4",
        "phase --plot a.txt",
        "phase --csv missing/a.csv",
        "phase --solver walk",
        "compare missing.cnf",
        "solve - --trace",
        "solve - --plot a.png",
    ],
)
def test_bad_input_is_refused_before_any_work(entail, arguments):
    code, out, err = entail(*arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
