"""A minimal DNF or CNF, as text, JSON and HTML."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from cnf.rewriting.junctions import literals_in
from cnf.sentence import Sentence
from cnf.text.printing_style import notation
from kb.results import html
from kb.results.describe import counted
from kb.results.karnaugh import KarnaughMap


@dataclass(frozen=True)
class MinimalForm:
    """The best DNF or CNF that `minimal_form` found.

    Up to four symbols, its text, JSON and HTML have a Karnaugh map.

    Attributes:
        sentence: The form itself.
        form: "dnf" or "cnf".
        optimal: Whether it is proved that no such form over the same symbols has fewer literals,
            or as many in fewer terms.
        reason: Why it is not known to be minimal, or None.
        terms: The terms of a DNF, or the clauses of a CNF.

    Examples:
        >>> from kb import minimal_form
        >>> found = minimal_form("P <=> Q", "cnf")
        >>> found.literals, len(found.terms), found.optimal
        (4, 2, True)
    """

    sentence: Sentence
    form: str
    optimal: bool
    reason: str | None
    terms: tuple[Sentence, ...] = field(repr=False)
    _map: KarnaughMap | None = field(default=None, repr=False)

    @property
    def literals(self) -> int:
        """The number of occurrences of symbols in the form."""
        return literals_in(self.sentence)

    def lines(self) -> Iterator[str]:
        """Render it as text, as `entail simplify --to` prints it.

        Returns:
            The sentence, whether it is minimal, and the Karnaugh map if there is one.

        Examples:
            >>> from kb import minimal_form
            >>> list(minimal_form("P => Q").lines())[:2]
            ['~P | Q', 'minimal DNF: 2 literals in 2 terms']
        """
        yield str(self.sentence)
        yield self._status()
        if self._map:
            yield ""
            yield from self._map.lines()

    @notation("plain")
    def to_json(self) -> str:
        """Render it as JSON.

        Returns:
            One object on one line. In its `karnaugh_map`, a don't-care has the value null.

        Examples:
            >>> import json
            >>> from kb import minimal_form
            >>> json.loads(minimal_form("P => Q").to_json())["karnaugh_map"]["values"]
            [[True, True], [False, True]]
        """
        return json.dumps(
            {
                "sentence": str(self.sentence),
                "form": self.form,
                "optimal": self.optimal,
                "reason": self.reason,
                "literals": self.literals,
                "terms": list(map(str, self.terms)),
                "karnaugh_map": self._map.as_dict() if self._map else None,
            }
        )

    def to_html(self) -> str:
        """Render it as HTML, as a notebook shows it.

        Returns:
            One element, in which each term has a colour on the Karnaugh map.

        Examples:
            >>> from kb import minimal_form
            >>> "<table>" in minimal_form("P => Q").to_html()
            True
        """
        return html.block(
            html.paragraph(html.code(str(self.sentence))),
            html.paragraph(html.text(self._status())),
            self._map.markup() if self._map else "",
        )

    def _repr_html_(self) -> str:
        return self.to_html()

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def _status(self) -> str:
        size = counted(self.literals, "literal")
        if self.literals:
            size += f" in {counted(len(self.terms), 'term' if self.form == 'dnf' else 'clause')}"
        if self.optimal:
            return f"minimal {self.form.upper()}: {size}"
        return f"{self.form.upper()}, not proved minimal: {size}; {self.reason}"
