"""The parts of every HTML rendering. Text is escaped here, so that no caller can forget it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cnf.errors import shorten
from cnf.sentence import Sentence, size_of

_LONGEST_SENTENCE = 400
LEFT = "text-align:left;padding:.1em .6em"

# The standard `html` module is slow to import, and every `ask` imports this one.
_REFERENCES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#x27;"})


def escape(content: str) -> str:
    return content.translate(_REFERENCES)


def text(content: str) -> str:
    """A notebook would typeset what stands between two dollar signs, but never across elements."""
    return escape(content).replace("$", "<span>$</span>")


def code(content: str) -> str:
    return f"<code>{text(content)}</code>"


def sentence(shown: Sentence) -> str:
    if size_of(shown) >= 100 * _LONGEST_SENTENCE:
        return code("a long sentence")
    return code(shorten(str(shown), _LONGEST_SENTENCE))


def paragraph(markup: str) -> str:
    return f"<p>{markup}</p>"


def row(cells: Iterable[str], style: str = "", tag: str = "td", cell_style: str = LEFT) -> str:
    opening = f'<tr style="{style}">' if style else "<tr>"
    return (
        opening + "".join(f'<{tag} style="{cell_style}">{cell}</{tag}>' for cell in cells) + "</tr>"
    )


def table(rows: Iterable[str], header: Sequence[str] = (), cell_style: str = LEFT) -> str:
    head = f"<thead>{row(header, '', 'th', cell_style)}</thead>" if header else ""
    return "\n".join([f"<table>{head}<tbody>", *rows, "</tbody></table>"])


def in_ascii(markup: str) -> str:
    """With character references, it reads the same in a page of any encoding."""
    return markup.encode("ascii", "xmlcharrefreplace").decode()


def page(title: str, markup: str) -> str:
    head = f'<head><meta charset="utf-8"/><title>{escape(title)}</title></head>'
    return f'<!DOCTYPE html>\n<html lang="en">\n{head}\n<body>\n{markup}</body>\n</html>\n'


def block(*parts: str) -> str:
    return f"<div>{''.join(parts)}</div>"
