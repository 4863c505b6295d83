"""The REPL's `tell`."""

from __future__ import annotations

from cnf.errors import ArgumentError
from cnf.formats.kb_format.reader import parse_document
from cnf.text.names import spell_name
from kb.commands.support.command import SessionCommand
from kb.commands.support.consistency import conflict_lines, is_inconsistent
from kb.commands.support.context import Context
from kb.commands.support.result import Output

_NEW_SYMBOLS_SHOWN = 6


@SessionCommand("tell", "Add a sentence.", "[LABEL:] SENTENCE", "wets: Rain => Wet").defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    document, known = parse_document(text), set(space.kb.symbols)
    if document.queries:
        raise ArgumentError("tell takes sentences, not questions: ask it, or write a rule with =>")
    if text.strip().upper().replace(" ", "") in ("ASK:", "TELL:"):
        raise ArgumentError("TELL: and ASK: are for files: here, end a query with ?")
    if not document.entries:
        raise ArgumentError("tell needs a sentence, as in: tell Rain => Wet")
    was_inconsistent = is_inconsistent(space)
    space.tell(document)
    for entry in document.entries:
        new = [spell_name(name) for name in entry.sentence.symbols if name not in known]
        if len(new) > _NEW_SYMBOLS_SHOWN:
            new[_NEW_SYMBOLS_SHOWN:] = ["..."]
        yield f"told: {entry}   (new: {', '.join(new)})" if new else f"told: {entry}"
    yield "the knowledge base is still inconsistent" if was_inconsistent else conflict_lines(space)
