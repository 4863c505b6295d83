"""XML as elements that know their lines. No entity is expanded, and nothing else is fetched."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from cnf.errors import ParseError, shorten
from cnf.text.names import nfc


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    column: int
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return nfc("".join(self.pieces))


class XmlFile:
    def __init__(self, data: bytes, file: str) -> None:
        self._data, self.file = data, file
        self.root = self._parse()

    def error(self, message: str, element: Element) -> ParseError:
        lines = self._data.splitlines()[element.line - 1 : element.line]
        text = lines[0].decode() if lines else ""
        return ParseError(
            message, self.file, element.line, min(element.column, len(text)) + 1, text
        )

    def is_set(self, element: Element, key: str) -> bool:
        value = element.attributes.get(key, "false").strip().lower()
        if value not in ("true", "false"):
            raise self.error(f"{key} is true or false, not {shorten(repr(value))}", element)
        return value == "true"

    def _parse(self) -> Element:
        parser, content = expat.ParserCreate("utf-8"), self._data.lstrip()
        skipped = len((self._data[: len(self._data) - len(content)] + b".").splitlines()) - 1
        stack = [Element("", {}, 1, 0)]

        def here(tag: str, attributes: dict[str, str]) -> Element:
            return Element(
                tag, attributes, parser.CurrentLineNumber + skipped, parser.CurrentColumnNumber
            )

        def start(tag: str, attributes: dict[str, str]) -> None:
            element = here(tag, attributes)
            stack[-1].children.append(element)
            stack.append(element)

        def refuse(*_: object) -> NoReturn:
            raise self.error(
                "XML that declares entities, or has an outside DTD, is not read", here("", {})
            )

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
        parser.CharacterDataHandler = lambda text: stack[-1].pieces.append(text)
        parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
        parser.StartDoctypeDeclHandler = lambda _, outside, __, ___: outside and refuse()
        try:
            parser.Parse(content, True)
        except expat.ExpatError as error:
            fault = f"this XML is broken: {expat.ErrorString(error.code)}"
            raise self.error(fault, Element("", {}, error.lineno + skipped, error.offset)) from None
        return stack[0].children[0]
