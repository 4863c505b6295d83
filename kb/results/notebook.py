"""A knowledge base and an answer, as a notebook shows them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from cnf.entry import Entry
from cnf.errors import printable, shorten
from cnf.sentence import Sentence, size_of
from cnf.text.names import spell_label, spell_name
from kb.results import html
from kb.results.answer import Answer
from kb.results.describe import INCONSISTENT, counted

ENTRIES_SHOWN = 50
_VALUES_SHOWN = 16
_LONGEST_SENTENCE = 400


def knowledge_html(first: Sequence[Entry], total: int) -> str:
    columns = {
        "label": [html.text(spell_label(entry.label)) if entry.label else "" for entry in first],
        "sentence": [_sentence(entry.sentence) for entry in first],
        "from": [html.text(printable(str(entry.source or ""))) for entry in first],
    }
    shown = {title: cells for title, cells in columns.items() if any(cells)}
    rows = map(html.row, zip(*shown.values(), strict=True))
    rest = f"; these are the first {len(first)}" if total > len(first) else ""
    title = html.paragraph(f"A knowledge base of {counted(total, 'sentence')}{rest}")
    return html.block(title, html.table(rows, list(shown)) if first else "")


def answer_html(answer: Answer) -> str:
    parts = [html.paragraph(f"<b>{answer.verdict}</b>: {_sentence(answer.query)}")]
    remarks = [answer.reason, INCONSISTENT if answer.inconsistent else None]
    parts += [html.paragraph(html.text(remark)) for remark in remarks if remark]
    if model := answer.counterexample:
        names = list(dict.fromkeys([*answer.query.symbols, *islice(model, _VALUES_SHOWN)]))
        del names[_VALUES_SHOWN:]
        rest = f", with {counted(len(model) - len(names), 'more symbol')}" * (
            len(model) > len(names)
        )
        values = html.row(str(model[name]).lower() for name in names)
        header = [html.code(spell_name(name)) for name in names]
        parts += [html.paragraph(f"A counterexample{rest}:"), html.table([values], header)]
    return html.block(*parts)


def _sentence(sentence: Sentence) -> str:
    is_short = size_of(sentence) < 100 * _LONGEST_SENTENCE
    return html.code(shorten(str(sentence), _LONGEST_SENTENCE) if is_short else "a long sentence")
