"""The REPL's `tell`."""

from __future__ import annotations

from cnf.errors import ArgumentError, shorten
from cnf.formats.kb_format.reader import parse_document
from cnf.grounding import is_schema_text, value_text
from cnf.text.names import spell_name
from kb.commands.support.command import SessionCommand
from kb.commands.support.consistency import conflict_lines, is_inconsistent
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.instances import by_schema, schema_of, summaries, summary

_NEW_SYMBOLS_SHOWN = 6
_LONGEST_VALUE = 200


@SessionCommand("tell", "Add a sentence.", "[LABEL:] SENTENCE", "wets: Rain => Wet").defined_by
def run(context: Context, text: str) -> Output:
    space = context.workspace
    document, known = parse_document(text, scope=space.kb.constants), set(space.kb.symbols)
    if document.queries:
        raise ArgumentError("tell takes sentences, not questions: ask it, or write a rule with =>")
    if text.strip().upper().replace(" ", "") in ("ASK:", "TELL:"):
        raise ArgumentError("TELL: and ASK: are for files: here, end a query with ?")
    if not (document.entries or document.lets or document.schemas):
        if is_schema_text(text, document.scope):
            yield "that name has that value already"
            return
        raise ArgumentError("tell needs a sentence, as in: tell Rain => Wet")
    was_inconsistent = is_inconsistent(space)
    space.tell(document)
    for name in document.lets:
        yield f"told: let {name} = {shorten(value_text(document.scope[name]), _LONGEST_VALUE)}"
    yield [f"told: {summary(each, 0)}" for each in document.schemas if not each.size]
    for _, entries in by_schema(document.entries, schema_of):
        symbols = dict.fromkeys(name for entry in entries for name in entry.sentence.symbols)
        new = [spell_name(name) for name in symbols if name not in known]
        if len(new) > _NEW_SYMBOLS_SHOWN:
            new[_NEW_SYMBOLS_SHOWN:] = ["..."]
        (line,) = summaries(entries)
        yield f"told: {line}   (new: {', '.join(new)})" if new else f"told: {line}"
    yield "the knowledge base is still inconsistent" if was_inconsistent else conflict_lines(space)
