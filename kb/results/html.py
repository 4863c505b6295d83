"""The parts of every HTML rendering. Text is escaped here, so that no caller can forget it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

LEFT = "text-align:left;padding:.1em .6em"


def text(content: str) -> str:
    """A notebook would typeset what stands between two dollar signs, but never across elements."""
    return escape(content).replace("$", "<span>$</span>")


def code(content: str) -> str:
    return f"<code>{text(content)}</code>"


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
