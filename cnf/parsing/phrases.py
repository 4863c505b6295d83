"""Advice for words side by side: a connective in English, a typo, or a name with spaces."""

from __future__ import annotations

import re

from cnf.errors import shorten
from cnf.text.names import quote
from cnf.text.suggestions import anagram, closest

_KEYWORDS = ("and", "or", "xor", "not", "implies", "iff", "nand", "nor")
# Each {} is a sentence. The first match wins.
_PHRASES = {
    "{} if and only if {}": "{0} <=> {1}",
    "{} (?:is equivalent to|equals|equiv|xnor|eqv|exactly when) {}": "{0} <=> {1}",
    "{} only (?:if|when) {}": "{0} => {1}",
    "(?:if|when|whenever) {},? then {},? else {}": "({0} => {1}) & (~{0} => {2})",
    "(?:if|when|whenever) {}(?:,? then|,) {}": "{0} => {1}",
    "{} (?:then|requires|needs|entails|imp|depends on|leads to) {}": "{0} => {1}",
    "{} (?:if|when|whenever) {}": "{1} => {0}",
    "{} (?:excludes|conflicts with|forbids) {}": "~({0} & {1})",
    "{} unless {}": "{0} | {1}",
    "neither {} nor {}": "~({0} | {1})",
    "either {} or {}": "{0} | {1}, or {0} xor {1} for just one",
    "{},? but {}": "{0} & {1}",
    "both {} and {}": "{0} & {1}",
    "{} is (?:not true|false)": "~{0}",
    "{} is true": "{0}",
    "(?:therefore|hence|thus|so|prove|show),? {}": "∴ {0}",
}
# Words that make a run of words a statement rather than a name.
_STATEMENT_WORDS = (
    r"(?i:if|then|else|only|unless|requires?|needs?|excludes?|either|neither|but|implies|equals)"
)


def phrase_advice(text: str, bare: str) -> str | None:
    if len(bare) > 400:
        return None
    for phrase, meaning in _PHRASES.items():
        pattern = phrase.replace(" ", r"\s+").replace("{}", r"(\S.*?)")
        if found := re.fullmatch(rf"\s*{pattern}\s*", bare, re.IGNORECASE):
            parts = [text[slice(*found.span(group + 1))] for group in range(len(found.groups()))]
            return "write " + meaning.format(*map(_grouped, parts))
    return None


def words_advice(before: str, rest: str) -> str:
    """What to add to "an operator is missing", where a word follows a word."""
    left = re.search(r"(?:(?<![\w.])\w+ +)*\w+$", before)
    right = re.match(r"\w+(?: +\w+)*", rest)
    if not left or not right:
        return ""
    earlier, later = _up_to_keyword(left[0].split()[::-1])[::-1], _up_to_keyword(right[0].split())
    words = earlier + later
    is_between = len(later) > 1 or re.match(r"\w+\s*[~¬!(]", rest)
    suspects = later[:1] + earlier[-1:] if is_between else earlier[-1:]
    for word in suspects:
        if close := anagram(word.lower(), _KEYWORDS) or closest(word.lower(), _KEYWORDS, 0.76):
            return f"; did you mean {close} for {word}?"
    if (
        max(map(len, words), default=0) < 3
        or "ǫ" in "".join(words)
        or any(re.fullmatch(_STATEMENT_WORDS, word) for word in words)
    ):
        return ""
    if len(words) > 2 and len(words[0]) == 1 == len(words[-1]):
        return ""
    return f"; quote a name that has spaces: {shorten(quote(' '.join(words)))}"


def _up_to_keyword(words: list[str]) -> list[str]:
    ends = [index for index, word in enumerate(words) if word.lower() in (*_KEYWORDS, "v")]
    return words[: ends[0]] if ends else words


def _grouped(part: str) -> str:
    """Bare words are one name, and anything with an operator gets brackets."""
    if re.fullmatch(r"[~¬!]?[\w.]+(?:\[[\w, ]*\])?|\"[^\"]*\"|\([^()]*\)", part):
        return part
    is_name = re.fullmatch(r"[\w ]+", part) and _up_to_keyword(part.split()) == part.split()
    return quote(part) if is_name else f"({part})"
