"""`simplify`: its literals beside sympy's on small sentences, and its time on large ones.

The minimal forms are set beside sympy's SOPform and POSform.
"""

from __future__ import annotations

import warnings
from random import Random
from time import perf_counter, process_time

from sympy import POSform, SOPform, simplify_logic, symbols

from benchmarks.harness import Scorecard, argument_parser
from cnf import from_sympy, to_sympy
from cnf.errors import UnknownSymbolWarning
from cnf.rewriting.junctions import literals_in
from kb import And, Iff, Implies, KnowledgeBase, Not, Or, Sentence, Symbol, equivalent, simplify


def main() -> None:
    argument_parser(__doc__).parse_args()
    random, score = Random(0), Scorecard()
    ours, theirs = [], []
    for turn in range(150):
        width = 3 + turn % 6
        given = (
            _tree(random, width, 24)
            if turn % 2
            else _flat(random, width, Or, 3 * width, min(width, 5))
        )
        ours.append(literals_in(_checked(given)))
        theirs.append(literals_in(from_sympy(simplify_logic(to_sympy(given)))))
    score.at_most("literals / sympy's, on 3 to 8 symbols", sum(ours) / sum(theirs), 1)
    score.at_most(
        "sentences with more literals than sympy's", sum(map(int.__gt__, ours, theirs)), 0
    )
    large = {
        "a tree": _tree(random, 100, 1000),
        "300 clauses": _flat(random, 100, And, 300, 3),
        "420 clauses": _flat(random, 100, And, 420, 3),
        "200 terms": _flat(random, 100, Or, 200, 4),
    }
    for name, given in large.items():
        start = perf_counter()
        left = literals_in(_checked(given))
        print(
            f"100 symbols, {name}: {literals_in(given)} to {left} literals, "
            f"{perf_counter() - start:.1f} s"
        )
    _minimal_forms(Random(0), score)
    score.finish()


def _minimal_forms(random: Random, score: Scorecard) -> None:
    """Random functions, in which a tenth of the rows are don't-cares."""
    warnings.simplefilter("ignore", UnknownSymbolWarning)  # a function may have no don't-cares
    longer = unproved = 0
    for width in (4, 6, 8):
        names, literals, seconds = symbols(f"x:{width}"), [0, 0], [0.0, 0.0]
        for form, peer in [("dnf", SOPform), ("cnf", POSform)] * 10:
            kinds = random.choices("10x", [9, 9, 2], k=2**width)
            on, free = ([row for row, kind in enumerate(kinds) if kind == each] for each in "1x")
            given, rules = _minterms(on, width), KnowledgeBase(Not(_minterms(free, width)))
            start = process_time()
            found = rules.minimal_form(given, form)
            middle = process_time()
            theirs = peer(names, on, free)
            seconds = [seconds[0] + middle - start, seconds[1] + process_time() - middle]
            if not rules.ask(Iff(given, found.sentence)):
                raise SystemExit(f"wrong on {given}")
            count = literals_in(from_sympy(theirs))
            literals = [literals[0] + found.literals, literals[1] + count]
            longer, unproved = longer + (found.literals > count), unproved + (not found.optimal)
        print(
            f"20 minimal forms of {width} symbols: {literals[0]} literals in {seconds[0]:.2f} s; "
            f"sympy {literals[1]} in {seconds[1]:.2f} s"
        )
    score.at_most("minimal forms with more literals than sympy's", longer, 0)
    score.at_most("forms that are not proved minimal", unproved, 0)


def _minterms(rows: list[int], width: int) -> Sentence:
    """As in sympy, the first symbol is the highest bit."""
    atoms = [Symbol(f"x{number}") for number in reversed(range(width))]
    return Or(
        And(atom if row >> bit & 1 else Not(atom) for bit, atom in enumerate(atoms)) for row in rows
    )


def _checked(given: Sentence) -> Sentence:
    result = simplify(given)
    if not equivalent(
        given, result, solver="pysat:minisat22" if len(given.symbols) > 8 else "dpll"
    ):
        raise SystemExit(f"wrong on {given}")
    return result


def _literal(random: Random, number: int) -> Sentence:
    symbol = Symbol(f"x{number}")
    return random.choice([symbol, Not(symbol)])


def _flat(random: Random, width: int, kind: type[And | Or], parts: int, length: int) -> Sentence:
    inner = Or if kind is And else And
    return kind(
        inner(_literal(random, each) for each in random.sample(range(width), length))
        for _ in range(parts)
    )


def _tree(random: Random, width: int, leaves: int) -> Sentence:
    if leaves == 1:
        return _literal(random, random.randrange(width))
    left = random.randint(1, leaves - 1)
    kind = random.choice([And, And, Or, Or, Implies, Iff])
    joined: Sentence = kind(_tree(random, width, left), _tree(random, width, leaves - left))
    return joined


if __name__ == "__main__":
    main()
