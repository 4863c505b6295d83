"""A knowledge base that only answers, made from clauses. No sentence is parsed or encoded again."""

from __future__ import annotations

from cnf.circuit import Circuit
from cnf.sentence import FALSE
from kb.engine import Block, Engine
from kb.session import Session, without_collections
from kb.shortcut import Shortcut
from kb.snapshot import Snapshot
from kb.store import Store
from solvers.incremental import DEFAULT_METHOD


class Replica(Session):
    """It numbers the symbols as the original does, and leaves the warnings to it."""

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__(Store())
        self._snapshot = snapshot
        self._warnings_left = 0

    def shortcut(self) -> Shortcut | None:
        """None when the knowledge base is inconsistent."""
        engine = self._engine
        if engine and engine.is_whole and engine.shortcut:
            return engine.shortcut
        self.ask(FALSE, DEFAULT_METHOD, None, 0)
        return self.engine().shortcut

    @without_collections()
    def _new_engine(self) -> Engine:
        snapshot, engine = self._snapshot, Engine({}, ())
        engine.circuit = Circuit.fixed(snapshot.variables, snapshot.num_vars)
        blocks = [*map(Block, snapshot.blocks, snapshot.held), Block(snapshot.definitions, ())]
        engine.blocks = dict(enumerate(blocks))
        return engine
