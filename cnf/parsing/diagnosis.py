"""Says in the user's terms what is wrong at the place where the parser stopped."""

from __future__ import annotations

import re
import unicodedata
from itertools import accumulate

from cnf.errors import shorten
from cnf.parsing.ambiguities import spelled_out, split_at_commas
from cnf.parsing.phrases import phrase_advice, words_advice
from cnf.parsing.schema_words import schema_word_fault
from cnf.parsing.signs import (
    BINARY_SIGNS,
    BINARY_WORDS,
    COUNTERS,
    NEGATIONS,
    SOFT_WORDS,
    TURNSTILES,
    Fault,
    depth_change,
    masked,
)
from cnf.support.patterns import lazy_pattern
from cnf.text.names import connective_called, quote

_BINARY = rf"{BINARY_SIGNS}|(?:{BINARY_WORDS}|(?i:nand|nor))(?![\w.\[])"
_LAST_OPERATOR = (
    rf"({BINARY_SIGNS}|{TURNSTILES}|[:?]-|{NEGATIONS}|[(\[{{,;]"
    rf"|(?<![\w.])(?:{BINARY_WORDS}|(?i:not)))$"
)
_WORDS = rf"(?:{BINARY_WORDS}|{SOFT_WORDS}|(?i:not))"
_NAND = r"[↑⊼↓⊽]|(?<![\w.])(?i:nand|nor)(?![\w.\[])"
# Letters and digits with the marks that product names have, such as C++, Wi-Fi, 50% and driver's.
_ODD_NAME = r"(?:\w+(?:[-–/@'’.:]\w+)+|\d[\w.]*|\w+(?=[+%°®™]))(?:\+\+?|[%°®™]\w*)?"
_QUANTIFIER = r"[∀∃]|\\(?:forall|exists)|(?<![\w.])(?i:forall|exists|for all)\s+\w"
_SCHEMA = (
    "a quantifier ranges over a finite set, in a knowledge base or a question to one: write "
    "forall x in {ann, bob}: Mortal(x)"
)
_NEARBY = 200
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_COMMA = "a comma belongs in an index or a count: join sentences with & or |"

# What was typed at the stopping place, and the advice. The first match wins.
_NEAR_MISSES = [
    (r"\^", "^ is and to some and xor to others: write & or xor"),
    (r">>", "write => (>> groups differently in sympy)"),
    (r"<<", "write <- (<< groups differently in sympy)"),
    (r"<\s+=\s*>|<=\s+>|<\s+-\s*>", "write <=> without the space"),
    (r"[=-]\s+>", "write => without the space"),
    (r"<>", "write <-> for 'if and only if', or xor for 'differs from'"),
    (r"!=|≠", "write xor, or ~(P <=> Q)"),
    (r"<=|≤", "write <- for 'follows from', <=> for 'if and only if', or atmost(k, ...)"),
    (r">=|≥", "write => for 'implies', or atleast(k, ...)"),
    (r"=", "write <=> for 'if and only if', or => for 'implies'"),
    (r">", "write => for 'implies'"),
    (r"\+", "write | for 'or'"),
    (r"[*·⋅∙•×]|\.\s*[\w(\[~]|\\(?:cdot|times)\b", "write & for 'and'"),
    (r"[➔➜➝➞⇨↦⟼⇾▶►]", "write => for 'implies'"),
    (r"\\not\s*\\(?!v[dD]ash|models)", "negate the whole sentence, as in ~(P => Q)"),
    (r"[⊬⊭]|\\nv[dD]ash|\\not\b", "ask whether it follows: the answer says if it does not"),
    (r"\\\+", "this is Prolog's negation as failure: if you mean 'is false', write ~"),
    (r"[\"“„]", "this quote is never closed"),
    (r";", "one sentence is expected here, and ; starts another"),
    (r":-", "a rule has one :- and one head, with no comma or ; before it"),
    (r"::|:=", "write <=> for a definition"),
    (r":", "a label goes before a told sentence, as one word or in double quotes"),
    (r"\?\s*$", "leave out the question mark; in a file, a query starts with ∴"),
    (r"\?", "if ? stands for a sign that was lost in saving, save the file as UTF-8"),
    (r"%", "a comment starts with #"),
]
_PRIMED_PRODUCT = lazy_pattern(r"(?<![a-z])([A-Z])['’′]([A-Z])(?![a-z])")


def diagnose(text: str, offset: int, is_schema: bool = False) -> Fault:
    bare = masked(text)
    if not bare.strip():
        return Fault("a sentence is missing", 0)
    if not is_schema and (fault := schema_word_fault(bare, offset)):
        return fault
    if not is_schema and (quantifier := re.compile(_QUANTIFIER).search(bare, 0, offset + _NEARBY)):
        return Fault(_SCHEMA, quantifier.start())
    before, rest = bare[:offset].rstrip(), bare[offset : offset + _NEARBY].rstrip()
    last = before[-_NEARBY:]
    word = re.compile(rf"(?<![\w.])({_WORDS})\[").search(bare, max(0, offset - 8), offset + 9)
    if word and word.start() <= offset < word.end():
        return Fault(f"put a space between {word[1]} and [", word.end() - 1)
    if advice := (
        _set_advice(text, bare)
        or _call_advice(text, bare, offset)
        or _count_advice(last)
        or _weight_advice(bare, offset)
        or _sum_advice(text, bare)
        or _therefore_advice(last, rest)
        or phrase_advice(text, bare)
        or _notation_advice(text, bare[:offset], rest)
        or _index_advice(last, rest)
        or _equals_advice(text, bare, offset)
        or _name_advice(text, bare, offset)
        or _near_miss(rest)
    ):
        return Fault(advice, offset)
    if operator := re.search(_LAST_OPERATOR, last):
        if rest and rest[0] not in ")]},;" and not re.match(_BINARY, rest):
            return Fault(_bad_operand(rest), offset)
        return Fault(f"a sentence is missing after {operator[1]}", offset if rest else len(before))
    if rest:
        return Fault(_unexpected(before, rest, is_touching=len(before) == offset), offset)
    if opened := _open_brackets(bare):
        return Fault(f"the bracket at {Fault.COLUMN} is never closed", opened[-1])
    if word := re.search(rf"(?<![\w.]){SOFT_WORDS}$", last):
        return Fault(f"a sentence is missing after {word[0]}", len(before))
    if "," in before:
        return Fault(_COMMA, before.rfind(","))
    return Fault("the sentence is not finished", len(before))


def diagnose_name(spelling: str) -> Fault:
    for index, char in enumerate(spelling):
        fits_name = ("_" + char if index else char).isidentifier()
        allowed = char.isspace() or char in ".,()[]-" or fits_name
        if not allowed or not (char.isspace() or char.isprintable()):
            advice = _near_miss(char) or _stray(char)
            if unicodedata.category(char)[0] in "NS" and not _near_miss(char):
                advice += f"; a name with it goes in double quotes: {shorten(quote(spelling))}"
            return Fault(advice, index)
    return Fault(f"write this name in double quotes: {shorten(quote(spelling))}", 0)


def _set_advice(text: str, bare: str) -> str | None:
    """Books write both a clause and a list of premises as {p, q}."""
    if len(bare) > 2 * _NEARBY or not (members := _members(text[: len(bare.rstrip())])):
        return None
    clauses = [_members(each) or [each] for each in members]
    if any(map(_members, members)):
        joined = " & ".join(f"({' | '.join(each)})" if each[1:] else each[0] for each in clauses)
        return f"if this is a set of clauses, write {joined}"
    if len(members) < 2:
        return None
    grouped = [each if re.fullmatch(r"\W*\w\S*", each) else f"({each})" for each in members]
    return (
        f"this may be a clause, or a set of premises: write {' | '.join(grouped)} for the clause, "
        f"or {' & '.join(grouped)} for the premises"
    )


def _members(text: str) -> list[str] | None:
    """The items of {a, b} or [a, b], or the sets of {a, b}, {c}."""
    items = split_at_commas(re.sub(r"\\([{}])", r"\1", text.strip(" \t\n$")))
    are_sets = all(each[:1] + each[-1:] in ("{}", "[]") for each in items)
    if not are_sets or not all(_is_one_group(masked(each)) for each in items):
        return None
    members = items if len(items) > 1 else split_at_commas(items[0][1:-1])
    return members if all(members) else None


def _is_one_group(bare: str) -> bool:
    depths = accumulate(map(depth_change, bare))
    return [end for end, depth in enumerate(depths, 1) if not depth] == [len(bare)]


def _call_advice(text: str, bare: str, offset: int) -> str | None:
    """For another notation's call, whose arguments are more than a name can hold."""
    start = max(0, offset - _NEARBY)
    for call in re.compile(r"(?<![\w.])[\w.]+\(").finditer(bare, start, offset + 1):
        end = _closing(bare, call.end() - 1)
        whole = text[call.start() : end]
        is_ours = re.fullmatch(rf"(?:{BINARY_WORDS}|(?i:not))\(", call[0])
        if end > offset and not is_ours and connective_called(whole):
            ours = spelled_out(whole)
            if "".join(ours.split()).lower() != "".join(whole.split()).lower():
                return f"write {ours}"
    return None


def _closing(bare: str, opening: int) -> int:
    depth = 0
    for mark in re.compile(r"[()]").finditer(bare, opening, opening + 2 * _NEARBY):
        depth += 1 if mark[0] == "(" else -1
        if not depth:
            return mark.end()
    return 0


def _therefore_advice(last: str, rest: str) -> str | None:
    word = r"(?i:therefore|hence|thus|ergo)"
    found = re.match(rf"({word})\b", rest) or re.search(rf"\S[ ,]+({word})$", last)
    is_before_sentence = re.match(r"[\w(~¬]", rest)
    return f"write |- for '{found[1]}'" if found and last and is_before_sentence else None


def _count_advice(last: str) -> str | None:
    if re.search(rf"(?<![\w.]){COUNTERS}$", last):
        return "a count is written atmost(1, A, B); quote the word to use it as a name"
    if re.search(rf"(?<![\w.]){COUNTERS}\s*\($", last):
        return "the first argument is a whole number, as in atmost(1, A, B)"
    return None


def _weight_advice(bare: str, offset: int) -> str | None:
    near = bare[max(0, offset - 40) : offset + 40]
    if re.search(rf"{COUNTERS}\s*\(", bare[:offset]) and re.search(
        r"[*×]\s*\d|\d\s*[*×]|,\s*\d[\d.]*\s+[^\W\d]", near
    ):
        return "weights are written atmost(9, 5*A, 2.5*~B, 3*(C & D)), and are not negative"
    return None


def _sum_advice(text: str, bare: str) -> str | None:
    term = r"\s*[~¬!]?[^\W\d][\w.]*(?:\[[\w,]+\])?\s*"
    total = len(bare) <= _NEARBY and re.fullmatch(
        rf"({term}(?:\+{term})+)(<=?|≤|>=?|≥|==?)\s*(\d+)\s*", bare
    )
    if not total:
        return (
            "sums are written atmost(k, ...), atleast(k, ...) or exactly(k, ...)"
            if re.search(r"\+.*[<>=≤≥]\s*\d", bare[:_NEARBY])
            else None
        )
    word = {"<": "atmost", "≤": "atmost", ">": "atleast", "≥": "atleast"}.get(
        total[2][0], "exactly"
    )
    bound = int(total[3]) + {"<": -1, ">": 1}.get(total[2], 0)
    terms = ", ".join(each.strip() for each in text[: total.end(1)].split("+"))
    return f"write {word}({bound}, {terms})" if bound >= 0 else "write false"


def _notation_advice(text: str, before: str, rest: str) -> str | None:
    """For a notation that is read, but not in this place."""
    line = (before + rest).strip()
    if aima := re.search(r"\|\s*'(==>|<==|<=>)'\s*\|", line):
        return f"write {aima[1]} without the bars and quotes"
    if label := re.match(
        r"(?!(?:for|forall|exists) +\w+ +in +\w+ *:)(\w+(?: +\w+)+) *:(?!-)", line
    ):
        return f"a label of several words goes in double quotes: {quote(label[1])}:"
    if re.match(r"(?i:tell|ask) +[\w~(]", line):
        return "in a file, leave out tell, and write ∴ for ask"
    if re.fullmatch(r"[\w.~-]*[/\\][\w./\\-]+\.\w{1,6}", line):
        return "this looks like a file's name: open a file with KnowledgeBase.load, or load"
    if (not before.strip() and re.match(r"[-+–—·]\s", rest)) or re.match(
        r"-\s+(?:\[.\]|\S+:)", line
    ):
        return f"{line[0]} is not read as a bullet: write * or nothing"
    is_rule = re.search(r"[:?]-", before)
    if is_rule and (re.match(r"\*?->", rest) or before.rstrip().endswith("!")):
        return "Prolog's cut and if-then-else are not propositional logic: write the rule with =>"
    if is_rule and re.match(_BINARY, rest) and not re.search(_LAST_OPERATOR, before.rstrip()):
        return (
            "the body of a :- rule has only , and ; in it: write the rule with =>, or a label as "
            "in r1: ~A"
        )
    if re.match(TURNSTILES, rest) and (operator := re.search(_LAST_OPERATOR, before.rstrip())):
        return f"a sentence is missing after {operator[1]}"
    if re.match(TURNSTILES, rest) or (rest[:1] == "," and re.search(TURNSTILES, before)):
        return "a sequent stands alone, and has one conclusion, as in: P, P => Q ⊢ Q"
    if not rest and "," in before and re.search(r"\|-\S", before):
        return "put a space after |- to mean 'entails'"
    if (
        re.match(_BINARY, rest)
        and re.search(_NAND, before + " " + rest[:5])
        and not re.search(_LAST_OPERATOR, before.rstrip())
        and before.strip()
    ):
        return "books disagree on how nand and nor group: add brackets"
    if re.search(rf"(?:^|[^\w\s.)\]])\s*{BINARY_WORDS}\s*\([^(),]*$", before) and rest[:1] == ")":
        return "a sentence is missing: this connective takes two"
    return None


def _name_advice(text: str, bare: str, offset: int) -> str | None:
    """Quotes are advised only for what looks like one name, or a rule would become a symbol."""
    start = max(0, offset - _NEARBY)
    if quoted := re.compile(r"(?<!\w)['‘]([^'‘’\n]+)['’]").match(bare, offset):
        return f"a name goes in double quotes: {shorten(quote(quoted[1]))}"
    if re.match(r"['’′](?!\w)", bare[offset : offset + 2]):
        name = re.search(r"\w*$", text[start:offset])[0]  # type: ignore[index]
        return (
            f"write ~{name} for 'not {name}', or \"{name}'\" for a name"
            if name
            else "write ~ before it for 'not'"
        )
    if offset and (pair := _PRIMED_PRODUCT.match(bare, offset - 1)):
        return f"write ~{pair[1]} & {pair[2]} for a product; a name with ' goes in double quotes"
    for found in re.compile(rf"(?<![\w.]){_ODD_NAME}(?![\w(])").finditer(
        bare, start, offset + _NEARBY
    ):
        name = found[0]
        if (
            not found.start() <= offset < found.end()
            or (bare[offset].isalpha() and not name[0].isdigit())
            or "ǫ" in name
            or name in ("0", "1")
        ):
            continue
        if name[0].isdigit() and not re.search(
            rf"(?:^|[^\w\s]|\b{_WORDS}\s)\s*$", bare[start : found.start()]
        ):
            continue
        if name[-1] == "+" and re.match(
            rf"\s*(?!{_WORDS}\b)[\w(~]", bare[found.end() : found.end() + 9]
        ):
            continue
        if name[0].isdigit():
            return f"a name that starts with a digit goes in double quotes: {shorten(quote(name))}"
        if not re.fullmatch(r"\w\d*(?:[-/]\w\d*)+", name):
            return f"a name with {bare[offset]} in it goes in double quotes: {shorten(quote(name))}"
    return None


def _equals_advice(text: str, bare: str, offset: int) -> str | None:
    """SHIFT=17 is the name of a setting with its value. In P=Q, a connective is more likely."""
    left = re.search(r"(?<![\w.])[^\W\d][\w.\[\]]*$", bare[max(0, offset - _NEARBY) : offset])
    right = re.match(r"=([-+]?\w[\w.]*)", bare[offset : offset + _NEARBY])
    if not left or not right or re.fullmatch(r"[^\W\d]\d*=[^\W\d]\d*", left[0] + right[0]):
        return None
    name = shorten(quote(text[offset - len(left[0]) : offset + right.end()]))
    other = "" if re.match(r"[-+\d]", right[1]) else "; for 'if and only if', write <=>"
    return f"a name with = in it goes in double quotes: {name}{other}"


def _near_miss(rest: str) -> str | None:
    if re.match(_BINARY, rest):
        return None
    return next((advice for typed, advice in _NEAR_MISSES if re.match(typed, rest)), None)


def _bad_operand(rest: str) -> str:
    if re.match(r"[01](?![\w.])", rest):
        return f'write {"true" if rest[0] == "1" else "false"}, or "{rest[0]}" for a name'
    return _stray(rest[0])


def _unexpected(before: str, rest: str, is_touching: bool) -> str:
    if operator := re.match(_BINARY, rest):
        if not before:
            return f"a sentence is missing before {operator[0]}"
        return "arrows point both ways here: add brackets"
    if rest[0] in _CLOSING.values():
        if not (opened := _open_brackets(before)):
            return "this bracket closes nothing"
        opening = before[opened[-1]]
        wanted = _CLOSING[opening]
        return _COMMA if rest[0] == wanted else f"{opening} is closed by {wanted}, not by {rest[0]}"
    if not before.strip("$` "):
        return _bad_operand(rest)
    if rest[0] == ",":
        return _COMMA
    if is_touching and rest[0] == "[" and re.match(r"\w", before[-1]):
        return "an index is names or numbers between [ and ], as in Pit[1,2]"
    if re.match(r"\w", rest) and re.match(r"\w", before[-1]):
        return f"an operator is missing at {Fault.COLUMN}{words_advice(before[-_NEARBY:], rest)}"
    if command := re.match(r"\\(?!neg|lnot)[a-zA-Z]+", rest):
        return f"{command[0]} is not one of the LaTeX operators that are read"
    if re.match(r"[\w(\[{~¬!∼⊤⊥-]", rest):
        return f"an operator is missing at {Fault.COLUMN}"
    return _stray(rest[0])


def _index_advice(last: str, rest: str) -> str | None:
    stem = re.search(r"([^\W\d_]+)_?(\d+)(,?)$", last)
    indices = stem and re.match(r"(?:,\d+)+", stem[3] + rest)
    return f"write {stem[1]}[{stem[2]}{indices[0]}]" if stem and indices else None


def _stray(char: str) -> str:
    if char.isprintable():
        return f"{char} cannot stand here"
    return f"{unicodedata.name(char, f'U+{ord(char):04X}')} cannot stand here: delete it"


def _open_brackets(bare: str) -> list[int]:
    opened: list[int] = []
    for bracket in re.finditer(r"[(\[{)\]}]", bare):
        if bracket[0] in _CLOSING:
            opened.append(bracket.start())
        elif opened:
            opened.pop()
    return opened
