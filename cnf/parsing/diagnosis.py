"""Says in the user's terms what is wrong at the place where the parser stopped."""

from __future__ import annotations

import re
import unicodedata

from cnf.errors import shorten
from cnf.names import QUOTED, QUOTED_OR_UNCLOSED

BINARY_SIGNS = r"<(?:=+|-+)>|==?>|--?>|<==|<--?|\|\|?|&&?|\\/|/\\|[⇔↔≡⟺⟷⇒→⊃⟹⟶⇐←⟸⟵∨⊕⊻∧]"
BINARY_WORDS = r"(?i:and|or|xor|implies|iff)"
_COUNTER = r"(?i:atmost|atleast|exactly)"
_BINARY = re.compile(rf"{BINARY_SIGNS}|{BINARY_WORDS}(?![\w.\[])")
_LAST_OPERATOR = re.compile(rf"({BINARY_SIGNS}|[~¬!∼(,-]|(?<![\w.])(?:{BINARY_WORDS}|(?i:not)))$")
_COMMENT_OR_QUOTED = re.compile(rf"((?:#|//).*)|{QUOTED_OR_UNCLOSED}")
_QUANTIFIER = re.compile(r"[∀∃]|(?<![\w.])(?i:forall|exists|for all)\s+\w")
_COLUMN = "\0column\0"
_NEARBY = 200

# What was typed at the stopping place, and the advice. The first match wins.
_NEAR_MISSES = [
    (r"\^", "^ is and to some and xor to others: write & or xor"),
    (r">>", "write => (>> groups differently in sympy)"),
    (r"<<", "write <- (<< groups differently in sympy)"),
    (r"<\s+=\s*>|<=\s+>|<\s+-\s*>", "write <=> without the space"),
    (r"[=-]\s+>", "write => without the space"),
    (r"!=|<>|≠", "write xor, or ~(P <=> Q)"),
    (r"<=|≤", "write <- for 'follows from', <=> for 'if and only if', or atmost(k, ...)"),
    (r">=|≥", "write => for 'implies', or atleast(k, ...)"),
    (r"=", "write <=> for 'if and only if', or => for 'implies'"),
    (r">", "write => for 'implies'"),
    (r"\+", "write | for 'or'"),
    (r"[*·]", "write & for 'and'"),
    (r"[⊨⊢]", "tell the premises, then ask the conclusion"),
    (r"[\"“„]", "this quote is never closed"),
    (r"['‘’`]", 'a name with odd characters goes in double quotes: "..."'),
    (r"[{}]", "group with round brackets"),
    (r";", "one sentence is expected here, and ; starts another"),
    (r":", "a label goes before a told sentence, as one word or in double quotes"),
    (r"\?", "leave out the question mark"),
]


class Fault(Exception):  # noqa: N818
    """A message and an offset into a statement. It becomes a ParseError once located."""

    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message, offset)
        self.message = message
        self.offset = offset

    def describe(self, column: int) -> str:
        return self.message.replace(_COLUMN, f"column {column}")


def diagnose(text: str, offset: int) -> Fault:
    masked = _COMMENT_OR_QUOTED.sub(_mask, text)
    if not masked.strip():
        return Fault("a sentence is missing", 0)
    if quantifier := _QUANTIFIER.search(masked, 0, offset + _NEARBY):
        return Fault("quantifiers are not propositional logic", quantifier.start())
    before = masked[:offset].rstrip()
    rest = masked[offset : offset + _NEARBY].rstrip()
    last = before[-_NEARBY:]
    if re.search(rf"(?<![\w.]){_COUNTER}$", last):
        return Fault(
            "a count is written atmost(1, A, B); quote the word to use it as a name", offset
        )
    if re.search(rf"(?<![\w.]){_COUNTER}\s*\($", last):
        return Fault("the first argument is a whole number, as in atmost(1, A, B)", offset)
    if advice := _sum_advice(text, masked, offset) or _near_miss(rest):
        return Fault(advice, offset)
    if operator := _LAST_OPERATOR.search(last):
        return _missing_operand(operator[1], before, rest, offset)
    if not rest:
        opened = _open_brackets(masked)
        if opened:
            return Fault(f"the bracket at {_COLUMN} is never closed", opened[-1])
        return Fault("a sentence is missing after v", len(before))
    return Fault(_unexpected(before, rest, masked[:offset]), offset)


def diagnose_name(spelling: str, offset: int) -> Fault:
    for place, char in enumerate(spelling):
        allowed = char.isspace() or char in ".,()[]-" or ("_" * bool(place) + char).isidentifier()
        if not allowed or not (char.isspace() or char.isprintable()):
            return Fault(_near_miss(char) or _stray(char), offset + place)
    return Fault(f'write this name in double quotes: "{shorten(spelling)}"', offset)


def _mask(match: re.Match[str]) -> str:
    """Blank out a comment, or reduce a quoted name to a plain one, keeping every offset."""
    if not match[1] and not re.fullmatch(QUOTED, match[0]):
        return match[0]
    return (" " if match[1] else "_") * len(match[0])


def _sum_advice(text: str, masked: str, offset: int) -> str | None:
    if not masked.startswith("+", offset) or len(masked) > _NEARBY:
        return None
    total = re.fullmatch(r"([^<>=≤≥]+)(<=|≤|>=|≥|==?)\s*(\d+)\s*", masked)
    if total is None:
        return None
    word = {"<": "atmost", "≤": "atmost", ">": "atleast", "≥": "atleast"}.get(
        total[2][0], "exactly"
    )
    terms = ", ".join(term.strip() for term in text[: total.end(1)].split("+"))
    return f"write {word}({total[3]}, {terms})"


def _near_miss(rest: str) -> str | None:
    if _BINARY.match(rest):
        return None
    return next((advice for typed, advice in _NEAR_MISSES if re.match(typed, rest)), None)


def _missing_operand(operator: str, before: str, rest: str, offset: int) -> Fault:
    if not rest:
        return Fault(f"a sentence is missing after {operator}", len(before))
    if rest[0] in ")," or _BINARY.match(rest):
        return Fault(f"a sentence is missing after {operator}", offset)
    return Fault(_bad_operand(rest), offset)


def _bad_operand(rest: str) -> str:
    if re.match(r"[01](?![\w.])", rest):
        return f'write {"true" if rest[0] == "1" else "false"}, or "{rest[0]}" for a name'
    if number := re.match(r"[0-9][\w.]*", rest):
        return f'a name that starts with a digit goes in double quotes: "{number[0]}"'
    return "group with round brackets" if rest[0] == "[" else _stray(rest[0])


def _unexpected(before: str, rest: str, untrimmed: str) -> str:
    if operator := _BINARY.match(rest):
        if not before:
            return f"a sentence is missing before {operator[0]}"
        return "arrows point both ways here: add brackets"
    if rest[0] == ")":
        return "this bracket closes nothing"
    if not before:
        return _bad_operand(rest)
    if rest[0] == ",":
        stem = re.search(r"([^\W\d]+)(\d+)$", before[-_NEARBY:])
        indices = re.match(r"(?:,\d+)+", rest)
        if stem and indices:
            return f"write {stem[1]}[{stem[2]}{indices[0]}]"
        return "a comma belongs in an index or a count: join sentences with & or |"
    touching = len(before) == len(untrimmed)
    if touching and rest[0] == "[":
        return "an index is names or numbers between [ and ], as in Pit[1,2]"
    if touching and rest[0] in "-./@$":
        return f"a name with {rest[0]} in it goes in double quotes"
    if re.match(r"\w", rest) and re.match(r"\w", before[-1]):
        return f"an operator is missing at {_COLUMN}; quote a name that has spaces"
    if re.match(r"[\w(~¬!∼⊤⊥-]", rest):
        return f"an operator is missing at {_COLUMN}"
    return _stray(rest[0])


def _stray(char: str) -> str:
    described = char if char.isprintable() else unicodedata.name(char, f"U+{ord(char):04X}")
    return f"{described} cannot stand here; a name with odd characters goes in double quotes"


def _open_brackets(masked: str) -> list[int]:
    opened: list[int] = []
    for bracket in re.finditer(r"[()]", masked):
        if bracket[0] == "(":
            opened.append(bracket.start())
        elif opened:
            opened.pop()
    return opened
