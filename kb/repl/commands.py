"""The table of the REPL's commands."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from cnf.errors import ArgumentError, shorten
from kb.repl import asking, changing
from kb.repl.workspace import Workspace
from solvers.options import suggestion

_SYNTAX = [
    "A bare sentence is told, and one that ends in ? is asked.",
    'Sentences: ~A  A & B  A xor B  A | B  A => B  A <=> B  atmost(1, A, B)  Pit[1,2]  "any name"',
]


class Command(NamedTuple):
    arguments: str
    summary: str
    run: Callable[[Workspace, str], Iterator[str]]


class Quit(Exception):  # noqa: N818
    """The user asks to leave."""


def _help(_: Workspace, text: str) -> Iterator[str]:
    name = text.strip()
    if name and name not in COMMANDS:
        raise ArgumentError(f"there is no command {shorten(name)}{suggestion(name, COMMANDS)}")
    for each in [name] if name else COMMANDS:
        yield f"{each} {COMMANDS[each].arguments}".ljust(30) + COMMANDS[each].summary
    yield from [] if name else ["", *_SYNTAX]


def _quit(_: Workspace, __: str) -> Iterator[str]:
    raise Quit


COMMANDS: dict[str, Command] = {
    "tell": Command("[LABEL:] SENTENCE", "add a sentence", changing.tell),
    "ask": Command("SENTENCE", "does it follow?", asking.ask),
    "why": Command("SENTENCE", "its premises, and the steps from them", asking.why),
    "retract": Command(
        "LABEL|SENTENCE|N", "take one back; N is its number in list", changing.retract
    ),
    "undo": Command("", "undo the last tell, retract, load or reset", changing.undo),
    "list": Command("[TEXT]", "the sentences, or those that have TEXT", asking.list_),
    "load": Command("FILE", "add a file of sentences, DIMACS or a table", changing.load),
    "save": Command("[FILE]", "write the sentences", changing.save),
    "check": Command("", "clashes and their repair, or what is forced", asking.check),
    "models": Command("[A, B, ...]", "the models, or how they set these symbols", asking.models),
    "count": Command("", "how many models there are", asking.count),
    "backbone": Command("", "what holds in every model", asking.backbone),
    "abduce": Command("QUERY [among A, ~B]", "what would make it follow", asking.abduce),
    "cnf": Command("[SENTENCE]", "its clauses, or the knowledge base's", asking.cnf),
    "dimacs": Command("[FILE]", "show or write DIMACS", asking.dimacs),
    "table": Command("[SENTENCE]", "its truth table, or the knowledge base's", asking.table),
    "set": Command("[NAME [VALUE]]", "solver, timeout, seed, or lines of output", changing.set_),
    "reset": Command("", "start again with no sentences", changing.reset),
    "help": Command("[COMMAND]", "this list", _help),
    "quit": Command("", "leave; so does Ctrl-D", _quit),
}
