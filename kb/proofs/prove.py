"""`prove`: the solver gives the verdict, and then one of the methods gives the proof."""

from __future__ import annotations

from dataclasses import replace

from cnf.errors import ArgumentError, LimitError
from cnf.sentence import And, Implies, size_of
from kb.knowledge_base import KnowledgeBase
from kb.proofs.arguments import ArgumentLike, read_argument
from kb.proofs.checker import first_fault
from kb.proofs.search.goals import find_proof
from kb.proofs.tableau import TOO_LARGE, tableau_proof
from kb.proofs.written_out import needs_writing_out, written_out
from kb.results.explanation import METHODS as WHY_METHODS
from kb.results.proofs.proof import Proof
from kb.sentences import valid
from solvers.budget import Budget, OutOfBudgetError
from solvers.method import complete_method

METHODS = ("fitch", "tableau", *WHY_METHODS)
_MOST_NODES = 1_000_000  # in all the lines of a proof


def prove(
    argument: ArgumentLike,
    *,
    method: str | None = "fitch",
    basic: bool = False,
    solver: str = "cdcl",
    timeout: float | None = None,
    seed: int = 0,
) -> Proof:
    """Find a proof of an argument, or else a counterexample.

    A Fitch proof is in the system of *forall x: Calgary*, and has passed the checker. It is short,
    though not always the shortest. In it, `xor`, counts and `true` are written out in the book's
    connectives. If there is no proof within 5,000 lines, the result has the verdict, and
    `cut_short` says why it has no proof.

    Args:
        argument: Text such as `P -> Q, ~Q |- ~P`, a pair of the premises and the conclusion, or a
            sentence to prove from no premises.
        method: "fitch" or None for natural deduction, "tableau" for a truth tree, or a method of
            `KnowledgeBase.why`: "resolution", "forward", "backward" or "dpll".
        basic: Whether a Fitch proof must do without the derived rules DS, MT, DNE, DeM and LEM.
        solver: The name of a complete solver in `solvers.SOLVERS`, which gives the verdict.
        timeout: The time limit in seconds, or None for no limit.
        seed: The seed of the solver's random choices.

    Returns:
        The result, which is true if the argument is valid, and otherwise has a `counterexample`.

    Raises:
        ParseError: Text is not an argument.
        ArgumentError: The method, the timeout or another argument cannot be used.

    Examples:
        >>> print(prove("P -> Q, ~Q |- ~P"))
        P -> Q  :PR
        ~Q      :PR
        ~P      :MT 1, 2
        >>> dict(prove("P -> Q, Q |- P").counterexample)
        {'P': False, 'Q': True}
    """
    method = checked_method(method, basic)
    budget = Budget(timeout)
    complete_method("prove", solver, seed)
    premises, conclusion = read_argument(argument)
    answer = valid(
        Implies(And(premises), conclusion), solver=solver, timeout=_left(budget), seed=seed
    )
    verdict = Proof(premises, conclusion, answer.entailed, method, answer.counterexample)
    if verdict.valid is None:
        return replace(verdict, cut_short=str(budget.expired()))
    try:
        if method == "fitch":
            return _with_deduction(verdict, basic, budget) if verdict.valid else verdict
        if method == "tableau":
            tree = tableau_proof(premises, conclusion, budget)
            return replace(verdict, cut_short=TOO_LARGE) if tree is None else tree
        return _with_explanation(verdict, solver, seed, budget)
    except (LimitError, OutOfBudgetError) as error:
        return replace(verdict, cut_short=f"no proof is shown: {error}")


def checked_method(method: str | None, basic: bool) -> str:
    method = "fitch" if method is None else method
    if method not in METHODS:
        raise ArgumentError(f"method is one of {', '.join(METHODS)}, not {method!r}")
    if basic and method != "fitch":
        raise ArgumentError(f"basic chooses the rules of a Fitch proof, so not those of {method}")
    return method


def _left(budget: Budget) -> float | None:
    return budget.remaining if budget.is_limited else None


def _with_deduction(verdict: Proof, basic: bool, budget: Budget) -> Proof:
    premises = [written_out(each) for each in budget.paced(verdict.premises)]
    conclusion = written_out(verdict.conclusion)
    lines = find_proof(premises, conclusion, basic=basic, budget=budget)
    if sum(size_of(line.sentence) for line in lines) > _MOST_NODES:
        raise LimitError(f"its lines have more than {_MOST_NODES:,} symbols and connectives")
    if fault := first_fault(lines, basic=basic):
        raise AssertionError(f"line {fault.line} of a found proof is wrong: {fault.message}")
    stated = [line.sentence for line in lines if line.rule == "PR"]
    if stated != premises or lines[-1].sentence != conclusion:
        raise AssertionError("a found proof is of another argument")
    is_rewritten = any(map(needs_writing_out, (*verdict.premises, verdict.conclusion)))
    return replace(verdict, lines=tuple(lines), written_out=is_rewritten)


def _with_explanation(verdict: Proof, solver: str, seed: int, budget: Budget) -> Proof:
    kb = KnowledgeBase(verdict.premises)
    # In an argument, a new symbol in the conclusion or premises that conflict are no mistake.
    kb._session.warn = lambda *_: None
    found = kb.why(
        verdict.conclusion, method=verdict.method, solver=solver, timeout=_left(budget), seed=seed
    )
    if found.entailed is None:
        raise budget.expired()
    return replace(verdict, explanation=found, cut_short=found.cut_short)
