import pytest

from cnf.formula import Formula
from cnf.linear import LinearGate
from solvers.budget import UNLIMITED
from solvers.maxsat.best import Best
from solvers.maxsat.partner import Partner


class StartedError(Exception):
    pass


def start(*_):
    raise StartedError


def partner_with_a_sum(clauses):
    literals = Formula([[1, 2]] * clauses).literals
    formula = Formula._from_flat(literals, 3, gates=[LinearGate(3, (1, 2), (1, 1), 1)])
    return Partner(formula, Best({1: 1}), UNLIMITED, 0)


@pytest.mark.parametrize(
    ("clauses", "alone", "enough"),
    [(1, 10_000, 20_000), (3000, 50_000, 100_000), (100_000, 100_000, 200_000)],
)
def test_oll_is_left_alone_longer_on_a_large_formula_but_not_for_ever(
    monkeypatch, clauses, alone, enough
):
    monkeypatch.setattr("solvers.linear.search.LinearSearch", start)
    partner = partner_with_a_sum(clauses)
    partner.take_turn(alone)
    with pytest.raises(StartedError):
        partner.take_turn(enough - alone)
