"""Formats that are not read. They are recognised so that the error can name them."""

from __future__ import annotations

import re

from cnf.errors import ParseError, printable

_COMMENTS = rb"(?:[ \t]*(?:[%;][^\n]*)?\r?\n)*[ \t]*"
_CONFIGURATION = "a FeatureIDE configuration"
_TO_DIMACS = "convert it to plain DIMACS CNF"
_TO_SENTENCES = "write its formulas as sentences, one a line"
_TPTP = (
    rb"(?m)^[ \t]*(?:fof|cnf|tff|thf|tcf)\([^,\n]+,\s*[a-z_]+\s*,[^.#\x22]*\)\s*\.(?!\S)"
    rb"|^include\('"
)
_UVL = rb"(?m)^features[ \t\r]*\n\s*[ \t][\w\x22]"
_TEXT = [
    (_TPTP, "TPTP", _TO_SENTENCES),
    (
        rb"\A"
        + _COMMENTS
        + (
            rb"\((?:set-(?:logic|info|option)\s|declare-(?:const|fun|sort)\s|define-fun\s"
            rb"|assert\s+[(\w]\S*(?<!\bxor))"
        ),
        "SMT-LIB",
        _TO_SENTENCES,
    ),
    (
        rb"(?m)^p[ \t]+(?:cnf\+|knf\b)|^-?\d+(?: +-?\d+)* +[<>]= +\d+\s*$",
        "CNF+, with cardinality lines",
        "write them as atmost(k, ...) in a file of sentences",
    ),
    (
        rb"(?m)^p[ \t]+xnf\b|^x ?-?\d+(?:[ \t]+-?\d+)*[ \t]+0\s*$",
        "DIMACS with XOR lines",
        "write them with xor in a file of sentences",
    ),
    (
        rb"(?m)^p[ \t]+wcnf\b|^h(?:[ \t]+-?\d+)+[ \t]+0\s*$",
        "WCNF with other text before it",
        "take that text out",
    ),
    (
        rb"\A(?:c[^\n]*\n|\s)*-?\d+\.\d+(?:[ \t]+-?\d+)+[ \t]+0\s",
        "WCNF with no header and no hard clause",
        "give it a name that ends in .wcnf",
    ),
    (rb"(?m)^[ae](?:[ \t]+\d+)+[ \t]+0\s*$", "QDIMACS", "quantifiers are not propositional logic"),
    (rb"\Aa[ai]g \d+ \d+", "AIGER", _TO_DIMACS),
    (
        rb"\A\s*(?:<\?[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*)*<(?:extendedC|c)onfiguration[\s/>]",
        _CONFIGURATION,
        "give a model here, and the configuration to entail validate MODEL FILE or, in the REPL, "
        "to load FILE --choices",
    ),
    (
        rb"\A\s*<(?:\?xml|featureModel|html|!DOCTYPE)",
        "XML without a FeatureIDE model",
        _TO_SENTENCES,
    ),
    (_UVL, "UVL with other text before its sections", "make that text a // comment"),
    (rb"\A\{\\rtf", "RTF", "save it as plain text"),
    (rb'\A\s*(?:\{\s*"[^"\n]*"\s*:|\[[\s\[{]*["\d])', "JSON", _TO_SENTENCES),
]
_BINARY = [
    (rb"(?s)\APK\x03\x04.*?xl/", "an Excel workbook (xlsx)", "save the sheet as CSV"),
    (
        rb"(?s)\APK\x03\x04.*?opendocument\.spreadsheet",
        "an OpenDocument spreadsheet (ods)",
        "save the sheet as CSV",
    ),
    (rb"(?s)\APK\x03\x04.*?word/", "a Word document (docx)", "save it as plain text"),
    (rb"\APK\x03\x04", "a zip archive, such as xlsx", "extract it, or save the sheet as CSV"),
    (rb"\A\xd0\xcf\x11\xe0", "an old Office file (xls or doc)", "save it as CSV or plain text"),
    (rb"\A%PDF-\d", "PDF", "copy its text into a plain file"),
]


def foreign_text(data: bytes, file: str) -> ParseError | None:
    for pattern, name, advice in _TEXT:
        if found := re.search(pattern, data):
            line = data.count(b"\n", 0, found.start())
            shown = data[found.start() : found.start() + 200].decode(errors="ignore").splitlines()
            fault = "not a model" if name == _CONFIGURATION else "not read"
            return ParseError(
                f"this is {name}, which is {fault}: {advice}", file, line + 1, 1, shown[0]
            )
    return None


def foreign_binary(data: bytes, file: str) -> str | None:
    if not data.startswith((b"PK", b"\xd0", b"%PDF")):
        return None
    for pattern, name, advice in _BINARY:
        if re.match(pattern, data):
            return f"cannot read {printable(file)}: it is {name}; {advice}"
    return None


def could_pass_for_sentences(data: bytes) -> bool:
    """UVL and TPTP may parse as sentences. Other formats are looked for only if parsing fails."""
    start = data[:4000]
    return (b"features" in start or b")." in start) and bool(
        re.search(_UVL, start) or re.search(_TPTP, start)
    )
