"""A rule and its citations, in the ways that students write them."""

from __future__ import annotations

import re
from typing import NamedTuple

from cnf.errors import EntailError
from cnf.parsing.parser import parse_from
from cnf.sentence import And, Iff, Implies, Not, Or, Symbol
from kb.results.proofs.line import Citation

# Names that stand for one of two rules. The reader chooses by the place and form of the line.
ASSUMED, REDUCTIO = "assumption", "RAA"

_NAMES = {
    "PR": "pr p prem premise premises premiss given",
    "AS": "as",
    ASSUMED: "a ass asm assum assume assumed assumption hyp hypothesis supp suppose supposition "
    "acp aip",
    "R": "r re reit reiterate reiteration rep repeat repetition copy",
    "X": "x explosion efq exfalso exfalsoquodlibet",
    "IP": "ip indirectproof pbc",
    REDUCTIO: "raa reductio reductioadabsurdum",
    "->E": "mp mpp modusponens",
    "->I": "cp conditionalproof",
    "&I": "conj conjunction adj adjunction",
    "&E": "simp simpl simplification",
    "vI": "add addition",
    "vE": "cases proofbycases",
    "DS": "ds mtp disjsyll disjunctivesyllogism",
    "MT": "mt mtt modustollens",
    "DNE": "dne dn doublenegation doublenegationelimination doublenegationelim",
    "DeM": "dem dm demorgan demorgans demorganslaw demorganslaws demorganlaw demorganrule",
    "LEM": "lem tnd em excludedmiddle lawofexcludedmiddle tertiumnondatur",
}
_RULE_CALLED = {name: rule for rule, names in _NAMES.items() for name in names.split()}
_CONNECTIVES = {
    "~": "neg negation",
    "&": "^ conj conjunction",
    "v": "disj disjunction",
    "->": "> if imp impl implication cond conditional arrow",
    "<->": "<> bicond biconditional equiv equivalence",
    "⊥": "⊥ false falsum bot \\bot contradiction",
    "~~": "~~ ¬¬ !! ∼∼",
}
_SIGN_CALLED = {name: sign for sign, names in _CONNECTIVES.items() for name in names.split()}
# Other books' names for three of the rules.
_RENAMED = {"⊥I": "~E", "⊥E": "X", "~~E": "DNE"}
_SIGNS = {And: "&", Or: "v", Implies: "->", Iff: "<->"}

_ITEM = r"(?<![0-9])([0-9]{1,9})(?![0-9])(?:\s*(?:[-‐‑‒–—−]+|\.\.+|to)\s*([0-9]{1,9})(?![0-9]))?"
_CITATIONS = rf"(?:\b(?:from|on)\s+)?(?:\blines?\s*)?{_ITEM}(?:(?:[\s,;&]|and|lines?)+{_ITEM})*"
_KIND = r"(?P<kind>i|intro|introduction|e|elim|elimination)"
LONGEST = 120


class Justification(NamedTuple):
    rule: str
    citations: tuple[Citation, ...]
    is_known: bool  # if not, `rule` is the name as it was typed


def read_justification(text: str) -> Justification:
    """Read `->E 1, 2`, `1,2 MP`, `(by vE 1, 3–5, 6–7)` and the like."""
    if len(text) > LONGEST:
        return Justification(text, (), False)
    bare = re.sub(r"(?<!\\)[()\[\]]", " ", text).strip(" \t$.")
    citations: list[Citation] = []
    # Citations stand before the name or after it, or on both sides, as in `1 vE 2-3, 4-5`.
    for pattern in (rf"^(?:by\s+)?{_CITATIONS}", rf"{_CITATIONS}[\s,;]*$"):
        if found := re.search(pattern, bare, re.IGNORECASE):
            items = re.findall(_ITEM, found[0], re.IGNORECASE)
            citations += [(int(first), int(last)) if last else int(first) for first, last in items]
            bare = bare[: found.start()] + bare[found.end() :]
    name = re.sub(r"(?i)^by\s+", "", bare.strip(" \t,;:"))
    rule = _rule_called(name)
    if rule == "PR" and name.lower().startswith("pr") and len(citations) == 1:
        citations = []  # In "Premise 2" and "PR2" the number counts the premises.
    return Justification(rule or name, tuple(citations), rule is not None)


def _rule_called(name: str) -> str | None:
    name, *purpose = re.split(r"(?i)[\s,]+for\s+", name, maxsplit=1)
    rule = _RULE_CALLED.get(re.sub(r"(?<=\w)[\s.'’_-]+(?=\w)|\.$", "", name.lower()))
    if purpose:
        return "AS" if rule in ("AS", ASSUMED) else None
    if rule:
        return rule
    for pattern in (rf"(?P<sign>.+?)[\s_-]*{_KIND}\.?", rf"{_KIND}[\s_]*(?P<sign>.+)"):
        found = re.fullmatch(pattern, name.replace("$", ""), re.IGNORECASE)
        if found and (sign := _sign(found["sign"])):
            rule = sign + found["kind"][0].upper()
            return None if rule == "~~I" else _RENAMED.get(rule, rule)
    return None


def _sign(spelling: str) -> str | None:
    """The grammar is asked, so that every spelling of a connective is known here too."""
    if known := _SIGN_CALLED.get(spelling.lower()):
        return known
    left, right = Symbol("_1"), Symbol("_2")
    for text in (f"_1 {spelling} _2", f"{spelling} _2"):
        try:
            sentence = parse_from(text, "<rule>", lambda _: None)
        except EntailError:
            continue
        if sentence == Not(right):
            return "~"
        if sentence.args == (left, right) and not re.search("[⊢⊨⊧∴]|[|][-=]", spelling):
            return _SIGNS.get(type(sentence))
    return None
