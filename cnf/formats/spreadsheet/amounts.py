"""Amounts as spreadsheets write them: 1.234,50 €, $1,234.50, (40), 1'200.-"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

_CURRENCY = r"(?:[A-Z]{0,2}¤|[A-Z]{3}|(?i:kr|zł|kč|ft|fr|lei|руб|euros?)\.?|円|元|R)?"
_AMOUNT = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+]?)(?P<before>{_CURRENCY})(?P<inner>[-+]?)(?P<digits>[0-9]*[0-9.,]{{0,400}}[0-9]|[0-9])"
    rf"(?:[.,]--?|[eE](?P<power>[-+]?[0-9]{{1,3}}))?(?P<trailing>-?)(?P<after>{_CURRENCY})(?(open)\))"
)


class Amount(NamedTuple):
    digits: str  # with their points and commas
    factor: Fraction
    currency: str

    @property
    def decimal_mark(self) -> str | None:
        """What this amount shows the mark to be, if it does."""
        marks = re.findall("[.,]", self.digits)
        if not marks or re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", self.digits):
            return None
        return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")

    def value(self, mark: str) -> Fraction | None:
        """None if it does not fit the mark."""
        whole, _, part = self.digits.partition(mark)
        is_grouped = re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}(?:[.,][0-9]{2,3})*[.,][0-9]{3}", whole)
        if not is_grouped or not re.fullmatch("[0-9]*", part):
            return None
        return Fraction(Decimal(f"0{re.sub('[.,]', '', whole)}.{part}0")) * self.factor


def read_amount(text: str) -> Amount | None:
    signs = "".join(char for char in text if unicodedata.category(char) == "Sc")
    tidy = "".join("¤" if char in signs else char for char in re.sub("[−–—]", "-", text))
    tidy = re.sub(r"(?<=[0-9])['’\s](?=[0-9]{3}(?![0-9]))", "", tidy.removeprefix("'"))
    if signs and re.fullmatch(r"\s*(¤\s*--?|--?\s*¤)\s*", tidy):
        return Amount("0", Fraction(1), signs)  # nothing, as the accounting format has it
    found = None if re.search(r"[0-9]\s+[0-9]", tidy) else _AMOUNT.fullmatch("".join(tidy.split()))
    minuses = found and (
        bool(found["open"]) + "".join(found.group("sign", "inner", "trailing")).count("-")
    )
    if found is None or (minuses or 0) > 1 or len(found["digits"]) > 400:
        return None
    factor = Fraction(10) ** int(found["power"] or 0) * (-1 if minuses else 1)
    return Amount(found["digits"], factor, (found["before"] + found["after"]).replace("¤", signs))


def shown_mark(amounts: Iterable[Amount]) -> str | None:
    return next(filter(None, (each.decimal_mark for each in amounts)), None)
