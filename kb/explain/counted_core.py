"""The counting argument of an unsatisfiable core, found before the core is minimized.

To show that a premise is needed takes a model of all the others. Where sums are nearly tight, that
can be far harder than the argument itself.
"""

from __future__ import annotations

from collections.abc import Sequence

from cnf.entry import Entry
from cnf.errors import UndecidedError
from kb.explain.steps import counting_argument
from kb.results.answer import Answer
from kb.results.explanation import Explanation
from solvers.budget import Budget


def explain_core(core: Sequence[Entry], answer: Answer, budget: Budget) -> Explanation | None:
    """Its premises are the entries that the argument cites. None if there is no such argument."""
    try:
        steps = counting_argument(core, answer.query, budget)
    except UndecidedError:
        budget.check()
        return None
    cited = {id(entry) for step in steps for entry in step.premises}
    premises = [entry for entry in core if id(entry) in cited]
    return Explanation(answer, premises, steps, minimal=False) if steps else None
