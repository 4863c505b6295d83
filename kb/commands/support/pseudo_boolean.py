"""`entail solve` on OPB, by the rules of the Pseudo-Boolean Competition."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from cnf.entry import Entry
from cnf.errors import UndecidedError, printable
from cnf.formats.document import Document, Objective
from cnf.formats.review import review
from cnf.sentence import Iff, Not, Symbol
from cnf.text.names import spell_name
from cnf.text.numbers import spell_number
from kb.commands.support.context import Context
from kb.commands.support.maxsat import EXITS
from kb.commands.support.result import Result
from kb.engine.snapshot import Snapshot
from kb.knowledge_base import KnowledgeBase
from solvers.budget import Budget, OutOfBudgetError
from solvers.maxsat.best import Best
from solvers.maxsat.clauses import positive_costs
from solvers.maxsat.search import least_cost, wrong_result
from solvers.method import choose_method

_LITERALS_PER_LINE = 10


class _Outcome(NamedTuple):
    status: str
    model: Mapping[str, bool] | None = None
    reason: str | None = None
    cost: int | None = None
    bound: int | None = None


def solve_pseudo_boolean(context: Context, document: Document, **settings: Any) -> Result:
    def report(cost: int) -> None:
        if not context.as_json:
            context.send(f"o {spell_number(cost)}")

    try:
        if document.objective:
            outcome = _optimize(document, document.objective, report, **settings)
        else:
            model = KnowledgeBase(document).model(**settings)
            outcome = _Outcome("UNSATISFIABLE" if model is None else "SATISFIABLE", model)
    except (UndecidedError, OutOfBudgetError) as error:
        outcome = _Outcome("UNKNOWN", reason=str(error))
    except (KeyboardInterrupt, SystemExit):
        outcome = _Outcome("UNKNOWN", reason="interrupted")
    yield _json(outcome) if context.as_json else _lines(outcome)
    return EXITS[outcome.status]


def _optimize(
    document: Document,
    objective: Objective,
    report: Callable[[int], None],
    solver: str,
    seed: int,
    timeout: float | None = None,
    **options: Any,
) -> _Outcome:
    review(document)
    budget, sign = Budget(timeout), -1 if objective.is_maximum else 1
    names = document.names()
    # A tautology gives a variable to a symbol that is in no constraint.
    entries = [*(Entry(Symbol(name) | Not(Symbol(name))) for name in names), *document.entries]
    terms, prefix = [], "_" * max(map(len, names), default=1)  # longer than any name
    for number, (sentence, weight) in enumerate(objective.terms):
        symbol = sentence if isinstance(sentence, Symbol) else Symbol(f"{prefix}{number}")
        if symbol is not sentence:
            entries.append(Entry(Iff(symbol, sentence)))
        terms.append((symbol.name, sign * weight))
    snapshot = Snapshot.of_entries(entries, budget)
    costs, certain = positive_costs([(snapshot.variables[name], each) for name, each in terms])
    best = Best(costs, lambda cost: report(sign * (cost + certain)))
    method = choose_method(solver, seed, options)
    ending = least_cost(snapshot.formula(), best, method, budget, True)
    if ending.is_refuted:
        return _Outcome("UNSATISFIABLE")
    bound = sign * (best.bound + certain)
    if best.found is None:
        return _Outcome("UNKNOWN", None, ending.reason, None, bound)
    model = {name: bool(best.found.values[snapshot.variables[name] - 1]) for name in names}
    cost = sign * (best.found.cost + certain)
    if cost != sum(weight for each, weight in objective.terms if each.evaluate(model)):
        raise wrong_result()
    status = "OPTIMUM FOUND" if best.is_optimal else "SATISFIABLE"
    return _Outcome(status, model, ending.reason, cost, bound)


def _lines(outcome: _Outcome) -> Iterator[str]:
    if outcome.reason:
        yield f"c {printable(outcome.reason)}"
        if outcome.bound is not None:
            yield f"c no model is better than {spell_number(outcome.bound)}"
    yield f"s {outcome.status}"
    literals = [
        ("" if value else "-") + spell_name(name) for name, value in (outcome.model or {}).items()
    ]
    for start in range(0, len(literals), _LITERALS_PER_LINE):
        yield "v " + " ".join(literals[start : start + _LITERALS_PER_LINE])


def _json(outcome: _Outcome) -> str:
    """json.dumps refuses a long int."""
    cost, bound = (
        "null" if each is None else spell_number(each) for each in (outcome.cost, outcome.bound)
    )
    rest = json.dumps({"model": outcome.model, "reason": outcome.reason})
    return f'{{"status": "{outcome.status}", "cost": {cost}, "bound": {bound}, {rest[1:]}'
