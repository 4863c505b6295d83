"""The two statements that go beyond a sentence: `let`, and a schema."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cnf.errors import shorten
from cnf.grounding.audit import IndexAudit
from cnf.grounding.context import Context, Warn
from cnf.grounding.syntax import Node, parse_tree, without_comments
from cnf.grounding.values import Scope, Value
from cnf.sentence import Sentence
from cnf.support.limits import Check
from cnf.support.progress import announce
from cnf.text.names import connective_called, quote

if TYPE_CHECKING:
    from cnf.grounding.sentences import Sentences

Bindings = tuple[tuple[str, Value], ...]


def read_schema(text: str) -> Let | Schema:
    """Read a normalised statement without its label. Every error here and later is a `Fault`."""
    text = without_comments(text).rstrip()
    if text.endswith(".") and not text.endswith(".."):
        text = text[:-1]
    root = parse_tree(text, "statement")
    if root.kind == "let":
        return Let(root.parts[0].text, root.parts[1])
    return Schema(_widen(root, len(text) - len(text.lstrip())))


def read_value(text: str, scope: Scope) -> Value:
    """The value of what may follow the = of a `let`."""
    return _evaluate(parse_tree(without_comments(text), "value"), scope)


class Let:
    def __init__(self, name: str, value: Node) -> None:
        self.name = name
        self._value = value

    def evaluate(self, scope: Scope) -> Value:
        return _evaluate(self._value, scope)


class Schema:
    def __init__(self, root: Node) -> None:
        self._root = root

    def instances(
        self, scope: Scope, warn: Warn, audit: IndexAudit | None = None, check: Check = None
    ) -> Iterator[tuple[Bindings, Sentence]]:
        """One sentence for each binding of a leading `for` or `forall`, or else just one."""
        body, clauses = self._root, list[Node]()
        while body.kind == "each":
            clauses += body.parts[1].parts
            body = body.parts[2]
        if not clauses:
            yield (), self.sentence(scope, warn, audit, check)
            return
        context = Context(scope, check)
        compiler = _compiler(context)
        loop = compiler.expressions.loop(clauses)
        build = compiler.compile(body)
        done, offset = 0, self._root.offset
        announce("grounding")
        total = loop.count()
        context.spend(0, total * compiler.size, offset)
        context.foresee(total * compiler.least_tried, total * compiler.least_generated, offset)
        announce("grounding", lambda: done, total)
        variables, slots = [(level.name, level.slot) for level in loop.levels], context.slots
        (name, slot), outer = variables[-1], variables[:-1]
        for _ in loop.run(-1):
            prefix = tuple([(each, slots[at]) for each, at in outer])
            for _ in loop.run_last():
                yield (*prefix, (name, slots[slot])), build()
                done += 1
        _finish(context, compiler, warn, audit)

    def sentence(
        self, scope: Scope, warn: Warn, audit: IndexAudit | None = None, check: Check = None
    ) -> Sentence:
        """The conjunction of the instances."""
        context = Context(scope, check)
        compiler = _compiler(context)
        build = compiler.compile(self._root)
        context.foresee(compiler.least_tried, compiler.least_generated, self._root.offset)
        announce("grounding", lambda: context.tried)
        sentence: Sentence = build()
        _finish(context, compiler, warn, audit)
        return sentence


def _widen(root: Node, start: int) -> Node:
    """A `forall` at `start` becomes a `for`, and so covers all of a Prolog rule."""
    if root.kind == "each":
        return root
    head = root.parts[0] if root.kind == "rule" else root
    if head.kind != "quantifier" or head.offset != start:
        return root
    word, clauses, body = head.parts
    if head is not root:
        body = root._replace(parts=(body, root.parts[1]))
    kind = "each" if word.kind == "FORALL" else "quantifier"
    return Node(kind, (word, clauses, body), "", start)


def _compiler(context: Context) -> Sentences:
    from cnf.grounding.sentences import Sentences  # Start-up does not pay for the compiler.

    return Sentences(context)


def _evaluate(node: Node, scope: Scope) -> Value:
    value: Value = _compiler(Context(scope)).expressions.value(node)()
    return value


def _finish(context: Context, compiler: Sentences, warn: Warn, audit: IndexAudit | None) -> None:
    context.warn_of_names(warn)
    symbols = compiler.symbols
    examples = [(token.text, token.offset) for token in symbols.fixed if token.kind != "QUOTED"]
    examples += [
        (next(iter(template.values())).name, indices[0].offset)
        for template, indices in symbols.templates
        if template
    ]
    for name, offset in examples:
        if connective := connective_called(name):
            warn(
                offset,
                f"{shorten(name)} is read as one symbol, not as '{connective}': use the "
                f"connective or a generator, or write {shorten(quote(name))} for the symbol",
            )
    if audit is not None:
        audit.add_names(token.text for token in symbols.fixed)
        for template, indices in symbols.templates:
            audit.add(template, indices, warn)
