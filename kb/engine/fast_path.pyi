from collections.abc import Callable
from typing import Any, TypeVar

from cnf.coercion.convert import SentenceLike
from cnf.encoding.flat import AssumptionSets
from cnf.sentence import Sentence
from kb.engine.engine import Engine
from kb.engine.session import Session, Warn
from kb.results.answer import Answer
from solvers.budget import Budget
from solvers.cdcl.reuse.model import Model
from solvers.method import Method

_Value = TypeVar("_Value")

def ask(
    session: Session,
    query: SentenceLike,
    solver: str,
    seed: int,
    options: dict[str, Any],
    timeout: float | None,
) -> Answer: ...
def ask_by(
    session: Session, query: SentenceLike, method: Method, timeout: float | None
) -> Answer: ...
def consult(
    session: Session, question: Callable[..., _Value], budget: Budget, arguments: tuple[Any, ...]
) -> _Value: ...
def entails(
    engine: Engine, budget: Budget, query: Sentence, method: Method, warn: Warn | None = None
) -> Answer: ...
def is_consistent(engine: Engine, budget: Budget, method: Method) -> bool: ...
def find_model(
    engine: Engine, budget: Budget, assumption_sets: AssumptionSets, method: Method
) -> Model | None: ...
