"""The REPL's `help`."""

from __future__ import annotations

from textwrap import wrap

from cnf.errors import ArgumentError, shorten
from kb.commands import ALIASES, SessionTable
from kb.commands.support.command import Command, SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from solvers.options import suggestion

_HINTS = [
    "A bare sentence is told, and one that ends in ? is asked.",
    "help COMMAND gives an example and the flags, and help syntax the operators.",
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
An argument:  P, P => Q |- Q
Schemas:
  let N = 4     let Person = {ann, bob}     let price = {motor: 900, rack: 39.90}
  rest: for p in Person, d in 1..N if d < N: ~(Night[p,d] & Early[p,d+1])
  atmost(1, On[p,1] for p in Person)        also all, any, atleast and exactly
  forall p in Person: exists d in 1..N: On[p,d]"""


@SessionCommand("help", "Show this list.", "[COMMAND|syntax]", "why").defined_by
def run(context: Context, text: str) -> Output:
    name, commands = ALIASES.get(text.strip(), text.strip()), SessionTable()
    if name == "syntax":
        yield _SYNTAX.split("\n")
    elif name in commands:
        command = commands[name]
        yield _usage(command)
        yield f"  for example: {name} {command.line.example}".rstrip()
        if names := [max(option.opts, key=len) for option in command.session_options]:
            yield wrap(
                f"  flags: {' '.join(names)}", 96, subsequent_indent="    ", break_on_hyphens=False
            )
    elif name:
        hint = suggestion(name, [*commands, "syntax"])
        raise ArgumentError(f"there is no command {shorten(name)}{hint}")
    else:
        yield [*map(_usage, commands.values()), "", *_HINTS]


def _usage(command: Command) -> str:
    return f"{command.name} {command.line.usage} ".ljust(30) + str(command.short_help)
