"""Truth tables and random input. Of the code under test, these use only the node classes."""

import csv
from itertools import product
from pathlib import Path

from cnf import FALSE, TRUE, And, AtLeast, AtMost, Exactly, Iff, Implies, Not, Or, Symbol, Xor

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def cases(name):
    with open(ROOT / "tests" / "cases" / name, encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]


def holds(sentence, model):
    if isinstance(sentence, Symbol):
        return model[sentence.name]
    values = [holds(arg, model) for arg in sentence.args]
    return {
        "Constant": lambda: sentence.value,
        "Not": lambda: not values[0],
        "And": lambda: False not in values,
        "Or": lambda: True in values,
        "Xor": lambda: values.count(True) % 2 == 1,
        "Implies": lambda: values != [True, False],
        "Iff": lambda: values[0] == values[1],
        "AtMost": lambda: weight_of(sentence, values) <= sentence.bound,
        "AtLeast": lambda: weight_of(sentence, values) >= sentence.bound,
        "Exactly": lambda: weight_of(sentence, values) == sentence.bound,
    }[type(sentence).__name__]()


def weight_of(count, values):
    return sum(weight for weight, value in zip(count.weights, values, strict=True) if value)


def names_in(*sentences):
    found = set()
    for sentence in sentences:
        found |= {sentence.name} if isinstance(sentence, Symbol) else names_in(*sentence.args)
    return found


def assignments(names):
    names = sorted(names)
    return [dict(zip(names, row, strict=True)) for row in product([False, True], repeat=len(names))]


def models(sentences, names=None):
    rows = assignments(names_in(*sentences) if names is None else names)
    return [row for row in rows if all(holds(sentence, row) for sentence in sentences)]


def entails(sentences, query):
    return not models([*sentences, Not(query)])


def satisfies(model, clauses):
    true = set(model)
    return all(true.intersection(clause) for clause in clauses)


def is_satisfiable(clauses, num_vars):
    rows = product(*[(variable, -variable) for variable in range(1, num_vars + 1)])
    return any(satisfies(row, clauses) for row in rows)


def random_sentence(random, names="ABCDE", depth=3):
    if depth == 0 or random.random() < 0.15:
        if random.random() < 0.04:
            return random.choice([TRUE, FALSE])
        symbol = Symbol(random.choice(names))
        return Not(symbol) if random.random() < 0.3 else symbol
    kind = random.choice([Not, And, And, Or, Or, Implies, Iff, Xor, AtMost, AtLeast, Exactly])
    width = {Not: 1, Implies: 2, Iff: 2}.get(kind) or random.choice([2, 2, 3, 4])
    args = [random_sentence(random, names, depth - 1) for _ in range(width)]
    if kind in (AtMost, AtLeast, Exactly):
        return kind(random.randint(0, width + 1), *args)
    return kind(*args)


def random_clause_sentence(random, names, width):
    symbols = [Symbol(random.choice(names)) for _ in range(width)]
    return Or(*[random.choice([symbol, Not(symbol)]) for symbol in symbols])


def random_clauses(random, num_vars, count, widths=(3,)):
    """Literals may repeat or clash within a clause."""
    return [
        [random.choice([1, -1]) * random.randint(1, num_vars) for _ in range(random.choice(widths))]
        for _ in range(count)
    ]


def pigeonhole(holes):
    def sits(pigeon, hole):
        return pigeon * holes + hole + 1

    pigeons = range(holes + 1)
    return [[sits(pigeon, hole) for hole in range(holes)] for pigeon in pigeons] + [
        [-sits(one, hole), -sits(other, hole)]
        for hole in range(holes)
        for one in pigeons
        for other in range(one)
    ]


def hidden_pigeons(holes):
    """As `pigeonhole`, with each exclusion split in two. That leaves a solver only its search."""
    clauses, last = pigeonhole(holes), holes * (holes + 1)
    return clauses[: holes + 1] + [
        [*pair, sign * (-pair[0] % last + 1)] for pair in clauses[holes + 1 :] for sign in (1, -1)
    ]


def with_gates(random, clauses, num_vars):
    """As satisfiable as before, but with AND, XOR and equivalence gates to eliminate."""
    result = []
    for clause in clauses:
        if len(clause) < 2 or random.random() < 0.6:
            result.append(clause)
            continue
        (a, b, *rest), out, twin, parity = clause, num_vars + 1, num_vars + 2, num_vars + 3
        num_vars += 3
        result += [[-out, a, b], [out, -a], [out, -b], [out, -twin], [-out, twin], [twin, *rest]]
        result += [[-parity, a, b], [-parity, -a, -b], [parity, -a, b], [parity, a, -b]]
        result.append([-parity, out])
    return result


def as_text(clauses):
    return "\n".join(
        " | ".join(f"{'~' * (literal < 0)}x{abs(literal)}" for literal in clause)
        for clause in clauses
    )
