"""Which symbols matter most to a query: its own, then those that share a sentence with them."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter

from cnf.sentence import Sentence, Symbol, postorder
from kb.engine.engine import Engine
from solvers.budget import Budget

SYMBOLS_SHOWN = 12
_INDEXED_BETWEEN_CHECKS = 5000


def relevant_symbols(engine: Engine, budget: Budget, query: Sentence) -> list[str]:
    """The first symbols of query and knowledge base, nearest first, as far as time allows."""
    # Out of the memo while it grows, so that an interrupt cannot leave it half changed.
    index: _Index = engine.memo.pop(_Index, None) or _Index(engine)
    index.grow(budget)
    engine.memo[_Index] = index
    chosen: dict[str, None] = {}
    for node in postorder(query):
        if type(node) is Symbol:
            chosen[node.name] = None
        if len(chosen) == SYMBOLS_SHOWN:
            break
    frontier = deque(chosen)
    while frontier and len(chosen) < SYMBOLS_SHOWN:
        for held in index.sentences.get(engine.variables.get(frontier.popleft(), 0), ()):
            for name in filter(None, map(engine.circuit.name_of, sorted(held[:SYMBOLS_SHOWN]))):
                if name not in chosen:
                    chosen[name] = None
                    frontier.append(name)
    chosen.update(dict.fromkeys(islice(engine.circuit.variables, SYMBOLS_SHOWN)))
    return list(islice(chosen, SYMBOLS_SHOWN))


class _Index:
    """For each variable, the variables of its shortest sentences, which tie it most closely."""

    def __init__(self, engine: Engine) -> None:
        self.sentences: dict[int, tuple[tuple[int, ...], ...]] = {}
        self._steps = self._build(map(itemgetter(1), engine.all_blocks()))

    def grow(self, budget: Budget) -> None:
        for _ in self._steps:
            if not budget.remaining:
                return

    def _build(self, all_held: Iterable[tuple[int, ...]]) -> Iterator[None]:
        by_length: defaultdict[int, list[tuple[int, ...]]] = defaultdict(list)
        for step, held in enumerate(all_held, 1):
            by_length[len(held)].append(held)
            if not step % _INDEXED_BETWEEN_CHECKS:
                yield
        sentences, step = self.sentences, 0
        for held in chain.from_iterable(by_length[length] for length in sorted(by_length)):
            for variable in held:
                earlier = sentences.get(variable, ())
                if len(earlier) < SYMBOLS_SHOWN:
                    sentences[variable] = (*earlier, held)
                if not (step := step + 1) % _INDEXED_BETWEEN_CHECKS:
                    yield
