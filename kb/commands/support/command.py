"""How a command and its parameters are declared."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from inspect import cleandoc, isfunction
from typing import Any, NamedTuple

import click

from cnf.text.printing_style import NOTATIONS
from kb.commands.support.result import Output, Result


class Role(Enum):
    """What a parameter stands for. The first four go to the context, and not to the command."""

    KNOWLEDGE = auto()  # the knowledge base: its file, or sentences to add to it
    SETTING = auto()  # the solver or one of its options
    JSON = auto()
    NOTATION = auto()
    INPUT = auto()  # a path to read
    OUTPUT = auto()  # a path to write
    WORKERS = auto()  # processes to start, or an address to connect to
    TEXT = auto()  # free text in the syntax of sentences
    PLAIN = auto()  # a switch, a number, a choice or a name


class Argument(click.Argument):
    def __init__(self, name: str, role: Role = Role.TEXT, **attributes: Any) -> None:
        super().__init__([name], **attributes)
        self.role = role


class Option(click.Option):
    def __init__(
        self, *names: str, role: Role = Role.PLAIN, in_session: bool = True, **attributes: Any
    ) -> None:
        super().__init__(names, **attributes)
        self.role, self.in_session = role, in_session


Parameter = Argument | Option

NOTATION = Option(
    "--notation",
    role=Role.NOTATION,
    type=click.Choice(NOTATIONS, case_sensitive=False),
    metavar="NAME",
    help="textbook prints sentences with the signs of logic and all brackets, and bracketed only "
    "adds the brackets.  [default: plain]",
)


class Line(NamedTuple):
    """How the REPL reads the text that is left of a line once its flags are taken out."""

    usage: str  # for `help`; it starts with [ if the text may be left out
    example: str = ""
    into: str | None = None  # the parameter that gets the text; by default the first argument
    adjust: Callable[[dict[str, Any]], None] | None = None  # rewrites the values that were read
    extra: tuple[Parameter, ...] = ()  # parameters that the command line does not have


class Command(click.Command):
    """One command, for every front end. Its help is the docstring of its function.

    Args:
        name: The name of its file, or for a member of a group the words that call it.
        summary: One line for the list of commands.
        parameters: Its arguments and flags.
        example: What follows its name in a typical command line.
        doing: The title of the status line.
        line: Its form in the REPL, where that is more than its one argument as free text.
        in_session: Whether the REPL has it.
        uses_choices: Whether the REPL assumes the user's choices while it runs.
        prints_sentences: Whether it gets the flag --notation.
        needs_terminal: Whether it runs until the user ends it. The JSON API leaves it out.
    """

    function: Callable[..., Result | Output]

    def __init__(
        self,
        name: str,
        summary: str,
        *parameters: Parameter,
        example: str = "",
        doing: str | None = None,
        line: Line | None = None,
        in_session: bool = True,
        uses_choices: bool = True,
        prints_sentences: bool = True,
        needs_terminal: bool = False,
    ) -> None:
        parameters += (NOTATION,) if prints_sentences else ()
        epilog = f"\b\nFor example:\n  entail {name} {example}"
        super().__init__(
            name.split()[-1],
            params=list(parameters),
            help=summary,
            short_help=summary,
            epilog=epilog,
        )
        self.parameters, self.example, self.doing = parameters, example, doing
        self.in_session, self.uses_choices = in_session, uses_choices
        self.needs_terminal = needs_terminal
        every = (*parameters, *(line.extra if line else ()))
        self.session_options = [
            each for each in every if isinstance(each, Option) and each.in_session
        ]
        self.arguments = [
            each for each in every if isinstance(each, Argument) and each.role is not Role.KNOWLEDGE
        ]
        usage = " ".join(each.human_readable_name for each in self.arguments)
        self.line = line or Line(usage, example.removeprefix("rules.kb").strip())

    def defined_by(self, function: Callable[..., Result | Output]) -> Command:
        """Decorates the function, which takes a context and the values of the parameters."""
        self.function = function
        if isfunction(function) and function.__doc__:
            self.help = cleandoc(function.__doc__)
        return self

    def take(self, role: Role, values: dict[str, Any]) -> dict[str, Any]:
        """Remove and return the values of the parameters that have this role."""
        names = [str(each.name) for each in self.parameters if each.role is role]
        return {name: values.pop(name) for name in names if name in values}

    def invoke(self, ctx: click.Context) -> Any:
        """The command line puts the function that runs a command in `ctx.obj`."""
        return ctx.invoke(ctx.obj, self, dict(ctx.params))


class SessionCommand(Command):
    """A command of `session/`. It gets the rest of the line, without its flags, as `text`."""

    def __init__(
        self,
        name: str,
        summary: str,
        usage: str = "",
        example: str = "",
        role: Role = Role.TEXT,
        *options: Option,
        prints_sentences: bool = False,
    ) -> None:
        text = [Argument("text", role)] if usage else []
        super().__init__(
            name,
            summary,
            *text,
            *options,
            line=Line(usage, example),
            uses_choices=False,
            prints_sentences=prints_sentences,
        )


class Group(click.Group):
    """A command whose first word chooses among others. Only the command line has it."""

    in_session = False
