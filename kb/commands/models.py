"""`entail models`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain, islice

from cnf.errors import EntailWarning, UndecidedError, withheld
from kb.commands.support import flags, model_output
from kb.commands.support.command import Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Listing, Note, Result
from kb.knowledge_base import KnowledgeBase
from kb.questions.arguments import split_list
from kb.results.describe import counted, model_text
from kb.results.models import WIDE, abridged_model, projection_lines

_SECONDS_TO_COUNT = 1
_WIDE_MODELS_SHOWN = 3


@Command(
    "models",
    "List the models.",
    *flags.KNOWLEDGE,
    flags.OVER,
    flags.ONLY_TRUE,
    flags.LIMIT,
    flags.JSON,
    *model_output.FLAGS,
    *flags.COMPLETE_SOLVER,
    example="rules.kb --over Rain,Wet",
    doing="listing models",
    line=Line("[A, B, ...]", "Rain, Wet", into="over"),
).defined_by
def run(
    context: Context,
    over: Sequence[str],
    only_true: bool,
    limit: int | None,
    form: str | None,
    output: str | None,
) -> Result:
    """List the models of FILE, one a line. Exits 1 when it has none.

    Without --over, the projection in a DIMACS file is honoured.
    """
    kb = context.kb
    out = model_output.ModelOutput(context, form, output, only_true)
    names = split_list(over) if over else kb.counting_lines and kb.counting_lines.shown
    models = iter(context.counted(kb.models(names, **context.settings), "found"))
    if context.is_verbose and not over and out.is_default:
        yield projection_lines(kb.counting_lines)
    first = next(models, None)
    if first is None:
        yield context.no_model()
        return Exit.NO
    if not out.is_default:
        wanted = islice(chain([first], models), limit)
        if out.path or limit:
            yield from out.write(wanted)
        else:
            yield Listing(out.lines(wanted), None)
        if limit and next(models, None) is not None:
            yield Note(f"stopped at the limit of {limit}; there are more")
        return Exit.YES
    if context.is_abridged and not (over or only_true) and len(first) > WIDE:
        lines, limit = map(abridged_model, chain([first], models)), limit or _WIDE_MODELS_SHOWN
    else:
        text = partial(model_text, only_true=only_true, as_json=context.as_json)
        lines = map(text, chain([first], models))
    yield Listing(lines, limit, remainder=lambda shown: "more" if over else _rest(kb, names, shown))
    return Exit.YES


def _rest(kb: KnowledgeBase, names: list[str] | None, shown: int) -> str:
    try:
        with withheld(EntailWarning):  # the listing has given them
            return counted(kb.count(names, timeout=_SECONDS_TO_COUNT) - shown, "more model")
    except UndecidedError:
        return f"more than these {shown}"
