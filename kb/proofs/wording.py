"""What a rule needed, in words. Nothing here decides whether a line is right."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.errors import shorten
from cnf.sentence import Sentence, Symbol
from kb.proofs.rules import RULES, Binding, Cited, Form, bindings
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
    needs = f"{rule} needs the form {'; or '.join(map(_needs, forms))}"
    if _kinds(cited) != _kinds(forms[0].cited):
        return f"{needs}. It takes {_kinds(forms[0].cited)}, and this line cites {_kinds(cited)}"
    results = [show(_filled(form.result, binding)) for form, binding in bindings(rule, cited)]
    if results:
        given = ", or else ".join(dict.fromkeys(results))
        used = justification(rule, line.citations)
        return f"{used} gives {given}, but this line is {show(line.sentence)}"
    found = (f"{cite(at)} is {_item(each)}" for at, each in zip(line.citations, cited, strict=True))
    return f"{needs}. Here {' and '.join(found)}"


def _needs(form: Form) -> str:
    return f"{' with '.join(map(_item, form.cited))}, to give {show(form.result)}"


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
