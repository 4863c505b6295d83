"""Sentences as LaTeX mathematics that needs no package.

Latin and Greek names come out in ASCII, which pdfLaTeX compiles. MathJax lacks LaTeX's commands
for accents in text, but reads any character, so it gets accented Latin letters as they are.
"""

from __future__ import annotations

import re
import unicodedata
from functools import partial
from itertools import groupby

from cnf.errors import printable
from cnf.sentence import And, Cardinality, Iff, Implies, Not, Or, Sentence, Xor
from cnf.text.printer import Signs, format_sentence
from cnf.text.printing_style import current_notation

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
_TEXTBOOK_SIGNS: Signs = {**_SIGNS, Iff: r" \leftrightarrow ", Implies: r" \rightarrow "}


def _commands(chars: str, names: str) -> dict[str, str]:
    return {char: f"\\{name}" for char, name in zip(chars, names.split(), strict=True)}


_MATH_COMMANDS = {
    **_commands("αβγδεζηθικλ", "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda"),
    **_commands("μνξπρστυφχψω", "mu nu xi pi rho sigma tau upsilon phi chi psi omega"),
    **_commands("ΓΔΘΛΞΠΣΥΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"),
    **_commands("ςϑϱϖℓ∞", "varsigma vartheta varrho varpi ell infty"),
    **_commands("≤≥≠≈±×·∈", "leq geq neq approx pm times cdot in"),
    **_commands("¬∧∨→←↔⇒⇔", "neg land lor to gets leftrightarrow Rightarrow Leftrightarrow"),
}
_PRIMES = {"'": 1, "\N{RIGHT SINGLE QUOTATION MARK}": 1, "\u02b9": 1, "\u02bc": 1}
_PRIMES |= {"\N{PRIME}": 1, "\u02ba": 2, "″": 2, "‴": 3, "⁗": 4}
_MATH = {
    **{char: f"{{{command}}}" for char, command in _MATH_COMMANDS.items()},
    # LaTeX has no command for the Greek letters that look Latin.
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{char: f"\\{char}" for char in "_#$%&{} "},
    **{"\\": r"\backslash{}", "~": r"{\sim}", "^": r"\hat{\ }", "-": r"\mbox{-}"},
    **{char: rf"\mbox{{{char}}}" for char in "'\"`"},
    **{"\N{MINUS SIGN}": "{-}", "\N{RIGHT SINGLE QUOTATION MARK}": r"\mbox{'}"},
}
_MATH_ACCENTS = _commands(
    "\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307\u0308\u030c\u0342\u20d7",
    "grave acute hat tilde bar bar breve dot ddot check tilde vec",
)
# The breathings of polytonic Greek.
_MATH_ACCENTS |= {"\u0313": r"\stackrel{,}", "\u0314": r"\stackrel{\mathrm{c}}"}
_TEXT_ACCENTS = _commands(
    "\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307\u0308\u030a\u030b\u030c"
    "\u0323\u0326\u0327\u0328\u0331",
    "` ' ^ ~ = = u . \" r H v d textcommabelow c k b",
)
# Vietnamese's hook and horn have no command, so a raised comma stands for each.
_RAISED = {"\u0309": r"\textcommaabove{%s}", "\u031b": r"%s\kern-.15em'"}
_TEXT_LETTERS = {
    **_commands("ßẞæÆœŒøØłŁ\u0131", "ss SS ae AE oe OE o O l L i"),
    **_commands("ðÐþÞđĐŋŊ", "dh DH th TH dj DJ ng NG"),
    **{"ħ": r"$\hbar$", "Ħ": r"\rlap{--}H", "ŧ": r"\rlap{-}t", "Ŧ": r"\rlap{--}T"},
}
_ABOVE = 230  # Unicode's combining class
# What LaTeX has only in the font encoding T1.
_IN_T1 = frozenset("ðÐþÞđĐŋŊ\u0328")


def format_latex(sentence: Sentence, for_mathjax: bool = False) -> str:
    spell, chosen = partial(latex_name, for_mathjax=for_mathjax), current_notation()
    signs = _TEXTBOOK_SIGNS if chosen == "textbook" else _SIGNS
    return format_sentence(sentence, spell, signs, all_brackets=chosen != "plain")


def latex_name(name: str, for_mathjax: bool = False) -> str:
    """An index becomes a subscript."""
    parts = re.fullmatch(r"([^\s\[\]]+)\[([\w,]+)\]", name)
    if not parts:
        return _word(printable(name), for_mathjax)
    base = _word(printable(parts[1]), for_mathjax)
    # TeX allows one subscript on a base.
    base = f"{{{base}}}" if "_{" in base else base
    return f"{base}_{{{_letters(parts[2], for_mathjax)}}}"


def _word(text: str, for_mathjax: bool) -> str:
    """Subscripts, superscripts and primes go on the run of letters before them."""
    pieces, used = [], set[str]()
    for script, group in groupby(range(len(text)), partial(_script, text)):
        run = "".join(text[index] for index in group)
        if not script:
            letters, used = _letters(run, for_mathjax), set()
            pieces.append(letters if len(run) == 1 and run.isalpha() else rf"\mathit{{{letters}}}")
            continue
        if not pieces or script in used:
            pieces.append("{}")
            used = set()
        used.add(script)
        small = (
            r"{\prime}" * _PRIMES[char]
            if char in _PRIMES
            else _letter(unicodedata.normalize("NFKC", char), for_mathjax)
            for char in run
        )
        pieces.append(f"{script}{{{''.join(small)}}}")
    return "".join(pieces)


def _script(text: str, index: int) -> str:
    """TeX's sign for a subscript or a superscript, or nothing. Before a letter, ' is no prime."""
    char = text[index]
    if char in _PRIMES:
        after = text[index + 1 : index + 2]
        is_apostrophe = char in _MATH and after.isalpha() and not _script(after, 0)
        return "" if is_apostrophe else "^"
    return {"<sub>": "_", "<super>": "^"}.get(unicodedata.decomposition(char).split(" ")[0], "")


def _letters(text: str, for_mathjax: bool) -> str:
    letters: list[str] = []
    for char in text:
        if letters and unicodedata.combining(char):
            letters[-1] += char
        else:
            letters.append(char)
    return "".join(_letter(each, for_mathjax) for each in letters)


def _letter(letter: str, for_mathjax: bool) -> str:
    """A character with its combining marks."""
    if letter in _MATH:
        return _MATH[letter]
    if len(letter) == 1 and letter.isascii():
        return letter if letter.isalnum() or letter in ",.()" else f"{{{letter}}}"
    if len(letter) == 1 and _script(letter, 0):
        return f"{{{_word(letter, for_mathjax)}}}"
    parts = unicodedata.normalize("NFKD", letter)
    base, marks = parts[0], list(parts[1:])
    if parts != letter and not any(map(unicodedata.combining, parts)):
        return _letters(parts, for_mathjax)  # a ligature, or a letter of another font
    is_latin = base in _TEXT_LETTERS or (base.isascii() and base.isalpha())
    if is_latin and not for_mathjax and {*marks} <= {*_TEXT_ACCENTS, *_RAISED}:
        return _accented(base, marks)
    if marks and {*marks} <= {*_MATH_ACCENTS} and (base in _MATH or len(letter) > 1):
        text = _letter(base, for_mathjax)
        for mark in marks:
            text = f"{_MATH_ACCENTS[mark]}{{{text}}}"
        return text
    if len(letter) > 1 and letter[0].isascii():
        return _letter(letter[0], for_mathjax) + rf"\mbox{{{letter[1:]}}}"
    return rf"\mbox{{{letter}}}"


def _accented(base: str, marks: list[str]) -> str:
    """In text, TeX puts one accent above a letter, and that must be innermost. More go in math."""
    above = [mark for mark in marks if unicodedata.combining(mark) == _ABOVE]
    text = f"\\{base}" if above and base in "ij" else _TEXT_LETTERS.get(base, base)
    for mark in [*above[:1], *(mark for mark in marks if mark not in above)]:
        text = _RAISED[mark] % text if mark in _RAISED else f"{_TEXT_ACCENTS[mark]}{{{text}}}"
    encoding = "" if _IN_T1.isdisjoint([base, *marks]) else r"\fontencoding{T1}\selectfont"
    text = rf"\textit{{{encoding}{text}}}"
    for mark in above[1:]:
        text = (
            _MATH_ACCENTS[mark] + f"{{{text}}}" if mark in _MATH_ACCENTS else rf"{text}\mbox{{'}}"
        )
    return text
