"""The REPL's commands that count."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.errors import ArgumentError, shorten
from cnf.numbers import spell_number
from cnf.parsing.signs import masked
from kb.console import terminal
from kb.for_commands import counting_of, models_as_asked
from kb.questions.arguments import priors_in, split_list
from kb.render import describe
from kb.render.counts import chance_line, share_lines
from kb.repl.flags import split_flags
from kb.repl.workspace import Workspace


def count(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"each": (), "over": ()})
    models = models_as_asked(space.kb, "count", split_list([text]) or None, **space.settings)
    total = models.total()
    is_weighted = bool(counting_of(space.kb).weights)
    yield (
        f"a weight of {spell_number(total)}"
        if is_weighted
        else describe.counted(int(total), "model")
    )
    yield from _projection(space) if not text.strip() else ()
    if "each" in flags and total:
        yield from share_lines(models.marginals(), total)


def probability(space: Workspace, text: str) -> Iterator[str]:
    cuts = [found.span() for found in re.finditer(r"(?<!\S)--weight\s", masked(text))]
    ends = [*(start for start, _ in cuts), len(text)]
    typed = split_list(text[start:end] for (_, start), end in zip(cuts, ends[1:], strict=True))
    priors = priors_in(typed, space.kb.symbols, counting_of(space.kb).weights)
    if counting_of(space.kb).shown is not None:
        terminal.warn(describe.NOT_PROJECTED)
    yield chance_line(space.kb.probability(text[: ends[0]], priors, **space.settings))


def sample(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"only-true": ()})
    number = re.fullmatch(r"(?:-n\s*)?([0-9]{1,9})", text.strip())
    if number is None:
        raise ArgumentError(
            f"sample takes how many, as in: sample 3; not {shorten(text.strip()) or 'nothing'}"
        )
    models = models_as_asked(space.kb, "sample", None, **space.settings)
    yield from _projection(space)
    for model in models.sample(int(number[1]), space.next_seed()):
        yield describe.model_text(model, bool(flags))


def _projection(space: Workspace) -> Iterator[str]:
    if (shown := counting_of(space.kb).shown) is not None:
        yield f"  over the {describe.counted(len(shown), 'symbol')} that the loaded file shows"
