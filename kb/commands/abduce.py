"""`entail abduce`."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

from cnf.parsing.signs import masked
from cnf.sentence import Sentence
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Listing, Note, Result
from kb.questions.arguments import split_list
from kb.results.describe import NO_HYPOTHESIS, hypothesis_line


def _split_at_among(values: dict[str, Any]) -> None:
    text = values["query"]
    if word := re.search(r"(?<=\S)\s+among\s", masked(text)):
        values.update(query=text[: word.start()], among=(text[word.end() :], *values["among"]))


@Command(
    "abduce",
    "List what would make a query follow.",
    *flags.KNOWLEDGE,
    Argument("query"),
    flags.repeated("--among", metavar="LITERALS", help="Draw on these, as in A,~B."),
    flags.LIMIT,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example="rules.kb Wet --among Rain",
    doing="abducing",
    line=Line("QUERY [among A, ~B]", "Wet among Rain", adjust=_split_at_among),
).defined_by
def run(context: Context, query: str, among: Sequence[str], limit: int | None) -> Result:
    """List the minimal consistent sets of literals that would make QUERY follow, one a line.

    Without --among, any symbol outside QUERY may be used. Exits 1 when there is no such set.
    """
    sentence = context.query(query)
    found = context.kb.abduce(sentence, split_list(among) if among else None, **context.settings)
    lines = map(_as_json if context.as_json else hypothesis_line, context.counted(found, "found"))
    first = next(lines, None)
    if first is None:
        yield Note(NO_HYPOTHESIS)
        return Exit.NO
    yield Listing(chain([first], lines), limit, is_slow=True)
    return Exit.YES


def _as_json(hypothesis: Sequence[Sentence]) -> str:
    return json.dumps({"literals": list(map(str, hypothesis))})
