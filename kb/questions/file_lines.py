"""Warns when a question leaves aside what a DIMACS file asks to have counted."""

from __future__ import annotations

from collections.abc import Container

from cnf.errors import AmbiguityWarning, printable, shorten, warn
from cnf.formats.document import Counting
from cnf.text.names import spell_name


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
