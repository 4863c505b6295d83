"""The counting lines of a DIMACS file: its projection, weights and multiplier."""

from __future__ import annotations

from collections.abc import Collection, Container
from typing import TYPE_CHECKING

from cnf.errors import AmbiguityWarning, ArgumentError, ParseError, printable, shorten, warn
from cnf.formats.document import Counting
from cnf.text.names import spell_name

if TYPE_CHECKING:
    from fractions import Fraction


def checked_lines(counting: Counting | None) -> Counting:
    """An error in these lines is raised only by a question that needs them."""
    if counting is None:
        return Counting(None, {})
    if counting.fault:
        raise ParseError(*counting.fault)
    return counting


def multiplier_for(
    counting: Counting, over: Collection[str] | None, known: Collection[str]
) -> int | Fraction:
    """The file's multiplier applies only to the file's own projection."""
    if over is None or counting.multiplier == 1:
        return counting.multiplier
    if set(over) == set(known if counting.shown is None else counting.shown):
        return counting.multiplier
    _warn("the file's multiplier (MUST MULTIPLY BY) is left aside: it is for another projection")
    return 1


def priors_of(counting: Counting) -> dict[str, tuple[Fraction, Fraction]]:
    """The file's weights, normalized to each symbol's chance of being false and of being true."""
    priors = {}
    for name, (false, true) in counting.weights.items():
        if min(false, true) < 0 or false + true == 0:
            raise ArgumentError(f"the file's weights for {shorten(name)} are no chances")
        priors[name] = false / (false + true), true / (false + true)
    return priors


def warn_of_lines_left_aside(
    counting: Counting | None, question: str, is_projected: bool, priors: Container[str] = ()
) -> None:
    """For the library's methods, whose arguments alone decide the answer.

    Only the lines that would change the answer to this question are named.
    """
    if counting is None:
        return
    has_projection = counting.shown is not None and not is_projected
    has_weights = question != "models" and any(name not in priors for name in counting.weights)
    has_multiplier = question in ("count", "marginals") and counting.multiplier != 1
    if counting.fault:
        message, file, line, *_ = counting.fault
        _warn(f"the lines for counting are left aside: {printable(file)}:{line}: {message}")
    if question == "probability" and has_projection:
        _warn("a chance is over whole models, so the file's projection is left aside")
        has_projection = False
    lines = {"projection": has_projection, "weights": has_weights, "multiplier": has_multiplier}
    if kinds := " and ".join(kind for kind, is_aside in lines.items() if is_aside):
        command = "count --each" if question == "marginals" else question
        advice = f", and {question}(over=) projects" if has_projection else ""
        if question in ("count", "marginals"):
            advice = f", as does count_report(){advice}"
        _warn(
            f"the file's lines for its {kinds} are left aside: entail {command} honours "
            f"them{advice}"
        )
    if not is_projected:
        warn_of_auxiliary_variables(counting, question)


def warn_of_auxiliary_variables(counting: Counting, question: str) -> None:
    """Unless the other variables define them, they give one setting of those several models."""
    if counting.auxiliary:
        advice = (
            "the chance is right only if the others define them"
            if question == "probability"
            else "to leave them out, project on the others with --over, over= or 'c p show'"
        )
        _warn(
            f"the models include {len(counting.auxiliary):,} variable(s) that the file marks with "
            f"$ as auxiliary, such as {shorten(spell_name(counting.auxiliary[0]))}: {advice}"
        )


def _warn(message: str) -> None:
    warn(message, AmbiguityWarning)
