"""What a column's heading says about it, in the common languages.

An unknown heading is never taken for a harmless one, so a gap in these lists costs a warning or an
error, not a wrong result.
"""

from __future__ import annotations

import re

from cnf.errors import shorten
from cnf.formats.spreadsheet.cells import Row

_REMARK = (
    "comment|note|remark|description|desc|explanation|reason|rationale|meaning|message|text|detail"
    "|info|english|documentation|title|summary|kommentare?|bemerkung(?:en)?|anmerkung(?:en)?"
    "|beschreibung|begründung|erläuterung|hinweise?|notiz(?:en)?|titel|commentaire|remarque|libellé"
    "|désignation|comentario|comentário|descripción|descrição|observaciones|observações|nota"
    "|commento|descrizione|opmerking(?:en)?|omschrijving|toelichting|beskrivning|beskrivelse|opis"
    "|uwagi|komentarz|poznámka|popis|комментарий|описание|примечание|备注|说明|描述|備考|説明|비고|설명"
    "|why(?: .*)?"
)
_RECORD = (
    "author|owner|editor|reviewer|(?:created|changed|modified|updated|approved)(?: by| on| at)?"
    "|date|version|revision|source|reference|ticket|link|url|category|group|section|topic|area"
    "|department|team|tag|priority|severity|supplier|vendor|manufacturer|brand|autor|auteur|datum"
    "|fecha|quelle|kategorie|catégorie|categoría|gruppe|priorität|verantwortlich|lieferant"
    "|hersteller|fournisseur|proveedor"
)
_ITEM = (
    "part|item|option|feature|symbol|sentence|variable|component|product|article|teil|bauteil"
    "|artikel|merkmal|pièce|produit|pieza|artículo|producto|articolo|onderdeel"
)
_IDENTIFIER = (
    rf"(?:(?:{_ITEM}|order) ?)?(?:id|no|nr|number|nummer|code|#)|sku|ean|pos|position|index|row"
    r"|identifier|naam|nome|nazwa|número|numéro|№|номер|название|编号|名称|番号"
)
_COST = (
    "prices?|costs?|preise?|kosten|prix|coûts?|precios?|costes?|costos?|preços?|custos?|prezzo"
    "|prezzi|prijs|pris|hinta|cena|koszt|ár|fiyat|цена|стоимость|价格|單價|单价|価格|가격"
)
_QUALIFIER = (
    "unit|list|net|gross|total|base|retail|sales?|purchase|extra|new|old|each|per unit|ht|ttc"
    "|unitaire|unitario|netto|brutto|einzel|stück|listen|gesamt|auf|(?:incl|excl) (?:vat|tax)"
)
_WEIGHT = (
    f"weights?|penalty|probability|confidence|certainty|score|soft|hard|gewicht|poids|peso|{_COST}"
)


def is_remark(heading: str) -> bool:
    return _fits(rf"(?:{_REMARK})s?", heading)


def is_descriptive(heading: str) -> bool:
    """Whether it heads a remark, an identifier, or a record such as an author or a date."""
    return _fits(rf"(?:{_REMARK}|{_RECORD}|{_IDENTIFIER})s?", heading)


def is_identifier(heading: str) -> bool:
    """Whether it heads numbers that name things and measure nothing."""
    return _fits(
        rf"(?:.* )?(?:{_IDENTIFIER}|key|ref|num|barcode|upc|gtin|isbn|mpn|p/?n|serial)s?", heading
    )


def is_item_identifier(heading: str) -> bool:
    """Such a column names the item that a row is about, so it does not label a rule."""
    return _fits(rf"(?:{_ITEM}) ?(?:{_IDENTIFIER})s?|sku|ean", heading)


def is_rating(heading: str) -> bool:
    return _fits("priority|severity|priorität", heading)


def is_period(heading: str) -> bool:
    """A year, a quarter, a month or a day, such as 2024, 2024 Q1 or 01/2024."""
    return _fits(r"(?:\d\d?[ /]){0,2}(?:19|20)\d\d(?:[ /]?[qh]\d|(?:[ /]\d{1,4}){1,2})?", heading)


def is_made_up(heading: str) -> bool:
    """Whether a program gave it to a column that had none."""
    return bool(re.fullmatch(r"(?i:column|col|field|spalte|colonne) ?\d+", heading))


def is_item(heading: str) -> bool:
    return _fits(rf"(?:{_ITEM})s?(?: name)?|name", heading)


def is_weight(heading: str) -> bool:
    return _fits(_WEIGHT, heading)


def is_currency(heading: str) -> bool:
    return _fits("currency|ccy|währung|devise|moneda|moeda|valuta|waluta|валюта", heading)


def cost_rank(heading: str) -> int:
    """2 for "Price" or "Price in EUR", 1 for "Net price" or "Price 2024", and otherwise 0."""
    unit = r"(?: (?:in |en )?(?:[^\w\s]|eur|euros?|usd|gbp|chf|jpy))?"
    if _fits(rf"#? ?(?:{_COST}){unit}", heading):
        return 2
    return int(
        _fits(rf"(?:(?:{_QUALIFIER}) ?)?(?:{_COST})(?: (?:{_QUALIFIER}|\d+))?{unit}", heading)
    )


def column_name(header: Row | None, column: int) -> str:
    """For a message: by its heading, or else by its number."""
    heading = header.text(column) if header else ""
    return f"the column {shorten(heading)}" if heading else f"column {column + 1}"


def words_of(heading: str) -> str:
    return re.sub(r"\(.*\)|[\s_.:*-]+", " ", heading[:100].lower()).strip()


def _fits(pattern: str, heading: str) -> bool:
    return bool(re.fullmatch(pattern, " ".join(words_of(heading.partition("[")[0]).split())))
