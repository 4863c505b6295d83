"""Cube and conquer."""

from random import Random

import pytest
from pysat.solvers import Glucose4

from cnf import EntailError, Formula
from solvers import Status, solve
from solvers.budget import UNLIMITED
from solvers.method import DEFAULT_METHOD
from solvers.split.conquer import CubeSolver
from solvers.split.lookahead import LookAhead
from tests.executors import Losing
from tests.oracle import as_text, assignments, hidden_pigeons, pigeonhole, random_clauses, satisfies


@pytest.mark.slow
def test_against_pysat(executor, eager_splitting):
    random, split_verdicts = Random(1), set()
    for _ in range(8):
        clauses = random_clauses(random, 210, 905)
        result = solve(clauses, split=True, executor=executor)
        with Glucose4(bootstrap_with=clauses) as peer:
            assert result.status is (Status.SAT if peer.solve() else Status.UNSAT)
        assert result.model is None or satisfies(result.model, clauses)
        if result.stats["split_cubes"]:
            split_verdicts.add(result.status)
    assert split_verdicts == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize("solver", ["cdcl", "dpll", "portfolio", "pysat:g4"])
def test_each_complete_solver_can_conquer(solver, eager_splitting):
    for clauses in ([[]], [[1], [-1]], pigeonhole(7)):
        assert solve(clauses, solver, split=True).status is Status.UNSAT
    for clauses in ([], [[1, -1]], pigeonhole(7)[1:]):
        assert satisfies(solve(clauses, solver, split=True).model, clauses)


def test_the_parts_of_a_cube_cover_it_exactly():
    random, most_parts = Random(2), 0
    for _ in range(60):
        clauses = random_clauses(random, 8, random.randint(0, 30), (1, *[2, 3, 3, 4] * 5))
        parts = CubeSolver(Formula(clauses, 8), DEFAULT_METHOD.incremental)._split((-1,), 4)
        most_parts = max(most_parts, len(parts))
        for row in assignments(range(1, 9)):
            true = {variable if value else -variable for variable, value in row.items()}
            assert sum(map(true.issuperset, parts)) == (-1 in true)
    assert most_parts > 8


def test_look_ahead_picks_the_variable_that_shortens_most_on_both_sides():
    one_sided = [[1, other, other + 1] for other in range(10, 26, 2)]
    two_sided = [[sign * 2, other, other + sign] for other in (31, 34, 37) for sign in (1, -1)]
    look_ahead = LookAhead(Formula(one_sided + two_sided), UNLIMITED)
    assert [look_ahead.choose(cube, UNLIMITED) for cube in ([], [2], [2, -2], [])] == [2, 1, 0, 2]


@pytest.mark.parametrize("cancel", [False, True])
def test_a_lost_cube_is_never_taken_as_refuted(cancel, eager_splitting):
    with Losing(3, cancel) as pool:
        result = solve(random_clauses(Random(0), 230, 1080), split=True, executor=pool)
    assert (result.status, result.timed_out) == (Status.UNKNOWN, False)
    assert "a cube was lost" in result.reason


def test_a_timeout_gives_unknown(executor):
    result = solve(hidden_pigeons(20), split=True, executor=executor, timeout=0.4)
    assert (result.status, result.reason) == (Status.UNKNOWN, "timed out after 0.4 s")


@pytest.mark.slow
@pytest.mark.parametrize("workers", [[], ["--jobs", 1], ["--jobs", 2]], ids=str)
def test_the_command(entail, file, workers, eager_splitting):
    code, out, _ = entail("solve", file(as_text(pigeonhole(8))), "--split", *workers)
    assert (code, out.splitlines()[-1]) == (20, "s UNSATISFIABLE")
    assert "c split cubes: 0" not in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--split --proof out", "--proof does not go with --split"),
        ("--split --solver dpll --trace", "--trace does not go with --split"),
        ("--split --plot out.png", "--plot does not go with --split"),
        ("--split --eliminate", "--eliminate does not go with --split"),
        ("--split --solver walksat", "--split needs a refutation: walksat"),
        ("--split --jobs 2 --cluster x", "--jobs does not go with --cluster"),
        ("--split --jobs 0", "--jobs"),
        ("--jobs 2", "--jobs needs --split"),
        ("--cluster x", "--cluster needs --split"),
    ],
)
def test_refusals(entail, flags, message):
    code, out, err = entail("solve", "-", *flags.split(), stdin="P")
    assert (code, out) == (2, "")
    assert message in err


def test_refusals_in_the_library(threads):
    with pytest.raises(EntailError, match="executor needs split"):
        solve([[1]], executor=threads)
    with pytest.raises(EntailError, match="proof does not go with split"):
        solve([[1]], split=True, proof="unused")
