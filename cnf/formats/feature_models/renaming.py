"""Names that a format cannot hold.

Such a feature is written under a substitute name, and an attribute has the real one, so the file is
valid for other tools and reads back with its own names.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from urllib.parse import quote, unquote

from cnf.feature import Features
from cnf.sentence import TRUE, Sentence, Symbol, from_rows, to_rows
from cnf.text.names import nfc

REAL_NAME = "entail_name"  # the attribute; its value is percent-encoded
CONTROL = r"\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff"  # for a character class


def substitute(name: str) -> str:
    return re.sub(rf'[".{CONTROL}]', "_", name)


def encoded(name: str) -> str:
    return quote(name, safe=" ()[],:+", errors="surrogatepass")


def real_names(features: Features) -> dict[str, str]:
    """By substitute. A feature that was renamed or copied since it was written keeps its name."""
    found: dict[str, str] = {}
    taken = set(features)
    for name, feature in features.items():
        if not isinstance(value := feature.attributes.get(REAL_NAME), str):
            continue
        try:
            real = nfc(unquote(value, errors="surrogatepass"))
        except UnicodeError:
            continue
        is_substitute = re.fullmatch(re.escape(substitute(real)) + "(?:_[0-9]+)?", name)
        if real and is_substitute and real not in taken:
            found[name] = real
            taken.add(real)
    return found


def renamed(sentence: Sentence, names: Mapping[str, str]) -> Sentence:
    return from_rows(
        [
            (kind, names.get(detail, detail) if kind is Symbol else detail, operands)
            for kind, detail, operands in to_rows(sentence)
        ]
    )


def with_true_for(sentence: Sentence, name: str) -> Sentence:
    if name not in sentence.symbols:
        return sentence
    (true,) = to_rows(TRUE)
    return from_rows(
        [true if row[0] is Symbol and row[1] == name else row for row in to_rows(sentence)]
    )
