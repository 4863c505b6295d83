"""Knowledge bases, and the questions that can be put to them.

The names are imported at their first use, so that the command is ready for Ctrl-C before then.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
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
    from cnf.parsing.parser import parse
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

_HOMES = ("cnf", "cnf.entry", "cnf.errors", "kb.knowledge_base")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for home in map(import_module, _HOMES if name in __all__ else ()):
            if hasattr(home, name):
                return globals().setdefault(name, getattr(home, name))
        raise AttributeError(f"module 'kb' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
