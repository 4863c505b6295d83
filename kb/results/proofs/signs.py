"""Sentences as a logic textbook writes them: every bracket but the outermost pair is shown."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from cnf.sentence import And, Iff, Implies, Not, Or, Sentence, Xor
from cnf.text.names import QUOTED, quote, spell_name
from cnf.text.printer import PLAIN, TEXTBOOK, Signs, format_sentence
from cnf.text.printing_style import current_notation

# As a proof file has them, and as a book prints them.
TYPED: Signs = {**PLAIN, Iff: " <-> ", Implies: " -> ", Or: " v ", False: "⊥"}
PRINTED = TEXTBOOK
# The signs of a proof file and of a drawn tree. No name without quotes has one.
_IN_ASCII = {"⊥": "_|_", "\N{MULTIPLICATION SIGN}": "x", "○": "o", "─": "-", "│": "|"}
_IN_ASCII |= dict.fromkeys("┌┐└┬┴├┤┼", "+")
BEYOND_ASCII = "".join(_IN_ASCII)
_IN_RULES = {"<->": Iff, "->": Implies, "v": Or, "xor": Xor, "&": And, "~": Not}


def _spell(name: str) -> str:
    return quote(name) if name == "v" else spell_name(name)


def _for_text() -> Signs:
    return PRINTED if current_notation() == "textbook" else TYPED


def written(
    sentence: Sentence, signs: Signs | None = None, spell: Callable[[str], str] = _spell
) -> str:
    return format_sentence(sentence, spell, signs or _for_text(), all_brackets=True)


def rule_name(rule: str, signs: Signs | None = None, around: str = "{}") -> str:
    """The rule with its connectives in these signs, each put in `around`."""
    name, signs = "", signs or _for_text()
    while typed := next((each for each in _IN_RULES if rule.startswith(each)), None):
        name += around.replace("{}", signs[_IN_RULES[typed]].strip())
        rule = rule.removeprefix(typed)
    return name + rule


def sequent(premises: Sequence[str], turnstile: str, conclusion: str) -> str:
    return f"{', '.join(premises)} {turnstile} {conclusion}".lstrip()


def with_ascii_signs(text: str) -> str:
    """For a stream that lacks `BEYOND_ASCII`. There, an escaped ⊥ would read back as a symbol."""
    return re.sub(
        f"{QUOTED}|[{BEYOND_ASCII}]", lambda found: _IN_ASCII.get(found[0], found[0]), text
    )
