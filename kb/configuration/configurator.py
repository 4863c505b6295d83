"""One user's choices over a knowledge base that many may share.

Choices are only ever assumed, for the length of one call, so no other thread or configurator sees
them. A change holds the knowledge base's lock from its first question to its last, and takes effect
in one assignment at its end. So an error or Ctrl-C leaves the configurator as it was.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from cnf.coercion.sentence_like import SentencesLike
from cnf.entry import Entry
from cnf.errors import ArgumentError, InconsistentError, shorten
from cnf.formats.reading import Readable
from cnf.formats.writing import Writable
from cnf.rewriting.junctions import negated
from cnf.sentence import And, Not, Or, Sentence, Symbol
from kb.configuration.choices import with_value
from kb.configuration.inquiry import Choices, Inquiry, without
from kb.engine.store import Store
from kb.questions.counting import cube_of
from kb.results.answer import SEE_CONFLICT, Assignment
from kb.results.configuration import ChoiceOutcome, newly_forced, outcome_between, state_json

if TYPE_CHECKING:
    from kb.knowledge_base import KnowledgeBase
    from kb.results.explanation import Explanation
    from kb.results.feature_tree import FeatureGroup
    from kb.results.optimum import Optimum

Value = TypeVar("Value")


class _Backbone(NamedTuple):
    """What some choices force, and the state of the knowledge base for which that holds."""

    store: Store
    assumed: tuple[Entry, ...]
    choices: Choices
    forced: dict[str, bool] | None  # None if there is no model


class Configurator:
    """One user's way to a configuration. `KnowledgeBase.configure` makes one.

    Every answer is for the knowledge base as it is at the call, and honours `assuming`. If the
    knowledge base changes so that the choices have no model, `consistent` is False, and what needs
    a model raises `InconsistentError` until the `conflicting` choices are taken back. A call that
    runs out of time raises `UndecidedError`, and changes nothing.

    `copy.copy` gives an independent configurator over the same knowledge base. A pickle holds a
    copy of the knowledge base.

    Args:
        kb: The knowledge base.
        choices: Sentences that are chosen already. They are not checked.
        solver: The name of a complete solver in `solvers.SOLVERS`.
        timeout: The time limit for each call in seconds, or None for no limit.
        seed: The seed of the solver's random choices.

    Raises:
        ArgumentError: The solver, the timeout or the seed cannot be used.

    Examples:
        >>> from kb import KnowledgeBase
        >>> car = KnowledgeBase("Petrol xor Electric; Towbar => Petrol").configure()
        >>> car.choose("Towbar").forced
        {'Petrol': True, 'Electric': False}
        >>> car.choose("Electric").take_back
        (parse('Towbar'),)
    """

    def __init__(
        self,
        kb: KnowledgeBase,
        choices: Sequence[Sentence] = (),
        *,
        solver: str = "cdcl",
        timeout: float | None = None,
        seed: int = 0,
    ) -> None:
        self._kb = kb
        self._settings: dict[str, Any] = {"solver": solver, "timeout": timeout, "seed": seed}
        self._history: tuple[Choices, ...] = (tuple(choices),)  # the last is the present
        self._latest: _Backbone | None = None
        self._begin()

    def choose(
        self, choice: SentencesLike, value: bool = True, *, override: bool = False
    ) -> ChoiceOutcome:
        """Make a choice, or several at once, unless no model would be left.

        Args:
            choice: A symbol's name, any sentence, a list of those, or a mapping from names to truth
                values.
            value: False chooses the opposite of each.
            override: Whether to take back the earlier choices that are in the way.

        Returns:
            What the choice forced. If it was refused, the outcome is false and gives the reason.

        Raises:
            ArgumentError: There is no such symbol, or a value is not True or False.
            ParseError: Text is not a sentence.
            InconsistentError: There was no model before the choice.

        Examples:
            >>> from kb import KnowledgeBase
            >>> car = KnowledgeBase("Petrol xor Electric").configure()
            >>> bool(car.choose("Petrol")), bool(car.choose("Electric"))
            (True, False)
            >>> car.choose("Electric", override=True).taken_back
            (parse('Petrol'),)
        """
        return self._locked(lambda inquiry: self._choose(inquiry, choice, value, override))

    def take_back(self, choice: SentencesLike) -> ChoiceOutcome:
        """Take back a choice, or several. The others stay.

        Args:
            choice: As for `choose`. A symbol's name serves whether it was chosen on or off.

        Returns:
            The symbols that are open again.

        Raises:
            ArgumentError: It is not one of the choices.
            ParseError: Text is not a sentence.

        Examples:
            >>> from kb import KnowledgeBase
            >>> car = KnowledgeBase("Towbar => Petrol").configure()
            >>> _ = car.choose("Petrol", False)
            >>> car.take_back("Petrol").released
            ('Towbar', 'Petrol')
        """

        def step(inquiry: Inquiry) -> ChoiceOutcome:
            present, gone = set(self.choices), set[Sentence]()
            for each in inquiry.read(choice, may_be_unknown=True):
                if not (matching := {each} & present or {Not(each)} & present):
                    raise ArgumentError(f"{shorten(str(each))} is not one of the choices")
                gone |= matching
            return self._move(inquiry, tuple(each for each in self.choices if each not in gone))

        return self._locked(step)

    def undo(self) -> ChoiceOutcome:
        """Reverse the latest `choose`, `take_back` or `load` that changed the choices.

        Returns:
            What that changed.

        Raises:
            ArgumentError: There is nothing to undo.

        Examples:
            >>> from kb import KnowledgeBase
            >>> car = KnowledgeBase("Towbar => Petrol").configure()
            >>> _ = car.choose("Towbar")
            >>> car.undo().taken_back
            (parse('Towbar'),)
        """

        def step(inquiry: Inquiry) -> ChoiceOutcome:
            if not self.can_undo:
                raise ArgumentError("there is nothing to undo")
            outcome = self._outcome(inquiry, self._history[-2])
            self._history = self._history[:-1]
            return outcome

        return self._locked(step)

    @property
    def can_undo(self) -> bool:
        """Whether `undo` has a change to reverse."""
        return len(self._history) > 1

    @property
    def choices(self) -> tuple[Sentence, ...]:
        """What is chosen, oldest first."""
        return self._history[-1]

    @property
    def consistent(self) -> bool:
        """Whether some model has all the choices. Only a change to the rules makes it False."""
        return self._locked(lambda inquiry: self._backbone(inquiry, self.choices) is not None)

    @property
    def conflicting(self) -> tuple[Sentence, ...]:
        """A minimal set of choices to take back so that the others have a model, or none."""

        def step(inquiry: Inquiry) -> Choices:
            self._required(inquiry, ())
            return inquiry.in_the_way((), self.choices)

        return self._locked(step)

    @property
    def forced(self) -> Assignment[bool]:
        """The value of each symbol that has only one left, the chosen symbols included."""
        return self._locked(lambda inquiry: Assignment(self._required(inquiry, self.choices)))

    @property
    def open(self) -> tuple[str, ...]:
        """The symbols that can still be either on or off."""
        return self._locked(lambda inquiry: inquiry.open(self._required(inquiry, self.choices)))

    @property
    def complete(self) -> bool:
        """Whether the choices leave exactly one model."""
        return self._locked(lambda _: self.consistent and not self.open)

    @property
    def open_groups(self) -> tuple[FeatureGroup, ...]:
        """The groups of a feature model whose parent is on, and that need one more member on."""
        return self._locked(self._open_groups)

    def consequences(self) -> dict[Sentence, Assignment[bool]]:
        """Find what each choice forces beyond the choices before it.

        Returns:
            For each choice, oldest first, the values of the other symbols that it settles.

        Raises:
            InconsistentError: The choices have no model.

        Examples:
            >>> from kb import KnowledgeBase
            >>> car = KnowledgeBase("Towbar => Petrol").configure()
            >>> _ = car.choose("Towbar")
            >>> car.consequences()
            {parse('Towbar'): {'Petrol': True}}
        """

        def step(inquiry: Inquiry) -> dict[Sentence, Assignment[bool]]:
            self._required(inquiry, self.choices)
            before, found, effective = self._required(inquiry, ()), {}, list[Sentence]()
            for choice in self.choices:
                after, cube = before, cube_of(choice)
                if cube is None or any(name not in before for name, _ in cube):
                    effective.append(choice)
                    after = self._required(inquiry, tuple(effective))
                found[choice] = newly_forced(before, after, [choice])
                before = after
            return found

        return self._locked(step)

    def why(self, query: SentencesLike) -> Explanation:
        """Explain why a symbol has its value, or why a sentence follows from the choices.

        Args:
            query: A symbol's name, or a sentence. A symbol that is forced off stands for its
                negation.

        Returns:
            The rules and choices that force it, with the steps; or else a counterexample.

        Raises:
            ArgumentError: There is no such symbol.
            ParseError: Text is not a sentence.

        Examples:
            >>> from kb import KnowledgeBase
            >>> car = KnowledgeBase("Towbar => ~Electric; Radio").configure()
            >>> _ = car.choose("Towbar")
            >>> [str(entry) for entry in car.why("Electric").premises]
            ['Towbar => ~Electric', 'Towbar']
        """

        def step(inquiry: Inquiry) -> Explanation:
            asked, forced = (
                _all_of(inquiry.read(query)),
                self._backbone(inquiry, self.choices) or {},
            )
            is_off = type(asked) is Symbol and forced.get(asked.name) is False
            return inquiry.why(self.choices, Not(asked) if is_off else asked)

        return self._locked(step)

    def count(self) -> int:
        """Count the models that have all the choices.

        The knowledge base is compiled once, for all its configurators. Only a choice that is no
        conjunction of literals needs another compilation.

        Returns:
            The exact number.

        Examples:
            >>> from kb import KnowledgeBase
            >>> KnowledgeBase("Towbar => Petrol").configure().count()
            3
        """
        with self._kb.assuming(self.choices):
            return self._kb.count(**self._settings)

    def cheapest(self, weights: Any = None, *, attribute: str | None = None) -> Optimum:
        """Find the completion of least total weight. The choices stay as they are.

        Args:
            weights: As for `KnowledgeBase.minimize`. By default each symbol weighs 1.
            attribute: The name of a numeric attribute of the features, in place of `weights`.

        Returns:
            The best model that has all the choices.

        Raises:
            ArgumentError: Both are given, or no feature has the attribute.
            InconsistentError: The choices have no model.

        Examples:
            >>> from kb import KnowledgeBase
            >>> bike = KnowledgeBase("Motor | Pedals").configure()
            >>> _ = bike.choose("~Pedals")
            >>> bike.cheapest({"Motor": 900, "Pedals": 30}).cost
            900
        """
        if attribute is not None:
            if weights is not None:
                raise ArgumentError("give weights or an attribute, not both")
            weights = self._kb.prices(attribute=attribute)
        with self._kb.assuming(self.choices):
            return self._kb.minimize(weights, **self._settings)

    def save(self, target: Writable, format: str | None = None, *, forced: bool = False) -> None:
        """Write the choices as a configuration.

        Args:
            target: A path or an open file.
            format: "csv", "json", "xml" or "config". By default the suffix says which.
            forced: Whether to write every forced value, and not only the chosen ones.

        Raises:
            ArgumentError: A choice is not a symbol's value, or the format cannot hold it.
            FileError: The file cannot be written.

        Examples:
            >>> from io import StringIO
            >>> from kb import KnowledgeBase
            >>> car, file = KnowledgeBase("Towbar => Petrol").configure(), StringIO()
            >>> _ = car.choose("Towbar")
            >>> car.save(file, "json")
            >>> '"Towbar": true' in file.getvalue()
            True
        """
        from kb.configuration.saved_choices import save_values, values_of

        values = self.forced if forced else values_of(self.choices)
        save_values(values, self._kb.symbols, target, format)

    def load(self, source: Readable, *, complete: bool = False) -> ChoiceOutcome:
        """Replace the choices by those of a file, unless they have no model.

        Args:
            source: A path or an open file, with one configuration in any of its formats.
            complete: Whether the symbols that the file leaves out are chosen off. Abstract
                features that a list of names leaves out follow from the rest.

        Returns:
            What changed. If the file's choices were refused, the outcome is false and says why.

        Raises:
            ArgumentError: The file names an unknown symbol, or has not exactly one configuration.
            FileError: The file cannot be read.
            ParseError: The content has an error.

        Examples:
            >>> from io import StringIO
            >>> from kb import KnowledgeBase
            >>> car = KnowledgeBase("Towbar => Petrol").configure()
            >>> car.load(StringIO('{"Towbar": true}')).forced
            {'Petrol': True}
        """
        from kb.configuration.saved_choices import load_values

        values = load_values(source, self._kb.symbols, self._kb.features, complete)

        def step(inquiry: Inquiry) -> ChoiceOutcome:
            wanted = tuple(inquiry.read(values))
            if self._backbone(inquiry, wanted) is not None:
                return self._move(inquiry, wanted)
            # One choice that the others rule out gives a shorter reason than all of them.
            self._required(inquiry, ())
            refused = inquiry.in_the_way((), wanted)
            reason = inquiry.why(without(wanted, refused), negated(refused[0]))
            return ChoiceOutcome(False, refused, explanation=reason, is_from_file=True)

        return self._locked(step)

    def to_json(self) -> str:
        """Give the state as JSON.

        Returns:
            An object with `choices`, `consistent`, `conflicting`, `complete`, `forced`, `open`,
            `open_groups` and `can_undo`.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("Car; Towbar => Petrol").configure().to_json())["open"]
            ['Towbar', 'Petrol']
        """

        def step(inquiry: Inquiry) -> str:
            choices, forced = self.choices, self._backbone(inquiry, self.choices)
            if forced is None:
                conflicting = inquiry.in_the_way((), choices) if inquiry.is_possible(()) else ()
                return state_json(choices, conflicting, None, (), (), self.can_undo)
            groups = self._open_groups(inquiry)
            return state_json(choices, (), forced, inquiry.open(forced), groups, self.can_undo)

        return self._locked(step)

    def __repr__(self) -> str:
        return f"<Configurator: {shorten(', '.join(map(str, self.choices))) or 'nothing chosen'}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_latest": None}

    def _begin(self) -> Inquiry:
        return Inquiry(self._kb, **self._settings)

    def _locked(self, step: Callable[[Inquiry], Value]) -> Value:
        inquiry = self._begin()
        return self._kb._session.consult(lambda *_: step(inquiry), inquiry.budget)

    def _choose(
        self, inquiry: Inquiry, choice: object, value: bool, override: bool
    ) -> ChoiceOutcome:
        earlier = self.choices
        asked = tuple(dict.fromkeys(with_value(each, value) for each in inquiry.read(choice)))
        wanted = without(asked, earlier)
        self._required(inquiry, earlier)
        if inquiry.is_possible((*earlier, *wanted)):
            return self._move(inquiry, (*earlier, *wanted))
        if not inquiry.is_possible(wanted):
            return ChoiceOutcome(False, wanted, explanation=inquiry.why((), negated(And(wanted))))
        # What is asked for again is not to be taken back, if it can stay.
        kept = asked if override and inquiry.is_possible(asked) else wanted
        in_the_way = inquiry.in_the_way(kept, without(earlier, kept))
        if override and kept is asked:
            return self._move(inquiry, (*without(earlier, in_the_way), *wanted))
        reason = inquiry.why(earlier, negated(And(wanted)))
        return ChoiceOutcome(False, wanted, take_back=in_the_way, explanation=reason)

    def _move(self, inquiry: Inquiry, choices: Choices) -> ChoiceOutcome:
        outcome = self._outcome(inquiry, choices)
        if choices != self.choices:
            self._history = (*self._history, choices)
        return outcome

    def _outcome(self, inquiry: Inquiry, choices: Choices) -> ChoiceOutcome:
        added, gone = without(choices, self.choices), without(self.choices, choices)
        before, after = self._backbone(inquiry, self.choices), self._backbone(inquiry, choices)
        if before is None or after is None:
            return ChoiceOutcome(True, added, gone)
        return outcome_between(before, after, added, gone, len(inquiry.open(after)))

    def _backbone(self, inquiry: Inquiry, choices: Choices) -> dict[str, bool] | None:
        session, latest = self._kb._session, self._latest
        store, assumed = session.store.frozen(), session.assumed.get()
        if not (
            latest
            and latest.store is store
            and latest.assumed is assumed
            and latest.choices == choices
        ):
            latest = self._latest = _Backbone(store, assumed, choices, inquiry.forced(choices))
        return latest.forced

    def _required(self, inquiry: Inquiry, choices: Choices) -> dict[str, bool]:
        forced = self._backbone(inquiry, choices)
        if forced is None:
            if choices and inquiry.is_possible(()):
                raise InconsistentError(
                    "the choices have no model: take back those in .conflicting"
                )
            raise InconsistentError(SEE_CONFLICT)
        return forced

    def _open_groups(self, inquiry: Inquiry) -> tuple[FeatureGroup, ...]:
        """The solver has the last word, since a group's sentence may have been retracted."""
        forced, kb = self._required(inquiry, self.choices), self._kb
        short = [
            group
            for group in kb.features.groups()
            if forced.get(group.parent)
            and sum(forced.get(name, False) for name in group.members) < group.fewest
        ]
        with kb.assuming(self.choices if short else ()):
            return tuple(
                group
                for group in short
                if inquiry.follows(Or(Symbol(name) for name in group.members if name not in forced))
            )


def _all_of(sentences: Sequence[Sentence]) -> Sentence:
    return sentences[0] if len(sentences) == 1 else And(sentences)
