"""The words that spreadsheets and forms use for on and off, and for their headings."""

from __future__ import annotations

import re
from functools import lru_cache

CHECK_MARKS = frozenset("✓✔✅☑√🗸")
CROSSES = frozenset("x×")
TICKS = CHECK_MARKS | CROSSES | frozenset("☒●•")
DASHES = frozenset("-–—−")
_ON = """1 + true t yes y on selected checked enabled included wahr ja j vrai oui verdadero sí si sì
    vero verdadeiro sim waar sant sand tosi prawda tak pravda ano igaz doğru evet
    истина да 是 はい"""
_OFF = """0 false f no n off unselected deselected unchecked disabled excluded falsch nein faux non
    falso não onwaar nee falskt falsk usann nej nei epätosi fałsz nie nepravda ne hamis yanlış hayır
    ложь нет 否 いいえ ✗ ✘ ❌ ☐ ○"""

# None makes no choice.
VALUES: dict[str, bool | None] = {
    **dict.fromkeys([*_ON.split(), *TICKS], True),
    **dict.fromkeys([*_OFF.split(), *DASHES], False),
    **dict.fromkeys(["", "?", "undefined", "undecided", "open", "null", "nan"]),
}

_NUMBER = r"(?:id|no|nr|num|number|nummer|name|#)"
_ORDER = r"(?:order|config|configuration|konfiguration|product|variant|test|case|auftrags?|bestell)"
_ID = re.compile(rf"(?i)(?:{_ORDER}[ _-]?{_NUMBER}?|{_NUMBER}|label|row|index|unnamed: 0|)\.?")
_NAME = re.compile(r"(?i)(?:(?:feature|option|symbol|variable|merkmal)s?[ _-]?)?(?:name|id|key)?")
_VALUE = re.compile(r"(?i)values?|wert|valeur|valor|selected|selection|chosen|choice|state|on|")
_REMARK = re.compile(
    r"(?i)(?:note|comment|remark|description|price|cost|parent|group|category|type|quantity|qty"
    r"|kommentar|bemerkung|beschreibung|preis|menge)s?"
)


@lru_cache(maxsize=1024)
def word_of(cell: str) -> str:
    """The key in VALUES, if the cell has one. A program may write 1 as 1.0, 1,00 or 1E+00."""
    word = cell.strip().lower().replace("\N{VARIATION SELECTOR-16}", "")
    return word[0] if re.fullmatch(r"[01](?:[.,]0+)?(?:e\+?0+)?", word) else word


def is_value(cell: str) -> bool:
    return word_of(cell) in VALUES


def heads_ids(heading: str) -> bool:
    return bool(_ID.fullmatch(heading))


def heads_names(heading: str) -> bool:
    return bool(_NAME.fullmatch(heading))


def heads_values(heading: str) -> bool:
    return bool(_VALUE.fullmatch(heading))


def heads_remarks(heading: str) -> bool:
    return bool(_REMARK.fullmatch(heading))


def names_an_order(heading: str) -> bool:
    return bool(re.match(_ORDER, heading, re.IGNORECASE))
