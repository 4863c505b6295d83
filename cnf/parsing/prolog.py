"""What Prolog has beyond propositional logic, and is refused."""

from __future__ import annotations

import re

from cnf.parsing.signs import Fault, masked
from cnf.text.names import KEYWORDS

_NEGATION_AS_FAILURE = r"\\\+|(?<![\w.])(?:(?i:not)(?![\w.\[])|(?:naf|tnot)(?=\s*[\w(]))"
_DIRECTIVE = (
    r"\s*:-\s*(dynamic|discontiguous|use_module|initialization|module|table|ensure_loaded"
    r"|set_prolog_flag|op)(?:\(|\s+\w)"
)
_BRACKET_OR_ARGUMENT = (
    r"(?<![\w.])(?P<functor>[\w.]*)\(|\)|(?<=[(,])\s*(?P<word>[A-Z_]\w*)(?=\s*[,)])"
)


def refuse_procedure(text: str) -> None:
    bare = masked(text)
    if directive := re.match(_DIRECTIVE, bare):
        raise Fault(
            f"{directive[1]} is a Prolog directive, and no sentence: delete the line",
            directive.start(1),
        )
    body = re.search(r"[:?<]-", bare)
    if body and (found := re.compile(_NEGATION_AS_FAILURE).search(bare, body.end())):
        raise Fault(
            f"{found[0]} is Prolog's negation as failure, 'cannot be proved', which propositional "
            "logic lacks: if you mean 'is false', write ~",
            found.start(),
        )


def refuse_variables(text: str, is_prolog: bool = True) -> None:
    """Prolog's own names start in lower case. Under a capitalised one, as in Likes(Ann,X), only a
    single letter is taken for a variable; and so it is if the text only may be Prolog."""
    functors: list[str] = []
    for found in re.finditer(_BRACKET_OR_ARGUMENT, masked(text)):
        word = found["word"]
        if found["functor"] is not None:
            functors.append("" if re.fullmatch(KEYWORDS, found["functor"]) else found["functor"])
        elif word is None:
            del functors[-1:]
        elif functors and functors[-1]:
            is_lower, is_letter = functors[-1][0].islower(), re.fullmatch(r"[A-Z]\d*|_\w*", word)
            if (is_lower or is_letter) if is_prolog else (is_lower and is_letter):
                raise Fault(
                    f"{word} is a Prolog variable, which needs a finite set: start with forall "
                    f"{word} in {{ann, bob}}:, or put the whole name in double quotes",
                    found.start("word"),
                )
