"""The kinds of result in a SARIF log. Code scanning stores their ids, so none may be renamed."""

from typing import NamedTuple


class Rule(NamedTuple):
    level: str
    title: str
    meaning: str
    advice: str


RULES = {
    "syntax-error": Rule(
        "error",
        "Syntax error",
        "The file cannot be read, so its rules were not checked.",
        "Correct the text, and check again.",
    ),
    "conflict": Rule(
        "error",
        "Conflicting rules",
        "These rules cannot all hold, so there is no model.",
        "Retract or weaken one of them.",
    ),
    "input-warning": Rule(
        "warning",
        "Ambiguous or unused input",
        "A part of the file was not used, or may not have been read as it was meant.",
        "Rewrite it as the message says.",
    ),
    "dead": Rule(
        "warning",
        "Dead symbol",
        "The symbol is true in no model, so it can never be chosen.",
        "Weaken one of the rules that exclude it, or remove the symbol.",
    ),
    "false-optional": Rule(
        "warning",
        "False-optional feature",
        "The feature is optional in the tree, but is selected whenever its parent is.",
        "Make it mandatory, or weaken one of the rules that force it.",
    ),
    "never-applies": Rule(
        "warning",
        "Rule that never applies",
        "The condition of the rule holds in no model.",
        "Correct the condition, or the rules that exclude it.",
    ),
    "redundant": Rule(
        "note",
        "Redundant rule",
        "The rule follows from the others.",
        "It can be removed. Check again before removing another, which may depend on it.",
    ),
    "core": Rule(
        "note",
        "Core symbol",
        "The symbol is true in every model.",
        "If it should be a choice, weaken one of the rules that force it.",
    ),
}
