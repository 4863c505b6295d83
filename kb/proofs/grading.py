"""`check_proof`: read a proof, check each line, and hold it to its argument."""

from __future__ import annotations

import time
from collections.abc import Sequence

from cnf.errors import ArgumentTypeError
from cnf.sentence import Sentence
from kb.proofs.arguments import Argument, ArgumentLike, read_argument
from kb.proofs.binary import binary
from kb.proofs.checker import fault_of, in_scope
from kb.proofs.diagnosis import Diagnosis, diagnose
from kb.proofs.reading import TypedLine, read_proof
from kb.proofs.wording import show
from kb.proofs.written_out import forms
from kb.results.describe import first_few
from kb.results.proofs.check import LineCheck, ProofCheck
from kb.results.proofs.line import ProofLine
from solvers.budget import Budget

_MOST_DIAGNOSED = 20


def check_proof(
    text: str,
    argument: ArgumentLike | None = None,
    *,
    basic: bool = False,
    timeout: float | None = None,
) -> ProofCheck:
    r"""Check a Fitch proof in the system of *forall x: Calgary*.

    The verdict rests on the form of the sentences alone. For a wrong line, the solver then says
    whether it follows at all.

    Args:
        text: The proof. Each line has a sentence, a rule and its citations, as in `Q :->E 1, 2`.
            Indentation or bars make a subproof.
        argument: What it must prove, such as `P, P -> Q |- Q`, or a pair of premises and a
            conclusion. The proof may leave out premises. With None, any argument will do.
        basic: Whether to refuse the derived rules DS, MT, DNE, DeM and LEM.
        timeout: The solver's time limit in seconds, or None for no limit. The verdict does not
            depend on it.

    Returns:
        Whether it is correct, and if not its first wrong line and why. It has each line's status.

    Raises:
        ParseError: The argument cannot be read, or the text has no line of a proof.
        ArgumentError: The argument has no conclusion, or the timeout cannot be used.
        ArgumentTypeError: The proof is not a string.

    Examples:
        >>> print(check_proof("P -> Q :PR\nP :PR\nQ :->E 1, 2"))
        correct: P -> Q, P |- Q
        >>> found = check_proof("P -> Q :PR\n~Q :PR\n~P :->E 1, 2", "P -> Q, ~Q |- ~P")
        >>> found.correct, found.line, found.suggestion
        (False, 3, 'MT 1, 2')
    """
    if not isinstance(text, str):
        raise ArgumentTypeError(f"check_proof takes a proof's text, not {type(text).__name__}")
    Budget(timeout)  # refuses a bad timeout even if no line needs the solver
    return grade(text, None if argument is None else read_argument(argument), basic, timeout)


def grade(
    text: str, argument: Argument | None, basic: bool, timeout: float | None, file: str = "<text>"
) -> ProofCheck:
    typed = read_proof(text, file, has_argument=argument is not None)
    lines = [each.line for each in typed]
    unreadable = {each.line.number for each in typed if not each.is_readable}
    deadline = None if timeout is None else time.monotonic() + timeout
    premises: list[Sentence] = []
    checks: list[LineCheck] = []
    diagnosed = 0
    allowed = {form for each in argument.premises for form in forms(each)} if argument else set()
    goals = [Argument((), each.goal) for each in typed if each.goal is not None]
    ending = next(filter(None, (_ending(lines, each) for each in [argument, *goals])), None)
    dashes = {number for each in typed for number in each.row.dashes}
    for index, (each, (line, scope)) in enumerate(zip(typed, in_scope(lines), strict=True)):
        message = each.problem or fault_of(line, scope, basic=basic)
        if message and (named := [at for at in sorted(dashes) if _cites_any(line, {at})]):
            message += f" (the -- counts as line {named[0]})"
        if line.rule == "PR" and not message:
            if argument and binary(line.sentence) not in allowed:
                message = _not_a_premise(line, argument)
            else:
                premises.append(line.sentence)
        status, diagnosis = "wrong" if message else "correct", Diagnosis()
        unfinished = False
        if not each.is_readable:
            status = "unreadable"
        elif not each.problem and _cites_any(line, unreadable):
            status, message = "unchecked", "it cites a line that cannot be read"
        elif message and line.rule not in ("AS", "PR") and diagnosed < _MOST_DIAGNOSED:
            if line.number < min(unreadable, default=line.number + 1):
                opened = [scope.citable.get(level[0]) for level in scope.levels[1:]]
                given = [*(argument.premises if argument else premises)]
                given += [each for each in opened if isinstance(each, Sentence)]
                left = None if deadline is None else max(deadline - time.monotonic(), 1e-3)
                diagnosis, diagnosed = diagnose(line, scope, given, basic, left), diagnosed + 1
        elif not message and ending and ending[0] == index:
            status, message, unfinished = "wrong", ending[1], True
        checks.append(_line_check(each, status, message, diagnosis, unfinished))
    outer = [each.line.sentence for each in typed if not each.line.depth and each.is_readable]
    return ProofCheck(tuple(checks), tuple(premises), outer[-1] if outer else None)


def _line_check(
    typed: TypedLine, status: str, fault: str | None, found: Diagnosis, unfinished: bool
) -> LineCheck:
    message = f"{fault}. {found.remark}" if found.remark else fault
    row, line = typed.row, typed.line
    read_as = line if typed.is_readable else None
    return LineCheck(
        row.number,
        row.position,
        row.text,
        line.depth,
        status,
        message,
        *found[:3],
        read_as,
        unfinished,
    )


def _cites_any(line: ProofLine, numbers: set[int]) -> bool:
    ends = (each if isinstance(each, tuple) else (each,) for each in line.citations)
    return any(number in numbers and number < line.number for each in ends for number in each)


def _not_a_premise(line: ProofLine, argument: Argument) -> str:
    listed = first_few(list(map(show, argument.premises)), 10)
    return f"{show(line.sentence)} is not a premise of the argument, which has {listed or 'none'}"


def _ending(lines: Sequence[ProofLine], argument: Argument | None) -> tuple[int, str] | None:
    """The index of the line at which the proof fails to conclude, and why."""
    outer = [index for index, line in enumerate(lines) if not line.depth]
    reached = lines[outer[-1]].sentence if outer else None
    if argument and reached is not None and binary(reached) in forms(argument.conclusion):
        return None
    if lines[-1].depth or reached is None:
        return len(
            lines
        ) - 1, "the proof ends inside a subproof, whose assumption is not discharged"
    if argument:
        wanted = show(argument.conclusion)
        return outer[-1], f"the proof ends with {show(reached)}, but the conclusion is {wanted}"
    return None
