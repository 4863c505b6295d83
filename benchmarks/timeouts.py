"""How late each question returns after its timeout, on large inputs, cold and warm."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.harness import Scorecard, argument_parser
from cnf import And, EntailWarning, Exactly, Implies, Sentence, Symbol
from kb import KnowledgeBase, UndecidedError

_TIMEOUTS = (0.01, 0.05, 0.1, 0.3, 1.0)
_Question = Callable[[KnowledgeBase, float], object]
_QUESTIONS: dict[str, _Question] = {
    "ask": lambda kb, seconds: kb.ask("x0", timeout=seconds),
    "an unknown symbol": lambda kb, seconds: kb.ask("y17", timeout=seconds),
    "why not": lambda kb, seconds: kb.why("x5", timeout=seconds),
    "why": lambda kb, seconds: kb.why("x0 => x900", timeout=seconds),
    "ask_many": lambda kb, seconds: list(kb.ask_many(["x1"], timeout=seconds)),
    "dpll": lambda kb, seconds: kb.ask("x0", "dpll", timeout=seconds),
    "conflict": lambda kb, seconds: kb.conflict(timeout=seconds),
    "repairs": lambda kb, seconds: next(kb.repairs(timeout=seconds)),
    "redundant": lambda kb, seconds: next(kb.redundant(timeout=seconds), None),
    "backbone": lambda kb, seconds: kb.backbone(timeout=seconds),
    "models": lambda kb, seconds: next(kb.models(timeout=seconds)),
    "count": lambda kb, seconds: kb.count(timeout=seconds),
    "abduce": lambda kb, seconds: next(kb.abduce("x5", timeout=seconds)),
}


def main() -> None:
    argument_parser(__doc__).parse_args()
    warnings.simplefilter("ignore", EntailWarning)
    score = Scorecard()
    wide = Exactly(1000, *(Symbol(f"x{index}") for index in range(2000)))
    for title, query in (("a wide count", wide), ("200,000 conjuncts", And(*_chain(200_000)))):
        late = _lateness(KnowledgeBase("x0"), lambda kb, t, q=query: kb.why(q, timeout=t))  # type: ignore[misc]
        score.at_most(f"{title} as the query, seconds late", late, 0.2)
    for title, kb in (
        ("a wide count", KnowledgeBase(wide)),
        ("a million rules", KnowledgeBase(_chain(10**6))),
        ("a million rules from a file", _loaded_chain(10**6)),
    ):
        score.at_most(
            f"{title}, a copy, seconds late", _lateness(kb.copy(), _QUESTIONS["ask"]), 0.2
        )
        for name, question in _QUESTIONS.items():
            score.at_most(f"{title}, {name}, seconds late", _lateness(kb, question), 0.2)
    score.finish()


def _chain(length: int) -> list[Sentence]:
    symbols = [Symbol(f"x{index}") for index in range(length + 1)]
    return list(map(Implies, symbols, symbols[1:]))


def _loaded_chain(length: int) -> KnowledgeBase:
    with TemporaryDirectory() as folder:
        path = Path(folder, "chain.kb")
        path.write_text("".join(f"x{index} => x{index + 1}\n" for index in range(length)))
        return KnowledgeBase.load(path)


def _lateness(kb: KnowledgeBase, question: _Question) -> float:
    worst = 0.0
    for seconds in _TIMEOUTS:
        started = perf_counter()
        with suppress(UndecidedError):
            question(kb, seconds)
        worst = max(worst, perf_counter() - started - seconds)
    return worst


if __name__ == "__main__":
    main()
