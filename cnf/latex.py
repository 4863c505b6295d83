"""Sentences as LaTeX mathematics, in the part of it that both pdfLaTeX and MathJax know."""

from __future__ import annotations

import re
import unicodedata

from cnf.errors import printable
from cnf.printer import Signs, format_sentence
from cnf.sentence import And, Cardinality, Iff, Implies, Not, Or, Sentence, Xor

LARGEST_TYPESET = 2000  # nodes

_SIGNS: Signs = {
    Iff: r" \Leftrightarrow ",
    Implies: r" \Rightarrow ",
    Or: r" \lor ",
    Xor: r" \oplus ",
    And: r" \land ",
    Not: r"\neg ",
    True: r"\top",
    False: r"\bot",
    "*": r" \cdot ",
    Cardinality: r"\mathrm{{}}(",
}
_ESCAPES = {
    **{char: f"\\{char}" for char in "_#$%&{} "},
    **{"\\": r"\backslash{}", "~": r"{\sim}", "^": r"\hat{\ }", "-": r"\mbox{-}"},
    **{char: rf"\mbox{{{char}}}" for char in "'\"`"},
}
# LaTeX has no command for the letters that look Latin.
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"


def format_latex(sentence: Sentence) -> str:
    return format_sentence(sentence, latex_name, _SIGNS)


def latex_name(name: str) -> str:
    """An index becomes a subscript."""
    if parts := re.fullmatch(r"(\w+)\[([\w,]+)\]", name):
        return f"{_word(parts[1])}_{{{_letters(parts[2])}}}"
    return _word(name)


def _word(text: str) -> str:
    is_letter = len(text) == 1 and text.isalpha()
    return _letters(text) if is_letter else rf"\mathit{{{_letters(text)}}}"


def _letters(text: str) -> str:
    return "".join(map(_letter, printable(text)))


def _letter(char: str) -> str:
    if char in _GREEK:
        word = unicodedata.name(char).split()[-1].replace("LAMDA", "LAMBDA")
        return f"{{\\{word.title() if char.isupper() else word.lower()}}}"
    if char.isascii():
        return _ESCAPES.get(char, char if char.isalnum() or char in ",.()" else f"{{{char}}}")
    return rf"\mbox{{{char}}}"
