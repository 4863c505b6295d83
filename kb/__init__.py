"""Knowledge bases, and the questions that can be put to them."""

from cnf.entry import Entry
from cnf.errors import (
    EntailError,
    EntailWarning,
    InconsistentError,
    LimitError,
    NotToldError,
    ParseError,
    UndecidedError,
    WorkerError,
)
from cnf.parser import parse
from kb.answer import Answer, Truth
from kb.explain.explanation import Explanation
from kb.knowledge_base import KnowledgeBase, ask

__all__ = [
    "Answer",
    "EntailError",
    "EntailWarning",
    "Entry",
    "Explanation",
    "InconsistentError",
    "KnowledgeBase",
    "LimitError",
    "NotToldError",
    "ParseError",
    "Truth",
    "UndecidedError",
    "WorkerError",
    "ask",
    "parse",
]
