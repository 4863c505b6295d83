"""What a knowledge base says about a query."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping
from dataclasses import dataclass, field, fields
from enum import Enum
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from cnf.errors import ArgumentTypeError, UndecidedError, printable, shorten
from cnf.sentence import Sentence, Symbol
from cnf.text.names import spell_name
from cnf.text.printing_style import notation
from kb.fields import AnswerFields
from kb.results import html
from kb.results.describe import INCONSISTENT, MOST_LISTED, counted, counterexample_line
from solvers.cdcl.reuse.model import Model

if TYPE_CHECKING:
    from kb.results.grid import Grid

Value = TypeVar("Value")

NO_SYMBOLS: Mapping[str, int] = {}
SEE_CONFLICT = "the knowledge base is inconsistent: conflict() shows why"
VERDICTS = {True: "entailed", False: "not entailed", None: "unknown"}
_SHOWN_IN_REPR = 50
_SHOWN_IN_HTML = 16


class Truth(Enum):
    """What `KnowledgeBase.decide` returns. It has five values, so it cannot be used as a bool.

    Attributes:
        ENTAILED: The query is true in every model.
        CONTRADICTED: It is false in every model.
        UNDETERMINED: It is true in some models and false in others.
        INCONSISTENT: The knowledge base has no model.
        UNKNOWN: The solver could not decide.

    Examples:
        >>> from kb import KnowledgeBase
        >>> KnowledgeBase("P | Q").decide("P") is Truth.UNDETERMINED
        True
    """

    ENTAILED = "entailed"
    CONTRADICTED = "contradicted"
    UNDETERMINED = "undetermined"
    INCONSISTENT = "inconsistent"
    UNKNOWN = "unknown"

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError("a Truth has five values, not two: compare it with Truth.ENTAILED")


@dataclass(init=False, eq=False)
class Answer(AnswerFields):
    """Whether a query is entailed. Each argument is also an attribute.

    As a bool it is `entailed`, and raises `UndecidedError` when that is None.

    Args:
        query: The sentence that was asked.
        entailed: Whether it is true in every model, or None if the solver could not decide.
        counterexample: A model in which the query is false, or None.
        inconsistent: Whether the knowledge base has no model, and so entails everything. None if
            the solver could not tell.
        reason: Why `entailed` or `inconsistent` is None.

    Examples:
        >>> from kb import KnowledgeBase
        >>> answer = KnowledgeBase("P => Q").ask("Q")
        >>> answer.entailed, answer.counterexample
        (False, {'P': False, 'Q': False})
    """

    __slots__ = ()

    query: Sentence = field()
    entailed: bool | None = field()
    counterexample: Mapping[str, bool] | None = field()
    inconsistent: bool | None = field()
    reason: str | None = field()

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
        """The answer in words: "entailed", "not entailed" or "unknown"."""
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
    """What `valid` returns: an `Answer` whose `entailed` says whether the query is valid.

    Examples:
        >>> from kb import valid
        >>> valid("P").counterexample
        {'P': False}
    """

    __slots__ = ()

    @property
    def verdict(self) -> str:
        """The answer in words: "valid", "not valid" or "unknown"."""
        return super().verdict.replace("entailed", "valid")

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail valid` prints it.

        Args:
            most: Has no effect, since nothing is left out. Every result accepts it.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import valid
            >>> next(valid("P | ~P").lines())
            'valid: P | ~P'
        """
        yield self._heading()
        if self.reason:
            yield f"  {printable(self.reason)}"
        if (row := self.counterexample) is not None:
            yield f"  {counterexample_line(row, list(row))}"

    @notation("plain")
    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import valid
            >>> json.loads(valid("P | ~P").to_json())["valid"]
            True
        """
        import json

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
    """What `equivalent` returns: the `Validity` of `left <=> right`.

    Examples:
        >>> from kb import equivalent
        >>> print(equivalent("P", "~P").query)
        P <=> ~P
    """

    __slots__ = ()

    @property
    def verdict(self) -> str:
        """The answer in words: "equivalent", "not equivalent" or "unknown"."""
        return super().verdict.replace("valid", "equivalent")

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, with the value of each side in a counterexample.

        Args:
            most: Has no effect, since nothing is left out. Every result accepts it.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import equivalent
            >>> next(equivalent("P", "~P").lines())
            'not equivalent: P  and  ~P'
        """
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
    """A dict whose keys are symbols' names. A `Symbol` can be used in place of its name.

    Examples:
        >>> Assignment({"P": True})[Symbol("P")]
        True
    """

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

    def get(self, key: str | Symbol, default: Any = None) -> Any:
        """Look up a symbol that may be missing.

        Args:
            key: A name or a `Symbol`.
            default: The result if it is missing.

        Returns:
            Its value, or `default`.

        Examples:
            >>> Assignment({"P": True}).get(Symbol("Q"), False)
            False
        """
        return super().get(name_in(key), default)

    def copy(self) -> Assignment[Value]:
        """Make a shallow copy.

        Returns:
            An `Assignment` with the same items.

        Examples:
            >>> Symbol("P") in Assignment({"P": True}).copy()
            True
        """
        return Assignment(self)

    def grid(self, name: str | Symbol) -> Grid:
        """Show the symbols of one name as a table, such as a board or a roster.

        The first index is the row and the second is the column. A third is shown in the cell.

        Args:
            name: What stands before the indices, as `Queen` does in `Queen[1,2]` or `Queen(1,2)`.

        Returns:
            The table, which a notebook shows as HTML.

        Raises:
            ArgumentError: No symbol has this name and two or three indices, or some have two
                and others three.
            ArgumentTypeError: The values are not truth values.
            LimitError: The table would have more than 3,000,000 cells.

        Examples:
            >>> Assignment({"Q[1,1]": False, "Q[1,2]": True, "Q[2,1]": True}).grid("Q")
            Q  1  2
            1  .  X
            2  X  .
        """
        from kb.results.grid import grid_of  # Imported here to keep start-up short.

        return grid_of(self, name_in(name))


class NamedModel(Mapping[str, bool]):
    """A solver's model under the user's names. Values are looked up only when asked for."""

    __slots__ = ("_extra", "_model", "_variables")

    def __init__(
        self, model: Model, variables: Mapping[str, int], extra: Mapping[str, int]
    ) -> None:
        self._model = model
        self._variables = variables  # shared with other answers, and never changed
        self._extra = extra  # the query-only symbols

    def __getitem__(self, key: str | Symbol) -> bool:
        name = key if type(key) is str else name_in(key)
        return self._model.holds(self._variables.get(name) or self._extra[name])

    def __iter__(self) -> Iterator[str]:
        return chain(self._variables, self._extra)

    def __len__(self) -> int:
        return len(self._variables) + len(self._extra)

    def items(self) -> ItemsView[str, bool]:
        """Reads all values in one pass, which is much faster than a lookup for each name."""
        variables = chain(self._variables.values(), self._extra.values())
        return dict(zip(self, map(self._model.holds, variables), strict=True)).items()

    def __repr__(self) -> str:
        shown = repr({name: self[name] for name in islice(self, _SHOWN_IN_REPR)})
        hidden = len(self) - _SHOWN_IN_REPR
        return f"{shown[:-1]}, ... {hidden} more}}" if hidden > 0 else shown

    def __reduce__(self) -> tuple[Any, ...]:
        return Assignment, (list(self.items()),)
