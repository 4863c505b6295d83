"""Names that are one symbol here, and a sentence or a schema in some textbook's notation.

Such a name keeps its meaning. It draws a warning when the other names suggest the textbook's.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Container, Iterable, Iterator
from copy import deepcopy

from cnf.errors import shorten
from cnf.support.patterns import lazy_pattern
from cnf.text.names import quote, spell_name

_LETTER = r"[A-Za-z]\d*"
_BARS = "\u0304\u0305"  # the combining macron and overline
_CONSTANTS = {"T": "true", "F": "false"}
_INDEXED = r"([\w.]+[(\[])([^()\[\]]+)[)\]]"
# Each is matched against names that stand one on a line, after a faster test has passed.
_INNER_V = lazy_pattern(r"[vV](?<=\w.)\(?[^\W\d]")
_WITH_V = r"(?m)^\w{1,40}?[vV]\(?[^\W\d]\w{0,200}\)?$"
_WITH_DOT = r"(?m)^[^.·\n]{1,40}[.·].{1,200}$"
_VARIABLE_INDEX = lazy_pattern(r"[(\[,][xyzXYZijkmnt][,)\]]")


class Notations:
    """Compares each batch of new names with all that came before, in whichever order they come."""

    def __init__(self) -> None:
        self._waiting: dict[str, set[str]] = {}  # PvQ under P and under Q, until one is known
        self._constants: set[str] = set()  # T or F, while no other kind of name is known
        self._families: dict[str, _Family] = {}  # only those in which an index may be a variable

    def __bool__(self) -> bool:
        """Whether a later name could make an earlier one ambiguous."""
        return bool(self._waiting or self._constants or self._families)

    def copy(self) -> Notations:
        return deepcopy(self) if self else Notations()

    def warnings(
        self, names: Collection[str], known: Collection[str], typed: Container[str]
    ) -> Iterator[tuple[str, str]]:
        """Each ambiguous name, and the advice. `known` has the new names too.

        Only the names in `typed`, which came as text without needless quotes, can be ambiguous.
        """
        joined = "\n".join(names)
        if isinstance(names, list):
            names = dict.fromkeys(names)  # for fast membership tests
        yield from self._sentences(names, joined, known, typed)
        if self._constants or "T" in names or "F" in names:
            self._constants.update(name for name in _CONSTANTS if name in names and name in typed)
            if any(name not in _CONSTANTS for name in known):
                suspects, self._constants = sorted(self._constants), set()
                for name in suspects if _are_lower_case(known) else ():
                    yield name, constant_advice(name)
        if self._families or _VARIABLE_INDEX.search(joined):
            yield from self._variables(names, known, typed)

    def _sentences(
        self, names: Collection[str], joined: str, known: Collection[str], typed: Container[str]
    ) -> Iterator[tuple[str, str]]:
        suspects = re.findall(_WITH_V, joined) if _INNER_V.search(joined) else []
        suspects += re.findall(_WITH_DOT, joined) if "." in joined or "·" in joined else []
        suspects += [] if joined.isascii() else filter(_has_bar, names)
        awaited = [
            each for name in names if name in self._waiting for each in self._waiting.pop(name)
        ]
        for name in dict.fromkeys([*suspects, *sorted(awaited)]):
            is_new = name in names
            if name not in known or (is_new and _is_ordinary(name, known)):
                continue
            if is_new and name not in typed:
                continue
            advice = name_advice(name, known)
            for letter in _letters_in(name):
                if advice:
                    self._waiting.get(letter, set()).discard(name)
                else:
                    self._waiting.setdefault(letter, set()).add(name)
            if advice:
                yield name, advice

    def _variables(
        self, names: Collection[str], known: Collection[str], typed: Container[str]
    ) -> Iterator[tuple[str, str]]:
        suspects = [name for name in filter(_VARIABLE_INDEX.search, names) if name in typed]
        new_stems = {
            stem for stem, _ in filter(None, map(_indices, suspects))
        } - self._families.keys()
        self._families.update((stem, _Family()) for stem in new_stems)
        touched: dict[_Family, None] = {}
        for name in known if new_stems else names:
            stem, indices = _indices(name) or ("", [])
            if stem in new_stems or (stem in self._families and name in names):
                self._families[stem].add(name, indices, name in names and name in typed)
                touched[self._families[stem]] = None
        for family in touched:
            if found := family.take_variable():
                yield found[0], _variable_advice(*found)


class _Family:
    """The names with one stem and one number of indices."""

    def __init__(self) -> None:
        self._names: dict[int, dict[str, str]] = {}  # for each position, a name with each index
        self._suspects: dict[tuple[int, str], str] = {}

    def add(self, name: str, indices: list[str], is_typed: bool) -> None:
        for position, index in enumerate(indices):
            self._names.setdefault(position, {}).setdefault(index, name)
            if is_typed and _VARIABLE_INDEX.fullmatch(f"({index})"):
                self._suspects.setdefault((position, index), name)

    def take_variable(self) -> tuple[str, str, str] | None:
        """A name, its index that looks like a variable, and a name with a constant there."""
        for (position, index), name in list(self._suspects.items()):
            names = self._names[position]
            constants = (each for each in names if not _is_variable_like(each, index))
            if (constant := next(constants, None)) is None:
                continue
            del self._suspects[position, index]
            if all(_may_instantiate(each, index) for each in names):
                self._suspects.clear()
                return name, index, names[constant]
        return None


def warnings_alone(names: Collection[str], typed: Container[str]) -> list[str]:
    """For the names of a question that has no knowledge base. No other sentence could show a
    letter to be a symbol, so PvQ and A·B are ambiguous by themselves, and so are T and F."""
    found = dict(Notations().warnings(names, names, typed))
    for name in (name for name in names if name in typed and name not in found):
        if name in _CONSTANTS and _are_lower_case(names):
            found[name] = constant_advice(name)
        elif letters := _letters_in(name):
            is_evident = "·" in name or "\u0305" in name
            known = [each for each in letters if is_evident or (each.isupper() and "V" not in name)]
            if advice := name_advice(name, known):
                found[name] = advice
    return list(found.values())


def name_advice(name: str, known: Container[str]) -> str | None:
    """For a name that is a range, or that reads as a sentence over known names."""
    if span := re.search(r"(\w+)\.{2,3}(\w+)(?=[,)\]])", name):
        each = shorten(name[: span.start()] + "i" + name[span.end() :])
        generator = f"{each} for i in {shorten(span[1])}..{shorten(span[2])}"
        return (
            f"{shorten(name)} is read as one symbol, not as a range: write any({generator}), "
            f"or the same in all or a count, or {shorten(quote(name))} for the symbol"
        )
    if (sentence := as_sentence_text(name, known)) is None:
        return None
    operator = "or" if "|" in sentence else "and" if "&" in sentence else "not"
    return (
        f"{shorten(name)} is read as one symbol: write {shorten(sentence)} for '{operator}', or "
        f"{shorten(quote(name))} for the symbol"
    )


def constant_advice(name: str) -> str:
    word = _CONSTANTS[name]
    return f'{name} is read as a symbol: write {word} for the constant, or "{name}" for the symbol'


def meant_by(name: str, known: Collection[str]) -> str | None:
    """The sentence that an unknown name in a query may stand for."""
    is_constant = name in _CONSTANTS and _are_lower_case(known)
    return _CONSTANTS[name] if is_constant else as_sentence_text(name, known)


def remark_on(name: str, nearest: str | None) -> str | None:
    """Why an unknown name in a query is not what it seems, given the nearest known name."""
    unknown, near = _indices(name), _indices(nearest or "")
    if not (unknown and near and nearest and unknown[0] == near[0]):
        return name_advice(name, ())
    family = _Family()
    family.add(name, unknown[1], True)
    family.add(nearest, near[1], True)
    found = family.take_variable()
    return _variable_advice(*found) if found else name_advice(name, ())


def as_sentence_text(name: str, known: Container[str]) -> str | None:
    """P | Q for PvQ, A & B for A·B or A.B, and ~A for A under a bar.

    One known part is enough where each is a letter. Longer parts must all be known.
    """
    for separator, parts in _splits(name):
        literals = list(map(_literal, parts))
        bases = [base for _, base in literals]
        if len(set(parts)) < len(parts) or (len(parts) == 1 and not literals[0][0]):
            continue
        are_letters = all(re.fullmatch(_LETTER, base) for base in bases) and (
            separator != "V" or "".join(bases) in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
        )
        is_one_case = len({base[:1].isupper() for base in bases}) == 1
        if (any if are_letters and is_one_case else all)(base in known for base in bases):
            operator = " | " if separator in ("v", "V") else " & "
            return operator.join(
                ("~" if is_negated else "") + spell_name(base) for is_negated, base in literals
            )
    return None


def _splits(name: str) -> Iterator[tuple[str, list[str]]]:
    for separator in "vV.·":
        if separator in name:
            yield separator, re.sub(rf"(?<=[{separator}])\((\w+)\)$", r"\1", name).split(separator)
    if _has_bar(name):
        yield "", [name]
        spread = unicodedata.normalize("NFD", name)
        if re.fullmatch(rf"(?:[A-Z][{_BARS}]?)+", spread):
            yield "", re.findall(rf".[{_BARS}]?", spread)


def _literal(part: str) -> tuple[bool, str]:
    """Whether a bar stands over every letter, and the name without it."""
    spread = part if part.isascii() else unicodedata.normalize("NFD", part)
    if part.isascii() or not re.fullmatch(rf"(?:[^\W\d_][{_BARS}]|[\d_][{_BARS}]?)+", spread):
        return False, part
    bare = re.sub(f"[{_BARS}]", "", spread)
    return bare != spread, bare


def _has_bar(name: str) -> bool:
    is_short = not name.isascii() and len(name) < 200
    return is_short and bool(re.search(f"[{_BARS}]", unicodedata.normalize("NFD", name)))


def _letters_in(name: str) -> list[str]:
    """The names whose later arrival would make this one ambiguous."""
    for _, parts in _splits(name):
        bases = [_literal(part)[1] for part in parts]
        if all(re.fullmatch(_LETTER, base) for base in bases):
            return bases
    return []


def _is_ordinary(name: str, known: Container[str]) -> bool:
    """A fast test that rules out most of the dotted names in a large file."""
    first, dot, rest = name.partition(".")
    is_dotted_word = bool(dot) and name.isascii() and first[1:2].isalpha() and ".." not in name
    return is_dotted_word and (first not in known or rest.partition(".")[0] not in known)


def _are_lower_case(names: Iterable[str]) -> bool:
    return all(name in _CONSTANTS or name.islower() for name in names)


def _indices(name: str) -> tuple[str, list[str]] | None:
    """Man(x,y) has the stem "Man(2", which holds the number of its indices."""
    if not name.endswith((")", "]")) or not (found := re.fullmatch(_INDEXED, name)):
        return None
    indices = found[2].split(",")
    return f"{found[1]}{len(indices)}", indices


def _is_variable_like(index: str, variable: str) -> bool:
    letters = "XYZ" if variable.isupper() else "uvwxyz" if variable in "xyz" else "ijkmntxyz"
    return len(index) == 1 and index in letters


def _may_instantiate(index: str, variable: str) -> bool:
    """Other single letters, as in Mark(x) and Mark(o), show that the letters are values."""
    if _is_variable_like(index, variable):
        return True
    if variable.isupper():
        return len(index) > 1 and index.islower()
    if variable in "xyz":
        return len(index) > 1 or not index.isalpha() or index in "abcdeijk" or index.isupper()
    return index.lstrip("-").isdecimal()


def _variable_advice(name: str, variable: str, instance: str) -> str:
    pairs = zip((_indices(name) or ("", []))[1], (_indices(instance) or ("", []))[1], strict=True)
    member = shorten(next((other for index, other in pairs if index == variable != other), "a"))
    return (
        f"{shorten(name)} is one symbol, which says nothing about {shorten(instance)}, since "
        f"{variable} is no variable until it is bound: start with forall {variable} in "
        f"{{{member}, ...}}:, or write {shorten(quote(name))} for the symbol"
    )
