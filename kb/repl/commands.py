"""The table of the REPL's commands."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from cnf.errors import ArgumentError, shorten
from kb.repl import asking, changing, configuring, counting, optimizing, sentences
from kb.repl.lines import ALIASES
from kb.repl.workspace import Workspace
from solvers.options import suggestion

_HINTS = [
    "A bare sentence is told, and one that ends in ? is asked.",
    "help COMMAND gives an example, and help syntax the operators.",
]
_SYNTAX = r"""Operators, tightest first:
  ~A        not       ¬  !  -
  A & B     and       ∧  &&  /\
  A xor B             ⊕
  A | B     or        ∨  ||  \/  v
  A => B    implies   →  ->  ⊃          groups to the right
  A <=> B   iff       ↔  <->  ≡
Constants:  true  false
Counting:   atmost(1, A, B, C)  atleast(2, A, B, C)  exactly(1, A, B, C)
Names:      Rain  Pit[1,2]  Likes(Ann,Bob)  "any text"
A label:    rain-wets: Rain => Wet
An argument:  P, P => Q |- Q"""


class Command(NamedTuple):
    arguments: str
    summary: str
    run: Callable[[Workspace, str], Iterator[str]]
    example: str = ""  # of the arguments


def under_choices(command: Command, space: Workspace, text: str) -> Iterator[str]:
    """Commands that change the choices or the sentences see to that themselves."""
    homes = [each.__name__ for each in (asking, counting, optimizing, sentences)]
    is_question = getattr(command.run, "__module__", "") in homes
    if (
        is_question
        and space.choices
        and command.run not in (asking.diff, asking.dimacs, asking.check)
    ):
        with space.kb.assuming(space.choices):
            yield from command.run(space, text)
    else:
        yield from command.run(space, text)


class Quit(Exception):  # noqa: N818
    """The user asks to leave."""


def _help(_: Workspace, text: str) -> Iterator[str]:
    name = ALIASES.get(text.strip(), text.strip())
    if name == "syntax":
        yield from _SYNTAX.split("\n")
    elif name in COMMANDS:
        yield _usage(name)
        yield f"  for example: {name} {COMMANDS[name].example}".rstrip()
    elif name:
        hint = suggestion(name, [*COMMANDS, "syntax"])
        raise ArgumentError(f"there is no command {shorten(name)}{hint}")
    else:
        yield from [*map(_usage, COMMANDS), "", *_HINTS]


def _usage(name: str) -> str:
    return f"{name} {COMMANDS[name].arguments} ".ljust(30) + COMMANDS[name].summary


def _quit(_: Workspace, __: str) -> Iterator[str]:
    raise Quit


COMMANDS: dict[str, Command] = {
    "tell": Command("[LABEL:] SENTENCE", "add a sentence", changing.tell, "wets: Rain => Wet"),
    "ask": Command("SENTENCE", "does it follow?", asking.ask, "Rain => Wet"),
    "why": Command(
        "SENTENCE [--method M]",
        "the reason; M is resolution, forward or backward",
        asking.why,
        "Wet --method resolution",
    ),
    "retract": Command(
        "LABEL|SENTENCE|N", "take one back; N is its number in list", changing.retract, "wets"
    ),
    "undo": Command("", "undo the last change or choice", changing.undo),
    "list": Command("[TEXT]", "the sentences, or those that have TEXT", asking.list_, "Rain"),
    "load": Command(
        "FILE", "add sentences, DIMACS, a table or a feature model", changing.load, "rules.kb"
    ),
    "save": Command("[FILE]", "write the sentences", changing.save, "rules.kb"),
    "check": Command(
        "[--why] [--redundant]",
        "clashes and their repair, or dead symbols and idle rules",
        asking.check,
    ),
    "diff": Command(
        "FILE", "how the knowledge base differs from this older one", asking.diff, "rules.kb"
    ),
    "assume": Command(
        "CHOICE", "choose a symbol, or ~ it, and see what that forces", configuring.assume, "~Cold"
    ),
    "unassume": Command("CHOICE|N", "take one choice back", configuring.unassume, "Rain"),
    "choices": Command("[FEATURE]", "what is chosen, and what is still open", configuring.choices),
    "model": Command("", "one model", asking.model),
    "models": Command(
        "[A, B, ...]",
        "the models, or these symbols in them; takes --only-true",
        asking.models,
        "Rain, Wet",
    ),
    "count": Command(
        "[A, B, ...] [--each]",
        "how many models, or ways to set these symbols",
        counting.count,
        "Rain, Wet --each",
    ),
    "probability": Command(
        "QUERY",
        "its chance; takes --weight NAME=CHANCE",
        counting.probability,
        "Wet --weight Rain=0.2",
    ),
    "sample": Command("N [--only-true]", "N models at random", counting.sample, "3"),
    "backbone": Command("", "what holds in every model", asking.backbone),
    "abduce": Command(
        "QUERY [among A, ~B]", "what would make it follow", asking.abduce, "Wet among Rain"
    ),
    "optimize": Command(
        "[--costs FILE]",
        "the cheapest way to complete the choices; takes --column, --attribute, --maximize",
        optimizing.optimize,
        "--maximize",
    ),
    "valid": Command("SENTENCE", "is it true in every row?", sentences.valid, "P, P => Q |- Q"),
    "equivalent": Command(
        "A, B", "do they agree in every row?", sentences.equivalent, "P => Q, ~Q => ~P"
    ),
    "satisfiable": Command(
        "A, B, ...", "is there a row where all are true?", sentences.satisfiable, "P | Q, ~P"
    ),
    "table": Command(
        "[A, B, ... [|- C]]",
        "a truth table; takes --subsentences and --format",
        sentences.table,
        "P | Q, ~P |- Q --subsentences --format markdown",
    ),
    "simplify": Command("SENTENCE", "with fewer literals", sentences.simplify, "P & Q | P & ~Q"),
    "nnf": Command(
        "SENTENCE [--steps]",
        "with each ~ before a symbol",
        partial(sentences.rewrite, form="nnf"),
        "~(P => Q) --steps",
    ),
    "cnf": Command(
        "[SENTENCE] [--steps]",
        "its clauses, or the knowledge base's",
        sentences.cnf,
        "P <=> Q | R --steps",
    ),
    "dnf": Command(
        "SENTENCE [--steps]",
        "as an or of ands",
        partial(sentences.rewrite, form="dnf"),
        "(P | Q) & R --steps",
    ),
    "rewrite": Command(
        "SENTENCE --to FORM",
        "in nnf, cnf or dnf; takes --steps",
        sentences.rewrite,
        "P <=> Q --to dnf",
    ),
    "dimacs": Command("[FILE]", "show or write DIMACS", asking.dimacs, "rules.cnf"),
    "set": Command(
        "[NAME [VALUE]]", "solver, timeout, seed, or lines of output", changing.set_, "timeout 10"
    ),
    "reset": Command("", "start again with no sentences", changing.reset),
    "help": Command("[COMMAND|syntax]", "this list", _help, "why"),
    "quit": Command("", "leave; so does Ctrl-D", _quit),
}
