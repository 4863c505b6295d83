"""The REPL's `retract`."""

from __future__ import annotations

from cnf.errors import ArgumentError
from cnf.text.printer import format_sentence
from kb.commands.session import unassume
from kb.commands.support.command import SessionCommand
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.describe import counted
from kb.results.instances import summaries


@SessionCommand(
    "retract", "Take a sentence back; N is its number in list.", "LABEL|SENTENCE|N", "wets"
).defined_by
def run(context: Context, text: str) -> Output:
    space, target = context.workspace, text.strip()
    if not target:
        raise ArgumentError("retract needs a label, a sentence, or a number from list")
    chosen = {*map(str, space.choices), *map(format_sentence, space.choices)}
    if target in chosen and target not in space.kb:
        yield from unassume.run.function(context, text)
        return
    labels = {entry.label for entry in space.kb}
    labels |= {entry.instance.schema.label for entry in space.kb if entry.instance}
    unquoted = target.removeprefix('"').removesuffix('"')
    if target not in labels and unquoted in labels:
        target = unquoted
    is_number = target not in labels and target.isdecimal() and len(target) < 12
    if is_number and not 1 <= int(target) <= len(space.kb):
        raise ArgumentError(
            f"there is no number {target}: list shows {counted(len(space.kb), 'sentence')}"
        )
    gone = space.retract(list(space.kb)[int(target) - 1] if is_number else target)
    yield [f"retracted: {line}" for line in summaries(gone)]
