"""`entail count`, `probability` and `sample`."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any

import click
import numpy  # noqa: F401 (all of these need it, and here Ctrl-C cannot cut its import short)

from cnf.errors import InconsistentError
from cnf.text.numbers import rounded, spell_number
from kb.cli import flags, inputs
from kb.cli.exits import Exit, of_verdict
from kb.console import terminal, waiting
from kb.for_commands import counting_of, models_as_asked, multiplier_of
from kb.questions.arguments import priors_in, split_list
from kb.results import describe
from kb.results.count import count_json, marginal_lines
from kb.results.counts import chance_line

_over = click.option(
    "--over", multiple=True, metavar="SYMBOLS", help="Project on these, as in A,B."
)


def _needing_a_model(command: Callable[..., Exit]) -> Callable[..., Exit]:
    @wraps(command)
    def guarded(**arguments: Any) -> Exit:
        try:
            return command(**arguments)
        except InconsistentError as error:
            terminal.note(describe.NO_MODEL if "inconsistent" in str(error) else str(error))
            return Exit.NO

    return guarded


@click.command(short_help="Count the models of FILE.")
@flags.knowledge
@_over
@click.option("--each", is_flag=True, help="For each symbol, count the models where it is true.")
@flags.as_json
@flags.complete_solver
@waiting.shown("counting models")
@_needing_a_model
def count(
    file: str,
    told: tuple[str, ...],
    over: tuple[str, ...],
    each: bool,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Print the exact number of models of FILE. Exits 1 when it has none.

    The projection, the weights and the multiplier in a DIMACS file are honoured.
    """
    kb = inputs.read_knowledge(file, told)
    names = split_list(over) if over else None
    models, multiplier = models_as_asked(kb, "count", names, **settings), multiplier_of(kb, names)
    total = models.total() * multiplier
    counts = models.marginals(multiplier) if each else {}
    if as_json:
        terminal.emit(count_json(total, counts if each else None), None)
    else:
        terminal.show(marginal_lines(counts) if each else [spell_number(total)])
    return of_verdict(bool(total) or (bool(counting_of(kb).weights) and kb.model() is not None))


@click.command(short_help="Give the chance of QUERY, given FILE.")
@flags.knowledge
@click.argument("query")
@click.option(
    "--weight",
    "typed",
    multiple=True,
    metavar="NAME=CHANCE",
    help="A symbol's prior, by default 0.5. In NAME, * is any text.",
)
@flags.as_json
@flags.complete_solver
@waiting.shown("weighing models")
@_needing_a_model
def probability(
    file: str,
    told: tuple[str, ...],
    query: str,
    typed: tuple[str, ...],
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Print the chance that QUERY is true, given that FILE is. Exits 1 when FILE has no model."""
    sentence, kb = inputs.read_query(query), inputs.read_knowledge(file, told)
    chance: Fraction = kb.probability(
        sentence, priors_in(typed, kb.symbols), file_lines=True, **settings
    )
    if as_json:
        exact = f"{spell_number(chance.numerator)}/{spell_number(chance.denominator)}"
        terminal.show([f'{{"probability": {rounded(chance)}, "exact": "{exact}"}}'])
    else:
        terminal.show([chance_line(chance)])
    return Exit.YES


@click.command(short_help="Draw models of FILE at random.")
@flags.knowledge
@click.option(
    "-n",
    "number",
    type=click.IntRange(0),
    default=1,
    show_default=True,
    metavar="N",
    help="How many.",
)
@_over
@flags.only_true
@flags.as_json
@flags.complete_solver
@waiting.shown("sampling")
@_needing_a_model
def sample(
    file: str,
    told: tuple[str, ...],
    number: int,
    over: tuple[str, ...],
    only_true: bool,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Print N models of FILE, one a line, each drawn uniformly. Exits 1 when it has none."""
    kb = inputs.read_knowledge(file, told)
    models = models_as_asked(kb, "sample", split_list(over) if over else None, **settings)
    drawn = models.sample(number, settings["seed"])
    terminal.show(describe.model_text(each, only_true, as_json) for each in drawn)
    return Exit.YES
