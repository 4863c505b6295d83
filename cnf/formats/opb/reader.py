"""Reads OPB and WBO. Each constraint becomes an entry, and a product becomes a conjunction."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.entry import Entry, Source
from cnf.errors import LimitError, ParseError, printable, shorten, warn_about
from cnf.formats.document import Document, Objective
from cnf.formats.opb.comments import read_names, read_origin
from cnf.formats.unused import Unused
from cnf.sentence import FALSE, TRUE, And, AtLeast, AtMost, Exactly, Not, Or, Sentence, Symbol
from cnf.support.limits import MAX_COEFFICIENT_DIGITS, MAX_UNUSED_VARIABLES
from cnf.support.node import make
from cnf.support.progress import tracked
from cnf.text.names import nfc

Terms = list[tuple[Sentence, int]]

_COMMENT = re.compile(r"(?m)(^|;)[^\S\n]*\*.*")
_HEADER = re.compile(r"(?m)^[ \t]*\*[ \t]*#variable ?=.*")
_NAME = r"[^\W\d](?:[\w.]|\[[-\w,.]*\]|\([-\w,.]*\))*"
# A number takes in a fraction or an exponent, so that 1e3 is not read as 1 times the variable e3.
_TOKEN = re.compile(
    rf"[-+]?[0-9]+(?:[.,/][0-9]*|[eE][-+]?[0-9]+)*|(?:~\s*)?{_NAME}|[<>=!]+|@[^\s;]+|\S"
)
_IS_LITERAL = re.compile(rf"(?:~\s*)?{_NAME}").fullmatch
_IS_NUMBER = re.compile(r"[-+]?[0-9]").match
_NUMBERED = re.compile(r"x[1-9][0-9]{0,17}")
_RELATIONS = {">=", "<=", "=", "==", ">", "<", "!=", "≥", "≤"}
_IS_MAXIMUM = {
    **dict.fromkeys(("min", "minimize", "minimise"), False),
    **dict.fromkeys(("max", "maximize", "maximise"), True),
}


def read_document(data: bytes, file: str) -> Document:
    text = data.decode().replace("\r\n", "\n").replace("\r", "\n")
    unused = Unused(file)
    document = _Reader(text, file, read_names(text, unused), unused).document()
    document = read_origin(text, file, document, unused) or document
    document.is_pseudo_boolean = True
    unused.warn()
    return document


def constraint(terms: Terms, relation: str, bound: int) -> Sentence:
    """The sentence for `sum relation bound`. A negative term counts its negation instead."""
    if relation == "!=":
        return Not(constraint(terms, "=", bound))
    bound += {">": 1, "<": -1}.get(relation, 0) - sum(w for each, w in terms if each is TRUE)
    terms = [(each, weight) for each, weight in terms if weight and each is not TRUE]
    direction = 1 if relation[0] in ">≥" else -1 if relation[0] in "<≤" else 0
    if all(weight < 0 for _, weight in terms):
        terms, bound, direction = [(each, -weight) for each, weight in terms], -bound, -direction
    bound -= sum(weight for _, weight in terms if weight < 0)
    if bound < 0 or not terms:
        return TRUE if bound == 0 or bound * direction < 0 else FALSE
    operands = tuple(each if weight > 0 else _negation(each) for each, weight in terms)
    weights = tuple(abs(weight) for _, weight in terms)
    kind = (AtMost, Exactly, AtLeast)[direction + 1]
    if max(weights) > 1:
        return make(kind, (bound, weights, 1), operands)
    return Or(operands) if kind is AtLeast and bound == 1 else kind(bound, operands)


def _negation(sentence: Sentence) -> Sentence:
    return sentence.args[0] if type(sentence) is Not else Not(sentence)


class _Reader:
    """Takes one statement at a time: the text up to a semicolon, as a list of tokens."""

    def __init__(self, text: str, file: str, names: dict[str, str], unused: Unused) -> None:
        self._text, self._file, self._names, self._unused = text, file, names, unused
        self._literals: dict[str, Sentence] = {}  # by spelling
        self._variables: dict[str, str] = {}  # each one's symbol
        self._taken = set(names.values())
        self._entries: list[Entry] = []
        self._objective: Objective | None = None
        self._soft: Terms = []  # the negation of each soft constraint, with its cost
        self._top: tuple[int | None, Source] | None = None  # from `soft:`
        self._statement, self._first_line = "", 1
        self._tokens: list[str] = []

    def document(self) -> Document:
        for source in self._statements():
            self._read_statement(source)
        declared = self._declared(len(self._entries) + len(self._soft))
        if self._top:
            self._objective = Objective(tuple(self._soft))
            top, source = self._top
            if top is not None and top <= sum(cost for _, cost in self._soft):
                self._entries.insert(0, Entry(constraint(self._soft, "<", top), None, source))
        return Document(
            self._entries, declared=declared, has_exact_names=True, objective=self._objective
        )

    def _statements(self) -> Iterator[Source]:
        statements = _COMMENT.sub(r"\1", self._text).split(";")
        for number, statement in enumerate(tracked(statements, "reading constraints"), 1):
            self._statement, self._tokens = statement, _TOKEN.findall(statement)
            if self._tokens:
                blank = len(statement) - len(statement.lstrip())
                yield Source(self._file, self._first_line + statement.count("\n", 0, blank))
                if number == len(statements):
                    raise self._error(len(self._tokens), "expected ; (is the file cut short?)")
            self._first_line += statement.count("\n")

    def _read_statement(self, source: Source) -> None:
        tokens = self._tokens
        if tokens[1:2] == [":"]:
            self._read_objective(tokens[0].lower(), source)
        elif tokens[0] == "[":
            if self._top is None:
                raise self._error(0, "a soft constraint needs a line `soft: ;` above it")
            cost = self._integer(1)
            if cost < 0 or tokens[2:3] != ["]"]:
                raise self._error(1, "expected a cost that is not negative, as in [3]")
            self._soft.append((_negation(self._constraint(3)), cost))
        elif tokens[0][0] == "@" and tokens[0] != "@":
            self._entries.append(Entry(self._constraint(1), nfc(tokens[0][1:]), source))
        else:
            self._entries.append(Entry(self._constraint(0), None, source))

    def _read_objective(self, word: str, source: Source) -> None:
        if word != "soft" and word not in _IS_MAXIMUM:
            raise self._error(0, "expected min:, max: or soft: (a label is written @name)")
        if self._objective or self._top:
            raise self._error(0, "a file has only one of min:, max: and soft:")
        if word == "soft":
            self._top, end = (self._integer(2) if self._tokens[2:] else None, source), 3
        else:
            terms, end = self._sum(2)
            self._objective = Objective(tuple(terms), _IS_MAXIMUM[word])
        if end < len(self._tokens):
            raise self._error(end, "the objective has no relation: is the ; after it missing?")

    def _constraint(self, start: int) -> Sentence:
        terms, at = self._sum(start)
        tokens = self._tokens
        if at == len(tokens):
            raise self._error(at, "expected >=, <= or =, and a bound")
        sign = tokens[at + 1] if tokens[at + 1 : at + 2] in (["+"], ["-"]) else ""
        last = at + 1 + len(sign)
        bound = self._integer(last)
        if last + 1 < len(tokens):
            raise self._error(last + 1, "expected ; after the bound, which is one integer")
        return constraint(terms, tokens[at], -bound if sign == "-" else bound)

    def _sum(self, at: int) -> tuple[Terms, int]:
        """The terms from this token on, and the index of the relation or the end after them."""
        tokens, terms = [*self._tokens, ";"], []
        while tokens[at] != ";" and tokens[at] not in _RELATIONS:
            weight = -1 if tokens[at] == "-" else 1
            at += tokens[at] in ("+", "-")
            has_number = _IS_NUMBER(tokens[at]) is not None
            if has_number:
                weight *= self._integer(at)
                at += 1
            factors: list[Sentence] = []
            while True:
                has_star = tokens[at] == "*" and (has_number or bool(factors))
                factor = self._literal(tokens[at + has_star])
                if factor is None:
                    break
                factors.append(factor)
                at += 1 + has_star
            if not factors and (not has_number or tokens[at][0].isdigit()):
                raise self._error(at, "expected a term such as +3 x1, or >=, <= or =")
            terms.append((factors[0] if len(factors) == 1 else And(factors), weight))
        return terms, at

    def _literal(self, token: str) -> Sentence | None:
        literal = self._literals.get(token)
        if literal is None and token[0] not in "+-" and _IS_LITERAL(token):
            symbol = Symbol(self._name(token.lstrip("~").strip()))
            literal = self._literals[token] = Not(symbol) if token[0] == "~" else symbol
        return literal

    def _name(self, variable: str) -> str:
        name = self._names.get(variable)
        if name is None:
            name = nfc(variable)
            while name in self._taken:
                name += "_"
        self._variables[variable] = name
        return name

    def _integer(self, at: int) -> int:
        token = self._tokens[at] if at < len(self._tokens) else ""
        digits = token.lstrip("+-")
        if not _IS_NUMBER(token):
            raise self._error(at, "expected an integer")
        if not digits.isdigit():
            raise self._error(
                at, f"OPB has only plain integers, unlike {shorten(token)}: scale the numbers"
            )
        if len(digits) > MAX_COEFFICIENT_DIGITS:
            raise self._error(at, f"this is past the limit of {MAX_COEFFICIENT_DIGITS:,} digits")
        return int(token)

    def _declared(self, num_constraints: int) -> list[str]:
        """The symbols, in the order of their numbers. The header may add some that are not used."""
        header = found[0] if (found := _HEADER.search(self._text)) else ""
        stated = {key: int(n) for key, n in re.findall(r"#(\w+) ?=\s*([0-9]{1,18})\b", header)}
        variables, count = list(self._variables), stated.get("variable", 0)
        actual = {"variable": len(variables), "constraint": num_constraints}
        if all(map(_NUMBERED.fullmatch, variables)):
            if count > len(variables) + MAX_UNUSED_VARIABLES:
                raise LimitError(
                    f"{printable(self._file)}: the header has {count:,} variables, which is past "
                    f"the limit of {MAX_UNUSED_VARIABLES:,} that are in no constraint"
                )
            numbers = sorted({*range(1, count + 1), *(int(each[1:]) for each in variables)})
            variables, actual["variable"] = [f"x{each}" for each in numbers], len(numbers)
        for key, number in actual.items():
            if stated.get(key, number) != number:
                warn_about(
                    self._file,
                    f"the header has #{key}= {stated[key]}, but the file has {number}: "
                    "it is read as it stands",
                )
        declared = list(map(self._name, variables))
        for variable in self._names:
            if variable not in self._variables:
                self._unused.add(None, f"the name of {variable}", "there is no such variable")
        return declared

    def _error(self, at: int, message: str) -> ParseError:
        """An error at a token of the current statement, or just after its last."""
        starts = [each.start() for each in _TOKEN.finditer(self._statement)]
        offset = starts[at] if at < len(starts) else len(self._statement.rstrip())
        before = self._statement[:offset]
        line = self._first_line + before.count("\n")
        text, lead = self._text.split("\n")[line - 1], before.rpartition("\n")[2]
        start = 0 if "\n" in before else max(text.find(self._statement.partition("\n")[0]), 0)
        return ParseError(message, self._file, line, start + len(lead) + 1, text)
