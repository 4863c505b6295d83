"""From the text of a proof to its lines. A line that cannot be read does not stop the rest."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from cnf.errors import AmbiguityWarning, EntailError, ParseError, shorten, warn
from cnf.parsing.parser import normalize, parse_from
from cnf.parsing.signs import TURNSTILES, masked
from cnf.sentence import TRUE, Not, Sentence
from kb.proofs.arguments import with_falsum
from kb.proofs.binary import binary
from kb.proofs.justifications import ASSUMED, LONGEST, REDUCTIO, Justification, read_justification
from kb.proofs.layout import Row, depths, rows_of
from kb.results.proofs.line import ProofLine

_UNKNOWN_RULE = r" (?:[A-Za-z]+ ?[0-9][-–0-9, ]*|[0-9][-–0-9, ]*[A-Za-z]+)$"
_HEADING = re.compile(r"[^\W\d]{2,}[\w .'-]*:")
_BEFORE_GOAL = re.compile(r"(?<![\\/])/(?!\\)\s*∴?|(?<=\s)∴")
_NO_RULE = "it has no rule: write one after a colon, as in Q :->E 1, 2"


class TypedLine(NamedTuple):
    row: Row
    line: ProofLine  # If it is not readable, its sentence is a placeholder.
    is_readable: bool
    problem: str | None  # what the reader found wrong with it
    goal: Sentence | None = None  # the conclusion, if it is announced after this premise


class _Reading(NamedTuple):
    sentence: Sentence | None
    justification: Justification
    problem: str | None = None
    ambiguities: tuple[str, ...] = ()
    goal: Sentence | None = None


def read_proof(text: str, file: str = "<text>", *, has_argument: bool = False) -> list[TypedLine]:
    """Read each line. `has_argument` says that the caller will check the premises.

    Raises:
        ParseError: No line has a rule, so the text is not a proof.
    """
    rows = list(rows_of(normalize(text)))
    if not rows:
        raise ParseError("the proof has no lines", file)
    readings = [_read_row(with_falsum(row.body)) for row in rows]
    if not any(_is_attempt(*pair) for pair in zip(rows, readings, strict=True)):
        message = "this is not a proof: each line has a sentence and a rule, as in Q :->E 1, 2"
        raise ParseError(message, file, rows[0].position, 1, rows[0].text)
    readings = _with_bare_premises(rows, readings)
    opens = [rule in ("AS", ASSUMED) or not is_known for _, (rule, _, is_known), *_ in readings]
    typed: list[TypedLine] = []
    sentences: dict[int, Sentence] = {}
    for row, reading, depth in zip(rows, readings, depths(rows, opens), strict=True):
        rule, citations, _ = reading.justification
        previous, problem = typed[-1].line if typed else None, reading.problem
        if depth is None:
            depth = previous.depth if previous else 0
            problem = problem or _misaligned(typed)
        elif row.is_parted and previous and 0 < depth == previous.depth and previous.rule != "AS":
            unopened = "the -- above it ends the subproof, and only AS opens a new one"
            problem = problem or (None if rule in ("AS", ASSUMED) else unopened)
        sentence = sentences[row.number] = TRUE if reading.sentence is None else reading.sentence
        line = ProofLine(row.number, sentence, rule, citations, depth)
        if rule == ASSUMED:
            # Some books call a premise an assumption.
            is_premise = not depth and (has_argument or row.label or not row.before.isspace())
            line = replace(line, rule="PR" if is_premise else "AS")
        elif rule == REDUCTIO:
            line = replace(line, rule=_reductio(line, sentences))
        elif problem and not rule and depth > (previous.depth if previous else 0):
            line = replace(line, rule="AS")  # The lines below it are then judged in a subproof.
        for ambiguity in reading.ambiguities:
            warn(f"line {row.number}: {ambiguity}", AmbiguityWarning)
        typed.append(TypedLine(row, line, reading.sentence is not None, problem, reading.goal))
    return typed


def _misaligned(above: list[TypedLine]) -> str:
    latest: list[int] = []  # for each open level, its last line
    for each in above:
        if not each.problem:
            latest[each.line.depth :] = [each.line.number]
    advice = f"align it with line {' or '.join(map(str, latest))}" if latest else "do not indent it"
    return f"its indentation matches no open subproof, and only AS opens a new one: {advice}"


def _with_bare_premises(rows: list[Row], readings: list[_Reading]) -> list[_Reading]:
    """Numbered lines at the top need no rule, if a later line cites a line."""
    count = 0
    for row, reading in zip(rows, readings, strict=True):
        if (
            reading.problem != _NO_RULE
            or reading.justification.citations
            or not (row.label or reading.goal is not None)
        ):
            break
        count += 1
        if reading.goal is not None:
            break
    if not any(each.justification.citations for each in readings[count:]):
        return readings
    premise = Justification("PR", (), True)
    return [
        each._replace(justification=premise, problem=None) for each in readings[:count]
    ] + readings[count:]


def _read_row(body: str) -> _Reading:
    """A line may also be a heading, or a premise with the conclusion after it, as in `P / Q`."""
    if slash := _BEFORE_GOAL.search(masked(body)):
        premise = _read_body(body[: slash.start()].rstrip())
        goal = _read_sentence(body[slash.end() :], premise.justification)
        if goal.sentence is not None and premise.justification.rule in ("PR", ASSUMED, ""):
            return premise._replace(
                goal=goal.sentence, ambiguities=premise.ambiguities + goal.ambiguities
            )
    reading = _read_body(body)
    rule, citations, is_known = reading.justification
    is_step = is_known or (rule.isalpha() and citations and reading.sentence is not None)
    if not is_step and _HEADING.match(body) and body.partition(":")[0].split()[1:2] != ["v"]:
        problem = "no rule follows its colon: start the line with # if it is a title"
        return _Reading(None, Justification("", (), False), problem)
    return reading


def _is_attempt(row: Row, reading: _Reading) -> bool:
    if reading.sentence is None:
        return reading.justification.is_known and ":" in row.body
    return reading.justification.is_known or bool(reading.justification.citations)


def _reductio(line: ProofLine, sentences: dict[int, Sentence]) -> str:
    assumed = [sentences.get(each[0], TRUE) for each in line.citations if isinstance(each, tuple)]
    return "~I" if assumed and binary(line.sentence) == Not(binary(assumed[0])) else "IP"


def _read_body(body: str) -> _Reading:
    bare = masked(body)
    colons = [found.start() for found in re.finditer(":", bare)]
    for at in colons[:-3:-1]:
        justification = read_justification(" ".join(body[at + 1 :].split()))
        if justification.is_known:
            return _read_sentence(body[:at], justification)
    body, bare = _squeezed(body, bare)
    splits = [
        _read_sentence(body[: gap.start()], justification)
        for gap in re.finditer(r"\s+|(?<=[)\]⊥])(?=\S)", bare)
        if len(body) - gap.end() <= LONGEST
        and (justification := read_justification(body[gap.end() :].removeprefix("-- "))).is_known
    ]
    # A sentence cannot end in a connective, so `P v R R 1` and `P v Q vI 1` each split in one way.
    readable = next((each for each in splits if not each.problem), None)
    return readable or _without_known_rule(body, bare, splits)


def _squeezed(body: str, bare: str) -> tuple[str, str]:
    """Both with one space for each run of them, so that padding does not count as length."""
    kept = [at for at, char in enumerate(bare) if not (char.isspace() and bare[at - 1].isspace())]
    return "".join(body[at] for at in kept), "".join(bare[at] for at in kept)


def _without_known_rule(body: str, bare: str, splits: list[_Reading]) -> _Reading:
    end = bare.rfind(":") if ":" in bare else len(bare)
    whole = _read_sentence(body[:end], read_justification(body[end + 1 :]))
    if not whole.problem:
        return whole if whole.justification.rule else whole._replace(problem=_NO_RULE)
    # Without a colon, a word next to the citations is taken for the name of a rule.
    if found := re.search(_UNKNOWN_RULE, bare[-LONGEST:]):
        named = _read_sentence(body[: -len(found[0])], read_justification(found[0]))
        if not named.problem:
            return named
    return splits[0] if splits and not re.search(TURNSTILES, bare) else whole


def _read_sentence(text: str, justification: Justification) -> _Reading:
    text = re.sub(r"^∴", "", text).rstrip(" \t,;")
    if re.search(TURNSTILES, masked(text)):
        problem = "it is an argument, not a sentence: start the line with # if it is a title"
        return _Reading(None, justification, problem)
    ambiguities: list[str] = []
    try:
        sentence = parse_from(text, "<text>", ambiguities.append)
    except EntailError as error:
        reason = error.message if isinstance(error, ParseError) else str(error)
        return _Reading(None, justification, f"cannot read '{shorten(text.strip())}': {reason}")
    return _Reading(sentence, justification, None, tuple(ambiguities))
