"""What a knowledge base says about a query."""

from __future__ import annotations

import json
from collections.abc import ItemsView, Iterator, Mapping
from dataclasses import dataclass, field, fields
from enum import Enum
from itertools import chain, islice
from typing import Any, NoReturn, TypeVar

from cnf.errors import ArgumentTypeError, UndecidedError, printable, shorten
from cnf.sentence import Sentence, Symbol
from cnf.text.names import spell_name
from kb.fields import AnswerFields
from kb.results import html
from kb.results.describe import INCONSISTENT, MOST_LISTED, counted, counterexample_line
from solvers.cdcl.reuse.model import Model

Value = TypeVar("Value")

NO_SYMBOLS: Mapping[str, int] = {}
SEE_CONFLICT = "the knowledge base is inconsistent: conflict() shows the clash"
VERDICTS = {True: "entailed", False: "not entailed", None: "unknown"}
_SHOWN_IN_REPR = 50
_SHOWN_IN_HTML = 16


class Truth(Enum):
    ENTAILED = "entailed"  # true in every model
    CONTRADICTED = "contradicted"  # false in every model
    UNDETERMINED = "undetermined"  # true in some, false in others
    INCONSISTENT = "inconsistent"  # the knowledge base has no model
    UNKNOWN = "unknown"  # the solver could not decide

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError("a Truth has five values, not two: compare it with Truth.ENTAILED")


@dataclass(init=False, eq=False)
class Answer(AnswerFields):
    """Whether a query follows. As a bool it is `entailed`, and raises when that is None."""

    __slots__ = ()

    query: Sentence = field()
    entailed: bool | None = field()
    counterexample: Mapping[str, bool] | None = field()
    inconsistent: bool | None = field()  # None when the solver could not tell
    reason: str | None = field()  # why `entailed` or `inconsistent` is None

    def __init__(
        self,
        query: Sentence,
        entailed: bool | None,
        counterexample: Mapping[str, bool] | None = None,
        inconsistent: bool | None = False,
        reason: str | None = None,
    ) -> None:
        self.query, self.entailed, self.counterexample = query, entailed, counterexample
        self.inconsistent, self.reason = inconsistent, reason

    def __getstate__(self) -> tuple[Any, dict[str, Any]]:
        own = {each.name: getattr(self, each.name) for each in fields(self)}
        return getattr(self, "__dict__", None), own

    def __bool__(self) -> bool:
        if self.entailed is None:
            raise UndecidedError(f"the answer is unknown: {self.reason}")
        return self.entailed

    @property
    def verdict(self) -> str:
        return VERDICTS[self.entailed]

    def __str__(self) -> str:
        return f"{self.verdict}: {self.query}"

    @staticmethod
    def _named(model: Model, variables: Mapping[str, int], extra: Mapping[str, int]) -> NamedModel:
        return NamedModel(model, variables, extra)

    def _repr_html_(self) -> str:
        parts = [html.paragraph(f"<b>{self.verdict}</b>: {html.sentence(self.query)}")]
        remarks = [self.reason, INCONSISTENT if self.inconsistent else None]
        parts += [html.paragraph(html.text(remark)) for remark in remarks if remark]
        if model := self.counterexample:
            names = list(dict.fromkeys([*self.query.symbols, *islice(model, _SHOWN_IN_HTML)]))
            del names[_SHOWN_IN_HTML:]
            hidden = len(model) - len(names)
            rest = f", with {counted(hidden, 'more symbol')}" if hidden > 0 else ""
            values = html.row(str(model[name]).lower() for name in names)
            header = [html.code(spell_name(name)) for name in names]
            parts += [html.paragraph(f"A counterexample{rest}:"), html.table([values], header)]
        return html.block(*parts)

    def __repr__(self) -> str:
        remark = " (the knowledge base is inconsistent)" if self.inconsistent else ""
        return f"<Answer {shorten(str(self), 200)}{remark}>"


class Validity(Answer):
    """Whether the query is true in every row."""

    __slots__ = ()

    @property
    def verdict(self) -> str:
        return super().verdict.replace("entailed", "valid")

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        yield self._heading()
        if self.reason:
            yield f"  {printable(self.reason)}"
        if (row := self.counterexample) is not None:
            yield f"  {counterexample_line(row, list(row))}"

    def to_json(self) -> str:
        evidence = {"counterexample": self.counterexample, "reason": self.reason}
        return json.dumps(self._verdict_json() | evidence)

    def _heading(self) -> str:
        return str(self)

    def _verdict_json(self) -> dict[str, object]:
        return {"sentence": str(self.query), "valid": self.entailed}

    def __repr__(self) -> str:
        row = "" if self.counterexample is None else f", as in {self.counterexample!r}"
        return f"<Answer {shorten(str(self), 200)}{row}>"


class Equivalence(Validity):
    """Whether the two sides of the query agree in every row."""

    __slots__ = ()

    @property
    def verdict(self) -> str:
        return super().verdict.replace("valid", "equivalent")

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        yield from super().lines(most)
        if (row := self.counterexample) is not None:
            for side in self.query.args:
                yield f"  there {side} is {str(side.evaluate(row)).lower()}"

    def _heading(self) -> str:
        left, right = self.query.args
        return f"{self.verdict}: {left}  and  {right}"

    def _verdict_json(self) -> dict[str, object]:
        return {"sentences": list(map(str, self.query.args)), "equivalent": self.entailed}


def undecided(query: Sentence, error: UndecidedError) -> Answer:
    return Answer(query, None, None, None, str(error))


def name_in(key: Any) -> Any:
    return key.name if isinstance(key, Symbol) else key


class Assignment(dict[Any, Value]):
    """A dict by name, in which a Symbol stands for its name."""

    __slots__ = ()

    def __missing__(self, key: object) -> Value:
        if isinstance(key, Symbol):
            return self[key.name]
        raise KeyError(key)

    def __contains__(self, key: object) -> bool:
        return super().__contains__(name_in(key))

    def __setitem__(self, key: str | Symbol, value: Value) -> None:
        super().__setitem__(name_in(key), value)

    def __reduce__(self) -> tuple[Any, ...]:
        return Assignment, (dict(self),)

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(name_in(key), default)

    def copy(self) -> Assignment[Value]:
        return Assignment(self)


class NamedModel(Mapping[str, bool]):
    """A solver's model under the user's names. Values are looked up only when asked for."""

    __slots__ = ("_extra", "_model", "_variables")

    def __init__(
        self, model: Model, variables: Mapping[str, int], extra: Mapping[str, int]
    ) -> None:
        self._model = model
        self._variables = variables  # shared with other answers, and never changed
        self._extra = extra  # symbols that only the query has

    def __getitem__(self, key: str | Symbol) -> bool:
        name = key if type(key) is str else name_in(key)
        return self._model.holds(self._variables.get(name) or self._extra[name])

    def __iter__(self) -> Iterator[str]:
        return chain(self._variables, self._extra)

    def __len__(self) -> int:
        return len(self._variables) + len(self._extra)

    def items(self) -> ItemsView[str, bool]:
        """All at once, which is much quicker than name by name."""
        variables = chain(self._variables.values(), self._extra.values())
        return dict(zip(self, map(self._model.holds, variables), strict=True)).items()

    def __repr__(self) -> str:
        shown = repr({name: self[name] for name in islice(self, _SHOWN_IN_REPR)})
        hidden = len(self) - _SHOWN_IN_REPR
        return f"{shown[:-1]}, ... {hidden} more}}" if hidden > 0 else shown

    def __reduce__(self) -> tuple[Any, ...]:
        return Assignment, (list(self.items()),)
