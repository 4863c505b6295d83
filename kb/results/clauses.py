"""Clauses: of entries, over their own symbols, and of a formula as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator

from cnf.encoding.expand import expand
from cnf.entry import Entry
from cnf.errors import EntailWarning, LimitError, shorten, warn
from cnf.formats.kb_format.writer import Printer, format_statement
from cnf.formula import Formula
from cnf.text.names import spell_label


def clause_lines(entries: Iterable[Entry], as_json: bool, printer: Printer) -> Iterator[str]:
    for entry in entries:
        remark = "" if entry.label is None else f"  # {spell_label(entry.label)}"
        try:
            clauses = expand(entry.sentence)
        except LimitError as error:
            location = entry.source or shorten(str(entry))
            warn(
                f"{location}: left as it is, since {error}; DIMACS output has its clauses",
                EntailWarning,
            )
            clauses, remark = [entry.sentence], f"{remark}  # not converted"
        for clause in clauses:
            if as_json:
                yield json.dumps({"sentence": str(clause), "label": entry.label}) + "\n"
            else:
                yield f"{format_statement(Entry(clause), printer)}{remark}\n"


def formula_json(formula: Formula) -> str:
    clauses = list(map(list, formula))
    fields = {"variables": formula.num_vars, "clauses": clauses, "names": formula.names}
    return json.dumps(fields) + "\n"
