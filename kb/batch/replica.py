"""A knowledge base that only answers, made from clauses. No sentence is parsed or encoded again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cnf.circuit import Circuit
from cnf.sentence import FALSE, Sentence
from kb.engine import Block, Engine
from kb.session import Session
from kb.shortcut import Shortcut
from kb.snapshot import Snapshot
from kb.store import Store
from solvers.garbage import without_collections
from solvers.incremental import DEFAULT_METHOD


class Blueprint(NamedTuple):
    clauses: bytes
    variables: Mapping[str, int]
    num_vars: int
    held: Sequence[tuple[int, ...]]  # which variables share a sentence; only `relevance` asks

    @classmethod
    def of(cls, snapshot: Snapshot, with_relevance: bool) -> Blueprint:
        clauses = b"".join([*snapshot.blocks, snapshot.definitions])
        held = snapshot.held if with_relevance else ()
        return cls(clauses, snapshot.variables, snapshot.num_vars, held)


class Replica(Session):
    """It numbers the symbols as the original does, and leaves the warnings to it."""

    def __init__(self, blueprint: Blueprint) -> None:
        super().__init__(Store())
        self.may_need_warning = False
        self.variables = blueprint.variables
        self._blueprint = blueprint

    def shortcut(self) -> Shortcut | None:
        """None when the knowledge base is inconsistent."""
        engine = self._engine
        if engine and engine.is_whole and engine.shortcut:
            return engine.shortcut
        self.ask(FALSE, DEFAULT_METHOD, None, 0)
        return self.engine().shortcut

    def warn_of_unknown_symbols(
        self, query: Sentence, known: Mapping[str, int], depth: int
    ) -> None:
        self.may_need_warning = True

    @without_collections()
    def _new_engine(self) -> Engine:
        (clauses, variables, num_vars, held), engine = self._blueprint, Engine({}, ())
        engine.circuit = Circuit.fixed(variables, num_vars)
        engine.blocks = dict(enumerate([Block(clauses, ()), *(Block(b"", each) for each in held)]))
        return engine
