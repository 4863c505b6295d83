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

# Some of these have the form of a currency: 5 MIO, 5 M€.
_MAGNITUDE = (
    r"(?i)(?<![^\W\d])(?:[kmt]|mm|mn|bn|md|mi[ol]|mill?|m[lr][dn]|b[il][lno]|tsd|ths|tr[ln]|[kmt]eur?"
    r"|lac|lakh|crore|thousand|[mb]illions?)(?![^\W\d])|[0-9]\s*[bg](?![^\W\d])"
)
# ISO 4217, with some former and informal codes.
_CODES = (
    "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP "
    "BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DEM DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP "
    "GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES "
    "KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR "
    "MVR MWK MXN MYR MZN NAD NGN NIO NIS NOK NPR NTD NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RMB "
    "RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP "
    "TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XOF XPF YER ZAR ZMW LEI"
)


class Amount(NamedTuple):
    digits: str  # with their points and commas
    factor: Fraction
    currency: str

    @property
    def decimal_mark(self) -> str | None:
        """The decimal mark, or None if this amount does not determine it."""
        marks = re.findall("[.,]", self.digits)
        if not marks or re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", self.digits):
            return None
        return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")

    @property
    def has_known_unit(self) -> bool:
        """Whether it can be compared with a bare number: it has no unit, or a main currency."""
        codes = re.findall("[A-Z]{3}", self.currency)
        return "¢" not in self.currency and all(code in _CODES for code in codes)

    def value(self, mark: str) -> Fraction | None:
        """None if it does not fit the mark."""
        whole, _, part = self.digits.partition(mark)
        is_grouped = re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}(?:[.,][0-9]{2,3})*[.,][0-9]{3}", whole)
        if not is_grouped or not re.fullmatch("[0-9]*", part):
            return None
        return Fraction(Decimal(f"0{re.sub('[.,]', '', whole)}.{part}0")) * self.factor


def has_magnitude(text: str) -> bool:
    """Such words are refused: M is a thousand in some trades, and a billion differs by language."""
    return bool(re.search("[0-9]", text) and re.search(_MAGNITUDE, text))


def read_amount(text: str) -> Amount | None:
    signs = "".join(char for char in text if unicodedata.category(char) == "Sc")
    tidy = "".join("¤" if char in signs else char for char in re.sub("[−–—]", "-", text))
    tidy = re.sub(r"(?<=[0-9])['’\s](?=[0-9]{3}(?![0-9]))", "", tidy.removeprefix("'"))
    if signs and re.fullmatch(r"\s*(¤\s*--?|--?\s*¤)\s*", tidy):
        return Amount("0", Fraction(1), signs)  # The accounting format writes 0 as a dash.
    found = None if re.search(r"[0-9]\s+[0-9]", tidy) else _AMOUNT.fullmatch("".join(tidy.split()))
    minuses = found and (
        bool(found["open"]) + "".join(found.group("sign", "inner", "trailing")).count("-")
    )
    if found is None or (minuses or 0) > 1 or len(found["digits"]) > 400 or has_magnitude(text):
        return None
    factor = Fraction(10) ** int(found["power"] or 0) * (-1 if minuses else 1)
    return Amount(found["digits"], factor, (found["before"] + found["after"]).replace("¤", signs))


def shown_mark(amounts: Iterable[Amount]) -> str | None:
    return next(filter(None, (each.decimal_mark for each in amounts)), None)
