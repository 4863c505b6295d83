"""What `prove` returns."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from cnf.errors import UndecidedError
from cnf.sentence import Sentence, Symbol
from cnf.text.printing_style import notation
from kb.results import html
from kb.results.describe import counterexample_line
from kb.results.explanation import Explanation, explanation_json
from kb.results.proofs import typeset
from kb.results.proofs.explanation import explanation_latex
from kb.results.proofs.fitch import fitch_html, fitch_json, fitch_latex, fitch_text
from kb.results.proofs.line import ProofLine
from kb.results.proofs.signs import PRINTED, sequent, written
from kb.results.proofs.tableau import (
    Branch,
    tableau_html,
    tableau_json,
    tableau_latex,
    tableau_text,
)

_VERDICTS = {True: "valid", False: "invalid", None: "unknown"}
_PAGE_STYLE = "<style>:root{color-scheme:light dark}body{margin:2em;font-family:serif}</style>\n"
_FIRST_OPEN = "the first open branch gives the counterexample"
_WRITTEN_OUT = "xor, counts and true have no rules, so the proof has them written out"
_REFUTES = "every premise is true, and the conclusion is false"


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """A proof of an argument, or a counterexample to it. `prove` returns it.

    As a bool it is `valid`, and raises `UndecidedError` when that is None. With a Fitch proof,
    `str` gives a proof file that `check_proof` reads.

    Attributes:
        premises: The premises of the argument.
        conclusion: Its conclusion.
        valid: Whether the conclusion follows, or None if that was not decided.
        method: "fitch", "tableau", or a method of `why`.
        counterexample: Values that make the premises true and the conclusion false, or None.
        lines: The lines of the Fitch proof, each with its `number`, `sentence`, `rule`,
            `citations` and `depth`. Empty if there is none.
        tableau: The parts of the truth tree between its forks, depth first, each with its
            `depth`, `lines`, `end` and `closed_by`. Empty if there is none.
        explanation: What `why` gives, with one of its methods. Otherwise None.
        cut_short: Why there is no proof or no verdict. Otherwise None.
        written_out: Whether the Fitch proof has `xor`, counts or `true` in other connectives.

    Examples:
        >>> from kb import Proof, parse
        >>> print(Proof((), parse("P"), False, counterexample={"P": False}))
        invalid: |- P
          counterexample: ~P
    """

    premises: tuple[Sentence, ...]
    conclusion: Sentence
    valid: bool | None
    method: str = "fitch"
    counterexample: Mapping[str, bool] | None = None
    lines: tuple[ProofLine, ...] = ()
    tableau: tuple[Branch, ...] = ()
    explanation: Explanation | None = None
    cut_short: str | None = None
    written_out: bool = False

    def __bool__(self) -> bool:
        if self.valid is None:
            raise UndecidedError(f"the answer is unknown: {self.cut_short}")
        return self.valid

    def __str__(self) -> str:
        return self.to_text(numbered=False)

    def to_text(self, numbered: bool = True) -> str:
        """The result as text.

        Args:
            numbered: Whether the lines of a Fitch proof start with their numbers. `str` leaves
                them out, as Carnap needs. `check_proof` reads both forms.

        Returns:
            The Fitch proof alone if there is one. Otherwise the verdict, and then its reason.

        Examples:
            >>> from kb import Proof, parse
            >>> Proof((), parse("P"), False).to_text()
            'invalid: |- P'
        """
        if self.lines:
            comment = f"# {_WRITTEN_OUT}\n" if self.written_out else ""
            return comment + fitch_text(self.lines, numbered)
        lines = [headline(self), *(f"  {remark}" for remark in self._remarks())]
        if self.explanation is not None:
            lines += list(self.explanation.lines(most=None))[1:]
        elif (model := self.counterexample) is not None:
            lines.append(f"  {counterexample_line(model, list(model))}")
        if self.tableau:
            lines += ["", tableau_text(self.tableau)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.to_text()

    def _remarks(self) -> list[str]:
        """An explanation has remarks of its own."""
        if self.cut_short and self.explanation is None:
            return [self.cut_short]
        if not self.tableau:
            return [_WRITTEN_OUT] if self.written_out else []
        return ["every branch closes" if self.valid else _FIRST_OPEN]

    @notation("plain")
    def to_json(self) -> str:
        """The result as JSON, as `entail prove --json` prints it.

        Returns:
            One object on one line, with a key for each attribute.

        Examples:
            >>> import json
            >>> from kb import Proof, parse
            >>> json.loads(Proof((), parse("P"), False).to_json())["valid"]
            False
        """
        return json.dumps(proof_json(self))

    def to_html(self, whole: bool = True) -> str:
        """The result as HTML, as `entail prove --format html` prints it.

        Args:
            whole: Whether to give a whole page, or else an element to put in one.

        Returns:
            HTML that needs no script and no other file.

        Examples:
            >>> from kb import Proof, parse
            >>> Proof((), parse("P"), False).to_html().splitlines()[0]
            '<!DOCTYPE html>'
        """
        return html_page([self]) if whole else self._repr_html_()

    def to_latex(self, whole: bool = True) -> str:
        r"""The result as LaTeX, as `entail prove --format latex` prints it.

        Args:
            whole: Whether to give a whole document, or else a part to put in one.

        Returns:
            LaTeX that needs no package. A character that pdfLaTeX lacks is shown by its code point.

        Examples:
            >>> from kb import Proof, parse
            >>> print(Proof((), parse("P"), False).to_latex().splitlines()[0])
            \documentclass{article}
        """
        if whole:
            return latex_document([self])
        turnstile = r"$\not\vdash$" if self.valid is False else r"$\vdash$"
        premises = list(map(typeset.math, self.premises))
        argument = sequent(premises, turnstile, typeset.math(self.conclusion))
        lines = [rf"\textbf{{{_VERDICTS[self.valid].title()}:}} {argument}"]
        lines += (typeset.text(_as_sentence(remark)) for remark in self._remarks())
        if self.explanation is None and (model := self.counterexample) is not None:
            values = (
                rf"{typeset.math(Symbol(name))}~=~{'FT'[value]}" for name, value in model.items()
            )
            lines.append(f"Counterexample: {', '.join(values) or 'no symbols to set'} ({_REFUTES})")
        parts = [typeset.block([*map(typeset.paragraph, lines), r"\nobreak\smallskip"])]
        if self.lines:
            parts.append(fitch_latex(self.lines))
        if self.tableau:
            parts.append(tableau_latex(self.tableau))
        if self.explanation is not None:
            parts.append(explanation_latex(self.explanation))
        return "".join(parts)

    def _repr_html_(self) -> str:
        turnstile = "⊬" if self.valid is False else "⊢"
        premises = [written(each, PRINTED) for each in self.premises]
        argument = sequent(premises, turnstile, written(self.conclusion, PRINTED))
        parts = [html.paragraph(f"<b>{_VERDICTS[self.valid].title()}:</b> {html.text(argument)}")]
        parts += [html.paragraph(html.text(_as_sentence(remark))) for remark in self._remarks()]
        if self.explanation is not None:
            parts.append(self.explanation._repr_html_())
        elif model := self.counterexample:
            header = [html.text(written(Symbol(name))) for name in model]
            centred = "text-align:center;padding:.1em .6em"
            values = html.row(("FT"[value] for value in model.values()), cell_style=centred)
            parts.append(html.paragraph(f"Counterexample ({_REFUTES}):"))
            parts.append(html.table([values], header, centred))
        if self.lines:
            parts.append(fitch_html(self.lines))
        if self.tableau:
            parts.append(tableau_html(self.tableau))
        return html.block(*parts)


def _as_sentence(remark: str) -> str:
    return f"{remark[:1].upper()}{remark[1:]}."


def headline(proof: Proof) -> str:
    """The verdict and the argument."""
    argument = sequent(list(map(written, proof.premises)), "|-", written(proof.conclusion))
    return f"{_VERDICTS[proof.valid]}: {argument}"


@notation("plain")
def proof_json(proof: Proof) -> dict[str, Any]:
    model, explanation = proof.counterexample, proof.explanation
    return {
        "premises": list(map(str, proof.premises)),
        "conclusion": str(proof.conclusion),
        "valid": proof.valid,
        "method": proof.method,
        "counterexample": None if model is None else dict(model.items()),
        "lines": fitch_json(proof.lines),
        "tableau": tableau_json(proof.tableau),
        "explanation": None if explanation is None else explanation_json(explanation),
        "cut_short": proof.cut_short,
        "written_out": proof.written_out,
    }


def html_page(proofs: Iterable[Proof]) -> str:
    body = '\n<hr style="margin:2em 0"/>\n'.join(each._repr_html_() for each in proofs)
    return html.in_ascii(html.page("Proofs", f"{_PAGE_STYLE}{body}\n"))


def latex_document(proofs: Iterable[Proof]) -> str:
    return typeset.document(each.to_latex(whole=False) for each in proofs)
