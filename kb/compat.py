"""The module paths that released pickles name, and where their classes are now.

`pickle` imports a module by its old path, so each is made on demand by an import hook. Importing
`kb` installs the hook, which imports nothing until it is used.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType

# For each old module: the new one, and the names that have changed.
_MOVED: dict[str, tuple[str, dict[str, str]]] = {
    "kb.answer": ("kb.results.answer", {}),
    "kb.explain.explanation": ("kb.results.explanation", {"Setting": "StepContext"}),
    "kb.batch.asking": ("kb.results.answer", {}),
    # These three still exist for the algorithms, and import the class that pickles look for. The
    # hook comes last in `sys.meta_path`, so it takes over if one of them is moved.
    "kb.questions.difference": ("kb.results.difference", {}),
    "kb.questions.optimum": ("kb.results.optimum", {}),
    "kb.questions.truth_table": ("kb.results.truth_table", {}),
    "kb.store": ("kb.compat", {"Store": "StoreVersion1"}),
}


class StoreVersion1:
    """Holds the attributes of a version 1 pickle, for `kb/engine/pickling.py` to read."""


class _OldPaths:
    """Both the finder and the loader of the old modules."""

    def find_spec(self, name: str, *_: object) -> "ModuleSpec | None":
        if name not in _MOVED:
            return None
        from importlib.machinery import ModuleSpec

        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, _: object) -> None:
        return None

    def exec_module(self, module: "ModuleType") -> None:
        from importlib import import_module

        home, renamed = _MOVED[module.__name__]
        names = vars(import_module(home))
        vars(module).update({key: names[key] for key in names if not key.startswith("__")})
        vars(module).update({old: names[new] for old, new in renamed.items()})
        if module.__name__ == "kb.batch.asking":
            # A worker's answer was of this subclass, and its pickle sets one more attribute.
            body = {"__slots__": ("_text",), "__module__": module.__name__}
            vars(module)["_AnswerToText"] = type("_AnswerToText", (names["Answer"],), body)


def install() -> None:
    sys.meta_path.append(_OldPaths())
