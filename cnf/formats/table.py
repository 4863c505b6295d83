"""The one table of file formats. A file is read by its content, and written by its suffix.

To add a format, write a module that recognises, reads and perhaps writes it, and add a `Format`
to `FORMATS`. The functions here use only the fields of a row, and name no format but the default.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from cnf.errors import ArgumentTypeError, ParseError, printable, warn_about
from cnf.formats.dimacs.entries import dimacs_document, document_lines, may_ask_for_a_count
from cnf.formats.dimacs.reader import looks_like_dimacs, parse_dimacs
from cnf.formats.dimacs.writer import dimacs_lines
from cnf.formats.document import Document
from cnf.formats.feature_models.recognition import looks_like_featureide, looks_like_uvl
from cnf.formats.foreign import could_pass_for_sentences, foreign_text
from cnf.formats.kb_format.bulk import read_document
from cnf.formats.kb_format.schemas import Overrides, check_overrides
from cnf.formats.kb_format.writer import kb_lines
from cnf.formats.opb.recognition import looks_like_opb
from cnf.formats.reading import Readable, name_of, read_utf8
from cnf.formats.review import review
from cnf.formats.spreadsheet.recognition import looks_like_table
from cnf.formats.wcnf import Weighted, looks_like_wcnf, parse_wcnf, refuse_wcnf
from cnf.formats.writing import Writable, format_suffix, write_text
from cnf.formula import Formula
from cnf.grounding import Scope
from cnf.sentence import Sentence
from cnf.support.imports import module_named

_OBJECTIVE_IS_LOST = "only OPB keeps the objective"


class Format(NamedTuple):
    """Each function that reads takes the content as UTF-8, and the file's name."""

    recognises: Callable[[bytes, str], bool]
    read: Callable[[bytes, str], Document]
    suffixes: tuple[str, ...] = ()
    write: Callable[[Document], Iterator[str]] | None = None
    read_formula: Callable[[bytes, str], Formula] | None = None  # a fast path that skips entries
    read_weighted: Callable[[bytes, str], Weighted] | None = None  # for a MaxSAT format
    # For a format with schemas: `read`, given the values of `let` so far and those to override.
    read_in_scope: Callable[[bytes, str, Scope | None, Overrides | None], Document] | None = None
    keeps_counting: bool = False  # whether `write` keeps `Document.counting`
    keeps_objective: bool = False  # and `Document.objective`
    keeps_tree: bool = False  # and `Document.features`
    keeps_labels: bool = True
    write_plain: Callable[[Document], Iterator[str]] | None = None  # without our own comments
    # If `recognises` only guesses, the file may turn out to be in a format of `foreign.py`.
    is_guessed: bool = False


def _imported_when_needed(module_name: str) -> Callable[[bytes, str], Document]:
    def read(data: bytes, file: str) -> Document:
        document: Document = module_named(module_name).read_document(data, file)
        return document

    return read


def _imported_writer(module_name: str, **options: bool) -> Callable[[Document], Iterator[str]]:
    return lambda document: module_named(module_name).document_lines(document, **options)


def _read_table(data: bytes, file: str) -> Document:
    from cnf.formats.spreadsheet.reader import table_document

    return table_document(data, file)


def _table_lines(document: Document, separator: str) -> Iterator[str]:
    from cnf.formats.spreadsheet.writer import table_lines

    return table_lines(document, separator)


DIMACS = Format(
    lambda data, _: looks_like_dimacs(data),
    dimacs_document,
    (".cnf", ".dimacs"),
    document_lines,
    read_formula=lambda data, file: parse_dimacs(data, file).formula,
    keeps_counting=True,
    write_plain=partial(document_lines, plain=True),
    is_guessed=True,
)
KB = Format(
    lambda data, _: True,
    lambda data, file: read_document(data.decode(), file),
    (".kb",),
    kb_lines,
    read_in_scope=lambda data, file, scope, let: read_document(data.decode(), file, scope, let),
    is_guessed=True,
)
CSV = Format(
    looks_like_table,
    _read_table,
    (".csv",),
    partial(_table_lines, separator=","),
    is_guessed=True,
)
TSV = CSV._replace(suffixes=(".tsv",), write=partial(_table_lines, separator="\t"))
UVL = Format(
    looks_like_uvl,
    _imported_when_needed("cnf.formats.feature_models.uvl"),
    (".uvl",),
    _imported_writer("cnf.formats.feature_models.uvl_writer"),
    keeps_tree=True,
)
FEATUREIDE = Format(
    looks_like_featureide,
    _imported_when_needed("cnf.formats.feature_models.featureide"),
    (".xml",),
    _imported_writer("cnf.formats.feature_models.featureide_writer"),
    keeps_tree=True,
)
WCNF = Format(looks_like_wcnf, refuse_wcnf, read_weighted=parse_wcnf)
OPB = Format(
    looks_like_opb,
    _imported_when_needed("cnf.formats.opb.reader"),
    (".opb",),
    _imported_writer("cnf.formats.opb.writer"),
    keeps_objective=True,
    write_plain=_imported_writer("cnf.formats.opb.writer", plain=True),
)
FORMATS = (OPB, FEATUREIDE, UVL, WCNF, DIMACS, CSV, TSV, KB)  # tried in this order


def load_document(
    source: Readable,
    may_be_empty: bool = False,
    *,
    let: Overrides | None = None,
    scope: Scope | None = None,
) -> Document:
    """`scope` has the values of `let` that are known already, and `let` overrides the file's."""
    if let is not None and not (
        isinstance(let, Mapping) and all(isinstance(key, str) for key in let)
    ):
        raise ArgumentTypeError('let maps names to values, as in {"N": 8}')
    with _opened(source) as (found, data, file):
        document = _read(found, data, file, may_be_empty, scope, let)
    check_overrides(let or {}, document.scope, file)
    return document


def load_formula(source: Readable) -> Formula:
    with _opened(source) as (found, data, file):
        return _formula(found, data, file)


def load_problem(source: Readable) -> Formula | Weighted | Document:
    """For a solver, which takes weighted clauses too. Linear constraints come as a document."""
    with _opened(source) as (found, data, file):
        if found.read_weighted:
            return found.read_weighted(data, file)
        if found.keeps_objective:
            return found.read(data, file)
        return _formula(found, data, file)


def _formula(found: Format, data: bytes, file: str) -> Formula:
    if found.read_formula:
        return found.read_formula(data, file)
    document = _read(found, data, file, False)
    review(document)
    return document.formula()


def load_as_dimacs(source: Readable) -> Iterator[str]:
    """The file as DIMACS lines. Plain DIMACS input gains no names or other comments."""
    with _opened(source) as (found, data, file):
        if found.read_formula and not may_ask_for_a_count(data):
            return dimacs_lines(found.read_formula(data, file))
        document = _read(found, data, file, False)
    review(document)
    return as_dimacs(document, file=file)


def as_dimacs(
    document: Document, negated_query: Sentence | None = None, file: str = "DIMACS"
) -> Iterator[str]:
    if document.objective:
        warn_about(file, _OBJECTIVE_IS_LOST)
    return document_lines(document, negated_query)


def save_document(document: Document, target: Writable) -> None:
    suffix = format_suffix(target)
    found = next((each for each in FORMATS if suffix in each.suffixes), KB)
    if found.write is None:
        warn_about(name_of(target), f"{suffix} files are not written, so it gets plain sentences")
    write_text(target, written_lines(document, found, name_of(target)))


def written_lines(document: Document, found: Format, file: str) -> Iterator[str]:
    if document.counting and not found.keeps_counting:
        warn_about(file, "only DIMACS keeps the lines for counting")
    if document.objective and not found.keeps_objective:
        warn_about(file, _OBJECTIVE_IS_LOST)
    return (found.write or kb_lines)(document)


def _read(
    found: Format,
    data: bytes,
    file: str,
    may_be_empty: bool,
    scope: Scope | None = None,
    let: Overrides | None = None,
) -> Document:
    in_scope = found.read_in_scope
    document = in_scope(data, file, scope, let) if in_scope else found.read(data, file)
    is_blank = (
        not document.entries
        and not document.lazy
        and not data.decode().strip(' \t\r\n\f\v\xa0\ufeff,;"')
    )
    if is_blank and not may_be_empty:
        document.ambiguities.append(f"{printable(file)}: it is empty")
    return document


@contextmanager
def _opened(source: Readable) -> Iterator[tuple[Format, bytes, str]]:
    data, file = read_utf8(source), name_of(source)
    found = next(each for each in FORMATS if each.recognises(data, file))
    if not found.is_guessed:
        yield found, data, file
        return
    if could_pass_for_sentences(data) and (refusal := foreign_text(data[:4000], file)):
        raise refusal
    try:
        yield found, data, file
    except ParseError as error:
        raise foreign_text(data, file) or error from None
