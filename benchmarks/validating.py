"""1,000 whole orders, beside a PySAT script that turns the same choices into assumptions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from io import StringIO
from pathlib import Path
from random import Random
from typing import Any

from pysat.solvers import Solver

from benchmarks.harness import Scorecard, argument_parser, fastest, timed
from benchmarks.inputs import feature_model_file
from cnf.formats.table import load_formula
from kb import KnowledgeBase

_ORDERS = 1000
_MODELS = ["knowledge/automotive01.dimacs", "feature-models/uvl/financial_2018_03.uvl"]
_PEERS = ["minisat22", "cadical153"]


def main() -> None:
    corpus, score = argument_parser(__doc__).parse_args().corpus, Scorecard()
    for path in [corpus / name for name in _MODELS] if corpus else [feature_model_file(2000)]:
        _measure(path, score)
    score.finish()


def _measure(path: Path, score: Scorecard) -> None:
    kb, random = KnowledgeBase.load(path), Random(0)
    formula = load_formula(StringIO(kb.to_dimacs()))
    number = {name: variable for variable, name in formula.names.items()}
    peers = [Solver(name=name, bootstrap_with=list(formula)) for name in _PEERS]

    def of_mapping(order: dict[str, bool]) -> list[int]:
        return [number[name] if value else -number[name] for name, value in order.items()]

    def of_names(order: list[str]) -> list[int]:
        chosen = set(order)
        return [variable if name in chosen else -variable for name, variable in number.items()]

    def assuming(orders: list[Any]) -> Iterable[object]:
        for order in orders:
            with kb.assuming(order):
                yield not kb.ask("false")

    def compare(
        what: str, ours: Callable[..., Iterable[object]], orders: list[Any], convert: Any
    ) -> None:
        def script(peer: Any) -> Callable[[], list[bool]]:
            return lambda: [peer.solve(convert(order)) for order in orders]

        assert list(map(bool, ours(orders))) == script(peers[0])()
        mine, *theirs = fastest(lambda: list(ours(orders)), *map(script, peers))
        title = f"{path.stem}, {what}: {mine:.3f} s / PySAT {min(theirs):.3f} s"
        score.at_most(title, mine / min(theirs), 1)

    valid = [dict(model) for model in kb.sample(_ORDERS)]
    changed = [
        order | {name: not order[name] for name in random.sample(list(number), 3)}
        for order in valid
    ]
    for kind, orders in [("valid", valid), ("invalid", changed)]:
        names = [[name for name, value in order.items() if value] for order in orders]
        compare(f"{kind}, mappings", kb.validate_many, orders, of_mapping)
        compare(f"{kind}, complete", lambda given: kb.validate_many(given, True), names, of_names)
        compare(f"{kind}, assuming and ask", assuming, orders, of_mapping)
    seconds, texts = timed(lambda: list(map(str, kb.validate_many(changed[:100]))))
    print(f"{path.stem}, all the reasons: {1000 * seconds / len(texts):.1f} ms for each order")


if __name__ == "__main__":
    main()
