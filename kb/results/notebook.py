"""A knowledge base, as a notebook shows it."""

from __future__ import annotations

from collections.abc import Sequence

from cnf.entry import Entry
from cnf.errors import printable
from cnf.text.names import spell_label
from kb.results import html
from kb.results.describe import counted

ENTRIES_SHOWN = 50


def knowledge_html(first: Sequence[Entry], total: int) -> str:
    columns = {
        "label": [html.text(spell_label(entry.label)) if entry.label else "" for entry in first],
        "sentence": [html.sentence(entry.sentence) for entry in first],
        "from": [html.text(printable(str(entry.source or ""))) for entry in first],
    }
    shown = {title: cells for title, cells in columns.items() if any(cells)}
    rows = map(html.row, zip(*shown.values(), strict=True))
    rest = f"; these are the first {len(first)}" if total > len(first) else ""
    title = html.paragraph(f"A knowledge base of {counted(total, 'sentence')}{rest}")
    return html.block(title, html.table(rows, list(shown)) if first else "")
