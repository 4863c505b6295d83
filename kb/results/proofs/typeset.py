"""The parts of every LaTeX rendering. It needs no package, and is all ASCII for pdfLaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable

from cnf.sentence import And, Cardinality, Iff, Implies, Not, Or, Sentence, Xor
from cnf.text.latex import latex_name
from cnf.text.names import QUOTED
from cnf.text.printer import Signs
from kb.results.proofs.signs import rule_name, written

_SIGNS: Signs = {
    **{Iff: r" \leftrightarrow ", Implies: r" \rightarrow ", Or: r" \lor ", Xor: r" \oplus "},
    **{And: r" \land ", Not: r"\neg ", True: r"\top ", False: r"\bot "},
    **{"*": r" \cdot ", Cardinality: r"\mathrm{{}}("},
}
_CONNECTIVES = {"<=>": Iff, "=>": Implies, "|": Or, "&": And, "~": Not}
_CONNECTIVES |= {"↔": Iff, "→": Implies, "∨": Or, "∧": And, "¬": Not, "⊕": Xor}
# The default roman font lacks these, and for $ LaTeX would need a font that may not be installed.
_ONLY_IN_TYPEWRITER = frozenset('\\{}_^~"<>|$')
_LONGEST_SOURCE_LINE = 200
_PREAMBLE = r"""\documentclass{article}
\setlength{\textwidth}{6.5in}\setlength{\oddsidemargin}{0in}
\setlength{\textheight}{9in}\setlength{\topmargin}{-.5in}
\setlength{\parindent}{0pt}
\begin{document}
"""


def document(parts: Iterable[str]) -> str:
    """A part that does not fit in the rest of a page starts a new one."""
    return _PREAMBLE + "\n\\filbreak\\bigskip\\bigskip\n".join(parts) + "\\end{document}\n"


def block(lines: Iterable[str]) -> str:
    """A group, so that its definitions and settings do not reach the user's document."""
    opening = r"\par\begingroup\parindent=0pt \parskip=0pt \raggedright"
    return "\n".join([opening, *map(_wrapped, lines), r"\par\endgroup", ""])


def _wrapped(line: str) -> str:
    """TeX limits the length of a source line. A line end reads as a space."""
    return re.sub(rf"(.{{{_LONGEST_SOURCE_LINE}}}.*?(?<!\\)) (?=\S)", "\\1\n", line)


def _name(name: str) -> str:
    """A character that pdfLaTeX has no glyph for is shown by its code point."""
    return re.sub(
        r"[^\x00-\x7f]", lambda char: rf"\texttt{{[U+{ord(char[0]):04X}]}}", latex_name(name)
    )


def math(sentence: Sentence) -> str:
    """TeX breaks a formula after a connective, and here also between the operands of a count."""
    return "$" + written(sentence, _SIGNS, _name).replace(", ", r",\allowbreak ") + "$"


def rule(name: str) -> str:
    return rule_name(name, _SIGNS, "${{}}$")


def text(content: str) -> str:
    """Every character as itself."""
    return "".join(map(_character, content))


def _character(char: str) -> str:
    if not char.isascii() or not char.isprintable():
        return f"${_name(char)}$"
    if char in _ONLY_IN_TYPEWRITER:
        return rf"\texttt{{\char{ord(char)}}}"
    # The braces keep -- and !` from becoming ligatures.
    return f"\\{char}" if char in "#%&" else f"{char}{{}}" if char in "-`'" else char


def prose(content: str) -> str:
    """Text that has printed sentences in it. Their connectives are set as signs."""
    pieces = re.split(f"({QUOTED}|{'|'.join(map(re.escape, _CONNECTIVES))})", content)
    return "".join(
        f"${{{_SIGNS[_CONNECTIVES[each]].strip()}}}$" if each in _CONNECTIVES else text(each)
        for each in pieces
    )


def paragraph(markup: str) -> str:
    """It stays on the page of what follows it."""
    return rf"{markup}\par\nobreak\smallskip"
