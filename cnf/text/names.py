"""How names of symbols and labels are spelled, with and without quotes."""

import operator
import re
import sys
import unicodedata
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from itertools import groupby

from cnf.errors import ArgumentError, ArgumentTypeError, escape, printable, shorten
from cnf.support.patterns import lazy_pattern

QUOTED = r'"(?:[^"\\\n]|\\.)*"|[“„](?:[^”“"\\\n]|\\.)*[”“"]'
# For searching. An unclosed quote takes its line, or each later quote would scan it again.
QUOTED_OR_UNCLOSED = r'"(?:[^"\\\n]|\\.)*"?|[“„](?:[^”“"\\\n]|\\.)*[”“"]?'
KEYWORDS = r"(?i:not|and|or|xor|implies|iff|true|false|atmost|atleast|exactly)"
PLAIN_LABEL = r"\w[\w.\-]*(?:\[[\w.,\-]+\])*"

_KEYWORD = lazy_pattern(rf"{KEYWORDS}(?![\w.\[])")
# The grammar's NAME with every identifier character reduced to "w" and without spaces.
_ITEM = r"-?w(?:w|\.)*"
_INNER = rf"{_ITEM}(?:,{_ITEM})*"
_NESTED = rf"{_ITEM}(?:\({_INNER}\)|\[{_INNER}\])?"
_OUTER = rf"{_NESTED}(?:,{_NESTED})*"
_OUTLINE = lazy_pattern(rf"w+(?:\.w+|\({_OUTER}\)|\[{_OUTER}\])*")
_LETTER = r"[^\x00-/:-@\[-^`{-\x7f]"
_PRINTED_NAME = r'"(?:[^"\\\n]|\\.)*"|' + _OUTLINE.pattern.replace("w", _LETTER)
_NOT_PUNCTUATION = lazy_pattern(r"[^.,()\[\]\-]+")
_WITHOUT_PUNCTUATION = str.maketrans("", "", ".,()[]-")
_ESCAPE = lazy_pattern(r'\\(["\\”“])|\\u\{([0-9a-fA-F]{1,6})\}')
_PLAIN_LABEL = lazy_pattern(PLAIN_LABEL)
# At the start of a line, the "v" of v(a) would be read as "or".
_STARTS_LIKE_OR = lazy_pattern(r"v[^\w.\[]")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
CONNECTIVES = {
    word: meaning
    for meaning, words in {
        "not": "not neg negate negation lnot",
        "and": "and conj conjunction all allof land",
        "or": "or disj disjunction any anyof lor atleastone alo",
        "xor": "xor ne distinct exclusiveor exor parity",
        "implies": "implies imply implication imp impl conditional ifthen",
        "iff": (
            "iff eq equivalent equivalence equiv biconditional bicond biimplication biimplies xnor"
        ),
        "nand": "nand",
        "nor": "nor noneof",
        "ite": "ite if ifthenelse",
        "exactly 1": "onehot exactlyone oneof",
        "atmost 1": "atmostone amo exclusive mutex",
        "atmost": "atmost atmostk atmostn",
        "atleast": "atleast atleastk atleastn",
        "exactly": "exactly exactlyk exactlyn",
    }.items()
    for word in words.split()
}
_MAY_BE_MANY_MARKS = lazy_pattern(r"(?<![^\x00-\u02ff])[^\x00-\u02ff]{200,}")


def nfc(text: str) -> str:
    """NFC. Long runs of combining marks are sorted first: unicodedata takes quadratic time."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _MAY_BE_MANY_MARKS.sub(_sort_marks, text))


def _sort_marks(run: re.Match[str]) -> str:
    chars = "".join(unicodedata.normalize("NFD", char) for char in run[0])
    groups = groupby(chars, lambda char: unicodedata.combining(char) > 0)
    return "".join(char for _, group in groups for char in sorted(group, key=unicodedata.combining))


def is_plain(name: str) -> bool:
    """Whether `name` reads back as itself without quotes."""
    if _KEYWORD.match(name) or not name.isprintable():
        return False
    return name.isidentifier() or (
        name.translate(_WITHOUT_PUNCTUATION).isidentifier()
        and _OUTLINE.fullmatch(_NOT_PUNCTUATION.sub("w", name)) is not None
    )


def needs_no_quotes(name: str) -> bool:
    """Subscripts may be typed bare, though they are printed in quotes."""
    if is_plain(name):
        return True
    return not name.isascii() and is_plain(re.sub(",(?=[₀-₉])", "", name).translate(_SUBSCRIPTS))


def connective_called(name: str) -> str | None:
    """What a name such as Equivalent(a,b) would be in the notation that it may come from."""
    call = name.endswith((")", "]")) and re.match(r"(?:\w+\.)*(\w+)[(\[]", name)
    return CONNECTIVES.get(call[1].lower().replace("_", "")) if call else None


@lru_cache(maxsize=2**16)
def spell_name(name: str) -> str:
    is_clear = is_plain(name) and not _STARTS_LIKE_OR.match(name) and not connective_called(name)
    return name if is_clear else quote(name)


def indexed(name: str, items: Sequence[object]) -> str:
    if not items:
        raise ArgumentError("an index cannot be empty")
    return f"{name}[{','.join(map(_index_text, items))}]"


def _index_text(item: object) -> str:
    if isinstance(item, Enum):
        return item.name
    if isinstance(item, str):
        # Otherwise two different indices could give one symbol.
        if not item or "," in re.sub(r"\[[^\[\]]*\]$", "", item):
            raise ArgumentError(
                f"an index is not empty and has no comma, unlike {shorten(quote(item))}"
            )
        return item
    if isinstance(item, bool) or not hasattr(item, "__index__"):
        raise ArgumentTypeError(f"an index is a whole number or a word, not {type(item).__name__}")
    return str(operator.index(item))


def spell_label(label: str) -> str:
    return label if _PLAIN_LABEL.fullmatch(label) else quote(label)


def quote(text: str) -> str:
    return '"' + printable(text.replace("\\", "\\\\").replace('"', '\\"')) + '"'


def unquote(quoted: str) -> str:
    """The text between the quotes. A backslash that starts no escape stands for itself."""
    return nfc(_ESCAPE.sub(_unescape, quoted[1:-1]))


def _unescape(found: re.Match[str]) -> str:
    if found[1]:
        return found[1]
    code = int(found[2], 16)
    return chr(code) if code <= sys.maxunicode else found[0]


def respell(text: str, encoding: str) -> str:
    """Printed sentences for a stream that lacks some characters. Each name still reads back as
    itself, since an escape goes inside quotes."""

    def escaped(word: re.Match[str]) -> str:
        if can_encode(word[0], encoding):
            return word[0]
        quoted = word[0] if word[0].startswith('"') else quote(word[0])
        return "".join(char if can_encode(char, encoding) else escape(char) for char in quoted)

    if can_encode(text, encoding):
        return text
    text = re.sub(_PRINTED_NAME, escaped, text)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def can_encode(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True
