"""Knowledge bases, and the questions that can be put to them.

The names are imported at their first use, so that the command is ready for Ctrl-C before then.
"""

import os
import sys

from kb import compat

__version__ = "0.1.0"

compat.install()

TYPE_CHECKING = False
if TYPE_CHECKING:
    from cnf.coercion.convert import symbols
    from cnf.entry import Entry, Source
    from cnf.errors import (
        AmbiguityWarning,
        ArgumentError,
        ArgumentTypeError,
        EntailError,
        EntailWarning,
        FileError,
        FormatWarning,
        InconsistentError,
        LimitError,
        NotToldError,
        ParseError,
        UndecidedError,
        UnknownSymbolWarning,
        UnusedInputWarning,
        WorkerError,
    )
    from cnf.feature import Feature
    from cnf.formats.configurations import Configuration, read_configurations, write_configurations
    from cnf.formats.document import Counting
    from cnf.parsing.parser import parse
    from cnf.rewriting.rewrites import Rewrite
    from cnf.sentence import (
        FALSE,
        TRUE,
        And,
        AtLeast,
        AtMost,
        Constant,
        Exactly,
        Iff,
        Implies,
        Not,
        Or,
        Sentence,
        Symbol,
        Xor,
    )
    from cnf.text.printing_style import notation, set_notation
    from kb.configuration.configurator import Configurator
    from kb.knowledge_base import KnowledgeBase, ask
    from kb.proofs.grading import check_proof
    from kb.proofs.prove import prove
    from kb.results.answer import Answer, Assignment, Equivalence, Truth, Validity
    from kb.results.answer_report import AnswerReport
    from kb.results.check import CheckReport, Finding
    from kb.results.configuration import ChoiceOutcome
    from kb.results.count import CountReport, NoWeightError
    from kb.results.cover import Cover, Coverage
    from kb.results.difference import Difference
    from kb.results.explanation import Attempt, Explanation, Pop, Step
    from kb.results.explanation.data import DpllRun
    from kb.results.feature_tree import FeatureGroup, FeatureTree
    from kb.results.grid import Grid
    from kb.results.minimal_form import MinimalForm
    from kb.results.optimum import Optimum
    from kb.results.proofs.check import LineCheck, ProofCheck
    from kb.results.proofs.proof import Proof
    from kb.results.truth_table import TruthTable
    from kb.results.validation import Validation
    from kb.sentences import (
        equivalent,
        minimal_form,
        normal_form,
        normal_form_steps,
        satisfiable,
        simplify,
        truth_table,
        valid,
    )

__all__ = [
    "FALSE",
    "TRUE",
    "AmbiguityWarning",
    "And",
    "Answer",
    "AnswerReport",
    "ArgumentError",
    "ArgumentTypeError",
    "Assignment",
    "AtLeast",
    "AtMost",
    "Attempt",
    "CheckReport",
    "ChoiceOutcome",
    "Configuration",
    "Configurator",
    "Constant",
    "CountReport",
    "Counting",
    "Cover",
    "Coverage",
    "Difference",
    "DpllRun",
    "EntailError",
    "EntailWarning",
    "Entry",
    "Equivalence",
    "Exactly",
    "Explanation",
    "Feature",
    "FeatureGroup",
    "FeatureTree",
    "FileError",
    "Finding",
    "FormatWarning",
    "Grid",
    "Iff",
    "Implies",
    "InconsistentError",
    "KnowledgeBase",
    "LimitError",
    "LineCheck",
    "MinimalForm",
    "NoWeightError",
    "Not",
    "NotToldError",
    "Optimum",
    "Or",
    "ParseError",
    "Pop",
    "Proof",
    "ProofCheck",
    "Rewrite",
    "Sentence",
    "Source",
    "Step",
    "Symbol",
    "Truth",
    "TruthTable",
    "UndecidedError",
    "UnknownSymbolWarning",
    "UnusedInputWarning",
    "Validation",
    "Validity",
    "WorkerError",
    "Xor",
    "ask",
    "check_proof",
    "equivalent",
    "minimal_form",
    "normal_form",
    "normal_form_steps",
    "notation",
    "parse",
    "prove",
    "read_configurations",
    "satisfiable",
    "set_notation",
    "simplify",
    "symbols",
    "truth_table",
    "valid",
    "write_configurations",
]

# A name comes from the first of these modules that has it.
_HOMES = (
    "cnf",
    "cnf.entry",
    "cnf.errors",
    "cnf.text.printing_style",
    "kb.knowledge_base",
    "kb.sentences",
    "kb.results.answer",
    "kb.results.answer_report",
    "kb.results.explanation",
    "kb.results.explanation.data",
    "kb.results.check",
    "kb.results.count",
    "kb.results.cover",
    "kb.results.difference",
    "kb.results.grid",
    "kb.results.configuration",
    "kb.results.feature_tree",
    "kb.configuration.configurator",
    "kb.results.minimal_form",
    "kb.results.optimum",
    "kb.results.truth_table",
    "kb.results.validation",
    "kb.results.proofs.check",
    "kb.proofs.grading",
    "kb.results.proofs.proof",
    "kb.proofs.prove",
    "cnf.formats.configurations",
)


def _refuse_shadow(name: str) -> None:
    """Finds the module without running it, and without importlib, which is slow to import."""
    if name in sys.modules:
        found = getattr(sys.modules[name], "__file__", None)
    else:
        finders = (finder for finder in sys.meta_path if hasattr(finder, "find_spec"))
        specs = (finder.find_spec(name, None) for finder in finders)
        found = next((spec.origin for spec in specs if spec), None)
    ours = os.path.join(os.path.dirname(os.path.dirname(__file__)), name)
    if found and os.path.realpath(os.path.dirname(found)) != os.path.realpath(ours):
        raise ImportError(
            f"{found} shadows entail's package {name!r}. Rename it, or move it off Python's path.",
            name=name,
            path=found,
        )


def refuse_shadows() -> None:
    _refuse_shadow("cnf")
    _refuse_shadow("solvers")


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name in __all__:
            refuse_shadows()
        for home in map(import_module, _HOMES if name in __all__ else ()):
            if hasattr(home, name):
                return globals().setdefault(name, getattr(home, name))
        raise AttributeError(f"module 'kb' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
