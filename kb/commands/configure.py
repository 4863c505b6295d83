"""`entail configure`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from io import StringIO

import click

from cnf.errors import InconsistentError
from cnf.sentence import Sentence
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import EXIT_FOR, Content, Exit, Note, Report, Result
from kb.configuration.choices import read_choices
from kb.configuration.configurator import Configurator
from kb.results.configuration_state import ConfigurationState, Options
from kb.results.describe import MOST_LISTED


@Command(
    "configure",
    "Show what some choices force.",
    *flags.KNOWLEDGE,
    Argument("choices", nargs=-1, metavar="[CHOICE]..."),
    Option(
        "--try",
        "attempt",
        role=Role.TEXT,
        metavar="CHOICE",
        help="Say what one more choice forces, or why it is refused and what to take back.",
    ),
    flags.switch("--tree", help="Show the tree of open symbols. In JSON it has every symbol."),
    flags.path(
        "--costs",
        role=Role.INPUT,
        metavar="TABLE",
        help="With --tree and --json, give each symbol's cost from this table.",
    ),
    Option(
        "--format",
        "form",
        type=click.Choice(["csv", "json", "xml", "config"]),
        help="Print the choices as a configuration file.",
    ),
    flags.switch("--forced", help="With --format, print every forced value too."),
    flags.ALL,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="car.uvl Towbar --try Electric",
    doing="configuring",
    in_session=False,
).defined_by
def run(
    context: Context,
    choices: Sequence[str],
    attempt: str | None,
    tree: bool,
    costs: str | None,
    form: str | None,
    forced: bool,
    show_all: bool,
) -> Result:
    """Show what the choices force in FILE, and which groups of features still need a choice.

    A CHOICE is a symbol, ~symbol or any sentence. Exits 1 when the choices have no model, or when
    the choice of --try is refused. The timeout is for each question that this takes.
    """
    if form and (context.as_json or tree or attempt is not None):
        raise click.UsageError("--format goes with none of --json, --tree and --try")
    if forced and not form:
        raise click.UsageError("--forced needs --format")
    if costs is not None and not (tree and context.as_json):
        raise click.UsageError("--costs needs --tree and --json")
    kb = context.kb
    chosen = read_choices(choices, dict.fromkeys(kb.symbols), kb.constants)
    configurator = Configurator(kb, chosen, **context.settings)
    state = _state(configurator)
    most = None if show_all else MOST_LISTED
    if form and not state.is_possible:
        yield Note("\n".join(state.lines(most)))
        return Exit.NO
    if form:
        configurator.save(file := StringIO(), form, forced=forced)
        yield Content([file.getvalue()])
        return Exit.YES
    if attempt is not None and state.is_possible:
        state = replace(state, tried=configurator.choose(attempt))
    if tree:
        goal = kb.objective and ("maximize" if kb.objective.is_maximum else "minimize")
        prices = None if costs is None else _totals(kb.prices(context.source(costs)) or [])
        has_counting_lines = kb.counting_lines is not None
        options = Options(kb.symbols, kb.features, goal or None, has_counting_lines, prices)
        state = replace(state, options=options)
    yield Report(state, state.is_possible, most)
    return EXIT_FOR[state.is_possible]


def _totals(prices: Iterable[tuple[Sentence, Fraction]]) -> dict[Sentence, Fraction]:
    totals: dict[Sentence, Fraction] = {}
    for sentence, price in prices:
        totals[sentence] = totals.get(sentence, 0) + price
    return totals


def _state(configurator: Configurator) -> ConfigurationState:
    choices = configurator.choices
    if configurator.consistent:
        return ConfigurationState(
            choices, configurator.forced, configurator.open, configurator.open_groups
        )
    try:
        return ConfigurationState(choices, None, conflicting=configurator.conflicting)
    except InconsistentError:  # the rules alone have no model
        return ConfigurationState(choices, None)
