"""Which symbols matter most to a query: its own, then those that share a sentence with them."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import islice

from cnf.encoding.flat import joined
from cnf.encoding.kernel import Neighbours, mentions_in
from cnf.sentence import Sentence, Symbol, postorder
from kb.engine.engine import Engine
from solvers.budget import Budget

SYMBOLS_SHOWN = 12
_BLOCKS_BETWEEN_CHECKS = 5000


def relevant_symbols(engine: Engine, budget: Budget, query: Sentence) -> list[str]:
    """The first symbols of query and knowledge base, nearest first, as far as time allows."""
    chosen: dict[str, None] = {}
    for node in postorder(query):
        if type(node) is Symbol:
            chosen[node.name] = None
        if len(chosen) == SYMBOLS_SHOWN:
            break
    frontier = deque(chosen)
    neighbours = _neighbours(engine, budget) if 0 < len(chosen) < SYMBOLS_SHOWN else None
    while neighbours and frontier and len(chosen) < SYMBOLS_SHOWN:
        for held in neighbours.of(engine.variables.get(frontier.popleft(), 0), SYMBOLS_SHOWN):
            for name in filter(None, map(engine.circuit.name_of, sorted(held))):
                if name not in chosen:
                    chosen[name] = None
                    frontier.append(name)
    chosen.update(dict.fromkeys(islice(engine.circuit.variables, SYMBOLS_SHOWN)))
    return list(islice(chosen, SYMBOLS_SHOWN))


def mentions(engine: Engine) -> Iterator[bytes]:
    blocks = engine.all_blocks()
    while some := list(islice(blocks, _BLOCKS_BETWEEN_CHECKS)):
        yield mentions_in(some)


def _neighbours(engine: Engine, budget: Budget) -> Neighbours | None:
    """None if the time runs out. The next call then goes on from there."""
    if Neighbours not in engine.memo:
        # Removed from the memo while it grows, so that Ctrl-C cannot leave it half changed.
        done, coming = engine.memo.pop(mentions, None) or (list[bytes](), mentions(engine))
        for piece in coming:
            done.append(piece)
            if len(done) > 1 and not budget.remaining:
                engine.memo[mentions] = done, coming
                return None
        engine.memo[Neighbours] = Neighbours(done[0] if len(done) == 1 else joined(done))
    neighbours: Neighbours = engine.memo[Neighbours]
    return neighbours
