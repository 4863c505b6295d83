"""The wording of DPLL's steps, shared by `solve --trace` and `why(method="dpll")`."""

from __future__ import annotations

from collections.abc import Sequence

BRANCHING_KINDS = ("decision", "backtrack")
_VERBS = {"decision": "decide", "backtrack": "backtrack, try", "pure": "pure"}
LITERALS_SHOWN = 8  # of a clause that a step cites


def step_text(kind: str, literal: str | None, clause: str | None) -> str:
    if kind == "conflict":
        return f"conflict: {clause} is false"
    if kind == "unit":
        return f"unit {literal}, from {clause}"
    return f"{_VERBS[kind]} {literal}"


def step_level(kind: str, depth: int) -> int:
    """How far a step is indented. The two values of a decision are siblings."""
    return depth - 1 if kind in BRANCHING_KINDS else depth


def clause_text(literals: Sequence[str], most: int | None = LITERALS_SHOWN) -> str:
    shown = list(literals[:most])
    if len(shown) < len(literals):
        shown.append("...")
    return " | ".join(shown) or "the empty clause"
