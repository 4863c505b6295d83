"""An agent's loop in the 100 by 100 cave: tell a percept, ask, and sometimes retract."""

from __future__ import annotations

from random import Random
from statistics import median
from time import perf_counter

from benchmarks.harness import Scorecard, argument_parser, timed
from benchmarks.inputs import cave_file
from cnf import Symbol
from kb import KnowledgeBase

_STEPS = 3000
_SIDE = 100


def main() -> None:
    path = cave_file(argument_parser(__doc__).parse_args().corpus, _SIDE)
    reload, _ = timed(lambda: KnowledgeBase.load(path).ask("true"))
    kb, random = KnowledgeBase.load(path), Random(0)
    world = kb.ask("false").counterexample
    assert world is not None
    loaded = [entry for entry in kb if len(entry.sentence.symbols) == 1]
    told: list[str] = []
    times: dict[str, list[float]] = {}
    for step in range(_STEPS):
        x, y = random.randint(1, _SIDE - 1), random.randint(1, _SIDE)
        breeze, chance, kind = Symbol(f"Breeze[{x},{y}]"), random.random(), "tell, ask"
        started = perf_counter()
        told.append(f"percept{step}")
        kb.tell(breeze if world[breeze.name] else ~breeze, label=told[-1])
        if chance < 0.1:
            kind = "and retract a recent percept"
            kb.retract(told.pop(-random.randint(1, min(len(told), 20))))
        elif chance < 0.12:
            kind = "and retract any percept"
            kb.retract(told.pop(random.randrange(len(told))))
        elif chance < 0.14:
            kind = "and retract a sentence of the file"
            kb.retract(loaded.pop(random.randrange(len(loaded))))
        elif chance < 0.24:
            kind = "and tell a new symbol"
            kb.tell(Symbol(f"Visited[{x},{y},{step}]"))
        if kb.ask(Symbol(f"Safe[{x + 1},{y}]")).inconsistent:
            raise SystemExit("true percepts made the knowledge base inconsistent")
        times.setdefault(kind, []).append(perf_counter() - started)
    print(f"a reload: {reload:.2f} s")
    for kind, spent in times.items():
        print(f"{kind}: median {median(spent) * 1e3:.3f} ms, worst {max(spent) * 1e3:.1f} ms")
    score = Scorecard()
    score.at_most("the worst step / a reload", max(map(max, times.values())) / reload, 0.25)
    score.finish()


if __name__ == "__main__":
    main()
