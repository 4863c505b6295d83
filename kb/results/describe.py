"""Wording for entries and models, shared by explanations and the command."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cnf.entry import Entry
from cnf.errors import printable, shorten
from cnf.sentence import And, Not, Sentence
from cnf.text.names import spell_label, spell_name
from cnf.text.printer import current_signs, format_sentence

INCONSISTENT = "the knowledge base is inconsistent, so it entails everything"
NO_MODEL = "the knowledge base is inconsistent: entail check shows the conflict"
NO_HYPOTHESIS = "no consistent set of these literals makes it follow"
MOST_LISTED = 20
_LONGEST_SENTENCE = 1000
_DEEPEST_INDENT = 40


def entry_text(entry: Entry) -> str:
    """An instance has its bindings after its label, as in `breeze[1,2] (x=1, y=2): ...`."""
    if entry.instance is None or not entry.instance.bindings:
        return str(entry)
    label = "" if entry.label is None else f"{spell_label(entry.label)} "
    bindings = ", ".join(f"{name}={value}" for name, value in entry.instance.bindings)
    return f"{label}({printable(bindings)}): {entry.sentence}"


def entry_line(entry: Entry, longest: int = _LONGEST_SENTENCE, remark: str = "") -> str:
    return located(shorten(entry_text(entry), longest) + remark, entry)


def located(text: str, entry: Entry) -> str:
    location = "assumed" if entry.assumed else entry.source
    return text if location is None else f"{text}   ({printable(str(location))})"


def entry_json(entry: Entry) -> dict[str, Any]:
    file, line = entry.source or (None, None)
    fields = {
        "sentence": format_sentence(entry.sentence),
        "label": entry.label,
        "file": file,
        "line": line,
    }
    if entry.instance is None:
        return fields
    schema, bindings = entry.instance
    return fields | {
        "schema": {"label": schema.label, "text": schema.text},
        "bindings": {name: value if type(value) is int else str(value) for name, value in bindings},
    }


def counterexample_line(model: Mapping[str, bool], names: Sequence[str]) -> str:
    rest = f", and {len(model) - len(names):,} more" if len(model) > len(names) else ""
    return f"counterexample: {', '.join(literals(model, names)) or 'no symbols to set'}{rest}"


def indent(depth: int) -> str:
    """Past some depth it is a number, or the text would grow with the square of the depth."""
    if depth > _DEEPEST_INDENT:
        return "  " * _DEEPEST_INDENT + f"[{depth}] "
    return "  " * depth


def first_few(items: Sequence[str], most: int | None) -> str:
    hidden = len(items[most:]) if most else 0
    listed = ", ".join(items[:most])
    return f"{listed}, and {hidden:,} more" if hidden else listed


def rest_line(total: int, most: int | None, margin: str) -> list[str]:
    return (
        [f"{margin}and {total - most:,} more, which --all lists"] if most and total > most else []
    )


def model_text(model: Mapping[str, bool], only_true: bool, as_json: bool = False) -> str:
    shown = {name: value for name, value in model.items() if value or not only_true}
    if as_json:
        import json

        return json.dumps(shown)
    if only_true:
        return ", ".join(literals(shown, shown)) or "# none is true"
    return model_line(shown)


def literals(model: Mapping[str, bool], names: Iterable[str]) -> list[str]:
    negation = current_signs()[Not]
    return [spell_name(name) if model[name] else negation + spell_name(name) for name in names]


def model_line(model: Mapping[str, bool]) -> str:
    signs = current_signs()
    return signs[And].join(literals(model, model)) or signs[True]


def hypothesis_line(hypothesis: Sequence[Sentence]) -> str:
    signs = current_signs()
    return signs[And].join(map(str, hypothesis)) or f"{signs[True]}  # it follows already"


def counted(number: int, noun: str) -> str:
    if number < 10**30:
        return f"{number:,} {noun}{'' if number == 1 else 's'}"
    from cnf.text.numbers import rounded

    return f"about {rounded(number, 12)} {noun}s"
