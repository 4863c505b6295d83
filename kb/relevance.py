"""Which symbols matter most to a query: its own, then those that share a sentence with them."""

from __future__ import annotations

from collections import deque
from itertools import islice

from cnf.sentence import Sentence
from kb.engine import Engine

SYMBOLS_SHOWN = 12


def relevant_symbols(engine: Engine, query: Sentence, limit: int) -> list[str]:
    """The first `limit` symbols of query and knowledge base, nearest first."""
    if "sentences by variable" not in engine.memo:
        engine.memo["sentences by variable"] = _sentences_by_variable(engine)
    sentences = engine.memo["sentences by variable"]
    chosen = dict.fromkeys(query.symbols)
    frontier = deque(chosen)
    while frontier and len(chosen) < limit:
        variable = engine.variables.get(frontier.popleft(), 0)
        for held in sentences.get(variable, [])[:limit]:
            for name in filter(None, map(engine.circuit.name_of, sorted(held[:limit]))):
                if name not in chosen:
                    chosen[name] = None
                    frontier.append(name)
    chosen.update(dict.fromkeys(islice(engine.variables, limit)))
    return list(islice(chosen, limit))


def _sentences_by_variable(engine: Engine) -> dict[int, list[tuple[int, ...]]]:
    """Short sentences come first, because they tie their symbols most closely."""
    sentences: dict[int, list[tuple[int, ...]]] = {}
    for held in sorted((block.held for block in engine.blocks.values()), key=len):
        for variable in held:
            sentences.setdefault(variable, []).append(held)
    return sentences
