"""Random nested text, each with its truth table. None of it uses the code under test."""

from fractions import Fraction
from itertools import product
from typing import NamedTuple

NAMES = ["A", "b2", "P[1,2]", '"q r"', "Größe"]
ROWS = list(product([False, True], repeat=len(NAMES)))

# Each connective's spellings, precedence and truth function.
CONNECTIVES = {
    "iff": (["<=>", "<->", "↔", "iff"], 1, lambda p, q: p == q),
    "implies": (["=>", "->", "→", "implies"], 2, lambda p, q: q or not p),
    "or": (["|", "||", "∨", "or", "v"], 3, lambda p, q: p or q),
    "xor": (["xor", "⊕", "XOR"], 4, lambda p, q: p != q),
    "and": (["&", "&&", "∧", "and"], 5, lambda p, q: p and q),
    # These always get brackets, and only lark reads them.
    "if": (["<-", "←"], 0, lambda p, q: p or not q),
    "nand": (["nand", "↑"], 0, lambda p, q: not (p and q)),
    "nor": (["nor", "↓"], 0, lambda p, q: not (p or q)),
}
COUNTS = {"atmost": Fraction.__le__, "atleast": Fraction.__ge__, "exactly": Fraction.__eq__}
COMMON = ["iff", "implies", "or", "xor", "and", "not", *COUNTS]
EVERY = [*COMMON, "if", "nand", "nor", "weighted"]
# Distribution copies the operands of these, so each multiplies the size of sympy's CNF.
COPYING = {"iff", "xor", "weighted", *COUNTS}
ATOM = 6


class Text(NamedTuple):
    text: str
    values: list  # in each of ROWS
    precedence: int = ATOM


def nested_text(random, depth, kinds=EVERY, most_copying=99):
    """A sentence with connectives `depth` deep along one path, and shallow operands beside it."""
    sentence = _literal(random)
    for _ in range(depth):
        kind = random.choice([each for each in kinds if most_copying or each not in COPYING])
        most_copying -= kind in COPYING
        if kind == "not":
            sentence = _negated(random, sentence)
            continue
        other = _literal(random)
        if random.random() < 0.25:
            other = _joined(random, random.choice(["and", "or"]), other, _literal(random))
        operands = random.sample([sentence, other], 2)
        if kind in CONNECTIVES:
            sentence = _joined(random, kind, *operands)
        else:
            sentence = _count(random, kind, [*operands, _literal(random)])
    return sentence


def _literal(random):
    if random.random() < 0.04:
        value = random.random() < 0.5
        return Text(str(value).lower(), [value] * len(ROWS))
    index = random.randrange(len(NAMES))
    symbol = Text(NAMES[index], [row[index] for row in ROWS])
    return _negated(random, symbol) if random.random() < 0.3 else symbol


def _negated(random, operand):
    text = random.choice(["~", "!", "¬", "not "]) + _bracketed(random, operand, ATOM)
    return Text(text, [not value for value in operand.values])


def _joined(random, kind, left, right):
    spellings, precedence, function = CONNECTIVES[kind]
    tighter = precedence + 1 if precedence else ATOM
    # An implication groups to the right, and the others to the left.
    levels = (tighter, precedence) if kind == "implies" else (precedence or ATOM, tighter)
    first, second = _bracketed(random, left, levels[0]), _bracketed(random, right, levels[1])
    values = list(map(function, left.values, right.values))
    return Text(f"{first} {random.choice(spellings)} {second}", values, precedence)


def _count(random, kind, operands):
    weights, terms = [1] * len(operands), [each.text for each in operands]
    if kind == "weighted":
        kind, weights = random.choice(list(COUNTS)), [random.randint(1, 3) for _ in operands]
        terms = [f"{weight}*({term})" for weight, term in zip(weights, terms, strict=True)]
    bound = random.randint(0, sum(weights))
    rows = zip(*(each.values for each in operands), strict=True)
    totals = [sum(w for w, value in zip(weights, row, strict=True) if value) for row in rows]
    values = [COUNTS[kind](Fraction(total), bound) for total in totals]
    return Text(f"{kind}({bound}, {', '.join(terms)})", values)


def _bracketed(random, operand, level):
    """In brackets where the precedence needs them, and sometimes where it does not."""
    if operand.precedence < level or random.random() < 0.2:
        return random.choice(["({})", "({})", "( {} )", "(({}))"]).format(operand.text)
    return operand.text


def follows(knowledge, query):
    rows = zip(query.values, *(each.values for each in knowledge), strict=True)
    return all(conclusion or not all(premises) for conclusion, *premises in rows)
