"""Remarks on models, for the REPL."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.formats.document import Counting
from kb.results.describe import counted, literals

WIDE = 24  # with more symbols than this, whole models would all look alike


def abridged_model(model: Mapping[str, bool]) -> str:
    true = [name for name, value in model.items() if value]
    shown = literals(model, true[:WIDE]) + (["..."] if len(true) > WIDE else [])
    return f"{len(true):,} of {len(model):,} true: {', '.join(shown)}"


def projection_lines(counting: Counting | None) -> list[str]:
    if counting is None or counting.shown is None:
        return []
    return [f"  over the {counted(len(counting.shown), 'symbol')} that the loaded file shows"]
