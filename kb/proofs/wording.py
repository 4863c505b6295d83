"""What a rule needed, in words. Nothing here decides whether a line is right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count, permutations

from cnf.errors import shorten
from cnf.sentence import Sentence, Symbol
from kb.proofs.binary import binary
from kb.proofs.rules import RULES, A, B, Binding, C, Cited, Form, bindings, match
from kb.results.describe import counted
from kb.results.proofs.line import Citation, ProofLine
from kb.results.proofs.signs import written

_LONGEST = 200


def show(sentence: Sentence) -> str:
    return shorten(written(sentence), _LONGEST)


def cite(citation: Citation) -> str:
    return str(citation) if isinstance(citation, int) else f"{citation[0]}-{citation[1]}"


def justification(rule: str, citations: Sequence[Citation]) -> str:
    return f"{rule} {', '.join(map(cite, citations))}".rstrip()


def mismatch(line: ProofLine, cited: Sequence[Cited]) -> str:
    """Why the rule does not give this line from the cited items, which are all in scope."""
    rule, forms = line.rule, RULES[line.rule]
    letters = _letters(" ".join(map(_item, [line.sentence, *cited])))
    needs = f"{rule} needs {'; or '.join(_needs(form, letters) for form in forms)}"
    if rule == "DNE":
        needs += ": it only removes two negations"
    if _kinds(cited) != _kinds(forms[0].cited):
        return f"{needs}. It takes {_kinds(forms[0].cited)}, and this line cites {_kinds(cited)}"
    results = [show(_filled(form.result, binding)) for form, binding in bindings(rule, cited)]
    if results:
        given = ", or else ".join(dict.fromkeys(results))
        used = justification(rule, line.citations)
        return f"{used} gives {given}, but this line is {show(line.sentence)}"
    if faults := _subproof_faults(line, cited):
        return f"for {rule}, {', and '.join(faults)}"
    found = (f"{cite(at)} is {_item(each)}" for at, each in zip(line.citations, cited, strict=True))
    return f"{needs}. Here {' and '.join(found)}"


def _letters(shown: str) -> Binding:
    """Letters for the schemas that are not in the sentences shown beside them."""
    names = chain("φψχθ", (f"φ{index}" for index in count(1)))
    return dict(zip((A, B, C), (Symbol(name) for name in names if name not in shown), strict=False))


def _needs(form: Form, letters: Binding) -> str:
    items = [
        _item(
            (_filled(each[0], letters), _filled(each[1], letters))
            if isinstance(each, tuple)
            else _filled(each, letters)
        )
        for each in form.cited
    ]
    return f"{' and '.join(items)}, to give {show(_filled(form.result, letters))}"


def _subproof_faults(line: ProofLine, cited: Sequence[Cited]) -> list[str]:
    """What the subproofs must be, if this line and the cited lines have the rule's form."""
    form = RULES[line.rule][0]
    if not any(isinstance(each, tuple) for each in cited):
        return []
    attempts = []
    for order in permutations(zip(line.citations, cited, strict=True)):
        binding: Binding = {}
        pairs = list(zip(form.cited, order, strict=True))
        if match(form.result, binary(line.sentence), binding) and all(
            isinstance(given, tuple) if isinstance(schema, tuple) else match(schema, given, binding)
            for schema, (_, given) in pairs
        ):
            attempts.append(
                [
                    fault
                    for schema, (at, given) in pairs
                    for fault in _wrong_ends(schema, given, at, binding)
                ]
            )
    return min(attempts, key=len, default=[])


def _wrong_ends(schema: Cited, given: Cited, at: Citation, binding: Binding) -> Iterator[str]:
    if isinstance(schema, tuple) and isinstance(given, tuple):
        for verb, wanted, found in zip(("assume", "end with"), schema, given, strict=True):
            if not match(wanted, found, binding):
                needed = show(_filled(wanted, binding))
                yield f"the subproof {cite(at)} must {verb} {needed}, not {show(found)}"


def _item(cited: Cited) -> str:
    if isinstance(cited, tuple):
        return f"a subproof from {show(cited[0])} to {show(cited[1])}"
    return show(cited)


def _kinds(cited: Sequence[Cited]) -> str:
    subproofs = sum(isinstance(each, tuple) for each in cited)
    counts = {"line": len(cited) - subproofs, "subproof": subproofs}
    return " and ".join(counted(n, noun) for noun, n in counts.items() if n) or "nothing"


def _filled(schema: Sentence, binding: Binding) -> Sentence:
    if isinstance(schema, Symbol):
        return binding.get(schema, Symbol("any sentence"))
    return type(schema)(*(_filled(arg, binding) for arg in schema.args)) if schema.args else schema
