"""Entries as a table. No cell starts with a sign that a spreadsheet would run as a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator

from cnf.formats.document import Document
from cnf.formats.kb_format.writer import (
    closing_comments,
    comment_line,
    label_text,
    sentence_texts,
    with_declarations,
)


def table_lines(document: Document, separator: str) -> Iterator[str]:
    text, entries = io.StringIO(), with_declarations(document)
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(["label", "rule", "comment"])
    for entry, rule in zip(entries, sentence_texts(entries), strict=True):
        writer.writerows(["", "", comment_line(each)[:-1]] for each in entry._comments_above)
        label = "" if entry.label is None else label_text(entry.label, entry is entries[-1])
        writer.writerow([label, rule, comment_line(entry._comment_beside)[:-1]])
    writer.writerows(["", "", comment_line(each)[:-1]] for each in closing_comments(document))
    yield text.getvalue()
