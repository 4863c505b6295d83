import json
import pickle
from itertools import combinations, count
from random import Random

import pytest

from kb import ArgumentError, InconsistentError, KnowledgeBase, LimitError, UndecidedError
from solvers.budget import Budget
from solvers.covering import arrays
from tests import oracle


def combinations_in(rows, t):
    return {each for row in rows for each in combinations(sorted(row.items()), t)}


def random_case(seed):
    random = Random(seed)
    sentences = [oracle.random_sentence(random, "ABCDEFG", 2) for _ in range(random.randint(1, 4))]
    kb = KnowledgeBase(sentences)
    return random, kb, oracle.models(sentences, kb.symbols)


@pytest.mark.parametrize("t", [1, 2, 3])
def test_a_cover_has_the_combinations_of_the_truth_table(t):
    for seed in range(80):
        _, kb, models = random_case(seed)
        if not models:
            with pytest.raises(InconsistentError):
                kb.cover(t)
            continue
        found = kb.cover(t, seed=seed)
        expected = combinations_in(models, min(t, len(kb.symbols)))
        assert all(row in models for row in found)
        assert combinations_in(found, found.t) == expected
        assert (found.complete, found.covered, found.possible) == (True, *[len(expected)] * 2)


@pytest.mark.parametrize("t", [1, 2, 3])
def test_coverage_agrees_with_the_truth_table(t):
    for seed in range(60):
        random, kb, models = random_case(seed)
        if not models or len(kb.symbols) < t:
            continue
        whole = random.choices(oracle.assignments(kb.symbols), k=random.randint(0, 6))
        rows = [{name: row[name] for name in row if random.random() < 0.6} for row in whole]
        valid = [row for row in rows if any(row.items() <= model.items() for model in models)]
        found = kb.coverage(rows, t, limit=None)
        forced = [
            dict(set.intersection(*({*m.items()} for m in models if row.items() <= m.items())))
            for row in valid
        ]
        over = random.sample(list(kb.symbols), random.randint(t, len(kb.symbols)))
        seen, wanted = (
            combinations_in([{name: row[name] for name in over if name in row} for row in each], t)
            for each in (forced, models)
        )
        part = kb.coverage(rows, t, over=over)
        assert (part.covered, part.possible) == (len(seen), len(wanted))
        assert combinations_in(kb.cover(t, over=over), t) == wanted
        covered, possible = combinations_in(forced, t), combinations_in(models, t)
        assert (found.covered, found.possible) == (len(covered), len(possible))
        assert sorted(tuple(sorted(each.items())) for each in found.missing) == sorted(
            possible - covered
        )
        assert list(found.invalid) == [at for at, row in enumerate(rows) if row not in valid]
        assert len(kb.coverage(rows, t, limit=2).missing) == min(2, len(possible - covered))


def test_sums_and_assumptions_hold():
    kb = KnowledgeBase("atmost(9, 2*A, 3*B, 4*C, 5*D, 6*E)")
    with kb.assuming("A | E"):
        found = kb.cover()
    models = [
        row
        for row in oracle.assignments("ABCDE")
        if sum(weight * row[name] for weight, name in enumerate("ABCDE", 2)) <= 9
        and (row["A"] or row["E"])
    ]
    assert all(row in models for row in found)
    assert combinations_in(found, 2) == combinations_in(models, 2)


def free(symbols):
    return KnowledgeBase([f"x{at} | ~x{at}" for at in range(symbols)])


def test_it_reaches_the_known_optimum_and_repeats():
    """Kleitman and Spencer: ten free symbols need six rows."""
    found = free(10).cover(seed=4)
    assert (len(found), found) == (6, free(10).cover(seed=4))
    copy = pickle.loads(pickle.dumps(found))
    assert (copy, copy.covered, copy.complete) == (found, 180, True)


def test_a_timeout_at_any_check_leaves_a_true_account(monkeypatch):
    kb, outcomes = KnowledgeBase("A | B; B => C; D <=> ~A; E; atmost(1, C, F, G)"), set()
    models = oracle.models([entry.sentence for entry in kb], kb.symbols)
    possible = combinations_in(models, 3)
    monkeypatch.setattr(Budget, "paced", lambda self, items: (self.check(), items)[1])
    for last in range(30):
        checks = count()

        def check(self, last=last, checks=checks):
            if next(checks) >= last:
                raise self.expired()

        with monkeypatch.context() as patch:
            patch.setattr(Budget, "check", check)
            try:
                found = kb.cover(3)
            except UndecidedError:
                continue
        outcomes.add(found.complete)
        assert all(row in models for row in found)
        assert found.covered == len(combinations_in(found, 3)) <= len(possible) <= found.possible
        assert found.summary.startswith("timed out") != found.complete
        assert ("--check" in found.summary) != found.complete
        assert not found.complete or found.covered == len(possible)
    assert outcomes == {False, True}


@pytest.mark.parametrize("t", [0, 4, True, 2.0, "2"])
def test_other_strengths_are_refused(t):
    with pytest.raises(ArgumentError, match="t is"):
        free(2).cover(t)


@pytest.mark.parametrize("limit", ["MAX_TUPLES", "MAX_CELLS"])
def test_the_limits(monkeypatch, limit):
    monkeypatch.setattr(arrays, limit, 40)
    assert len(free(10).cover(1)) == 2
    with pytest.raises(LimitError, match="limit of 40"):
        free(10).cover(2)


@pytest.mark.parametrize("name", ["set.csv", "set.json", "set.jsonl"])
def test_the_command_checks_what_it_wrote(entail, file, tmp_path, name):
    rules = file("A | B | C; A => D")
    assert entail("cover", rules, "-o", tmp_path / name)[:2] == (0, "")
    code, out, _ = entail("cover", rules, "--check", tmp_path / name)
    assert (code, out) == (0, "complete: covers all 23 possible combinations of 2 values\n")
    assert entail("cover", rules, "--check", tmp_path / name, "-t", 3)[0] == 1


def test_the_command_names_the_rows_that_do_not_count(entail, file, tmp_path):
    rules, table = file("A | B"), tmp_path / "set.csv"
    table.write_text("id,A,B\none,1,0\ntwo,maybe,1\nthree,0,0\nfour,0,1\n")
    code, out, _ = entail("cover", rules, "--check", table, "--json")
    found = json.loads(out)
    assert (code, found["missing"]) == (2, [{"A": True, "B": True}])
    assert [each["label"] for each in found["invalid"]] == ["two", "three"]
    assert entail("cover", file("A & ~A"))[:2] == (1, "")


def test_the_command_says_that_it_took_the_rest_as_off(entail, file, tmp_path):
    rules, names, table = file("A => B"), tmp_path / "p.config", tmp_path / "set.csv"
    names.write_text("A\n")
    table.write_text("id,A\none,1\n")
    assert "not chosen off" in entail("cover", rules, "--check", names)[1]
    assert "not chosen off" in entail("cover", rules, "--check", table, "--complete")[1]


def test_the_command_covers_some_symbols(entail, file, tmp_path):
    rules, table = file("A | B; C | D"), tmp_path / "set.csv"
    assert entail("cover", rules, "--over", "A,B", "-o", table)[0] == 0
    assert sorted(table.read_text().split()) == ["0,1", "1,0", "1,1", "A,B"]
    assert entail("cover", rules, "--over", "A,B", "--check", table)[0] == 0
    assert entail("cover", rules, "--over", "A,Z")[0] == 2
