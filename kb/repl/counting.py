"""The REPL's commands that count."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cnf.errors import ArgumentError, shorten
from cnf.parsing.signs import masked
from cnf.text.numbers import spell_number
from kb.for_commands import counting_of, models_as_asked, multiplier_of, projection_of
from kb.questions.arguments import priors_in, split_list
from kb.repl.flags import split_flags
from kb.repl.workspace import Workspace
from kb.results import describe
from kb.results.count import share_lines
from kb.results.counts import chance_line


def count(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"each": (), "over": ()})
    over = split_list([text]) or None
    models = models_as_asked(space.kb, "count", over, **space.settings)
    multiplier = multiplier_of(space.kb, over)
    total = models.total() * multiplier
    is_weighted = bool(counting_of(space.kb).weights) or total.denominator > 1 or total < 0
    if is_weighted:
        yield f"a weight of {spell_number(total)}"
    elif over is None:
        yield describe.counted(int(total), "model")
    else:
        listed = describe.first_few(over, describe.MOST_LISTED)
        yield f"{describe.counted(int(total), 'setting')} of {listed}"
        if len(over) == 1 and "each" not in flags:
            yield f"  count --each gives the number of models in which {listed} is true"
    yield from projection_lines(space) if not text.strip() else ()
    if "each" in flags and total:
        counts = {name: number * multiplier for name, number in models.marginals().items()}
        yield from share_lines(counts, total)


def probability(space: Workspace, text: str) -> Iterator[str]:
    cuts = [found.span() for found in re.finditer(r"(?<!\S)--weight\s", masked(text))]
    ends = [*(start for start, _ in cuts), len(text)]
    typed = split_list(text[start:end] for (_, start), end in zip(cuts, ends[1:], strict=True))
    priors = priors_in(typed, space.kb.symbols)
    yield chance_line(
        space.kb.probability(text[: ends[0]], priors, file_lines=True, **space.settings)
    )


def sample(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"only-true": ()})
    number = re.fullmatch(r"(?:-n\s*)?([0-9]{1,9})", text.strip())
    if number is None:
        raise ArgumentError(
            f"sample takes how many, as in: sample 3; not {shorten(text.strip()) or 'nothing'}"
        )
    models = models_as_asked(space.kb, "sample", None, **space.settings)
    yield from projection_lines(space)
    for model in models.sample(int(number[1]), space.next_seed()):
        yield describe.model_text(model, bool(flags))


def projection_lines(space: Workspace) -> Iterator[str]:
    if (shown := projection_of(space.kb)) is not None:
        yield f"  over the {describe.counted(len(shown), 'symbol')} that the loaded file shows"
