"""Which column holds what: by the header if there is one, and else by what the cells look like."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from cnf.errors import EntailError, shorten
from cnf.formats.kb_format.reader import parse_document
from cnf.formats.spreadsheet.cells import Row
from cnf.formats.spreadsheet.headings import is_made_up, words_of
from cnf.sentence import Sentence
from cnf.text.names import QUOTED

_RULE = (
    "rule|sentence|constraint|formula|formulae|expression|clause|axiom|premise|proposition|statement"
    "|logic|fact|query|question|regel|regeln|règle|regla|regra|regola|formel|formule|fórmula|bedingung|contrainte"
    "|vorschrift|implication"
)
_HEADINGS = {
    "rule": (
        rf"(?:(?:the|logic|logical|business|propositional) )?(?:{_RULE})s?(?: (?:text|{_RULE}))?"
    ),
    "label": (
        rf"(?:(?:{_RULE}) ?)?(?:id|label|name|key|no|nr|num|number|ref|code|tag|kennung|nummer"
        rf"|nom|nombre|étiquette|etiqueta|bezeichnung|kürzel|#)"
    ),
    "comment": (
        r"(?:comment|note|remark|description|explanation|reason|rationale|kommentar|bemerkung"
        r"|beschreibung|commentaire|comentario|notiz)s?"
    ),
    "half": (
        r"if|then|when|antecedent|consequent|consequence|conclusion|lhs|rhs|head|body|requires"
        r"|excludes"
    ),
    "step": "conditions?|actions?|results?|effects?|outcomes?|cause",
    "switch": (
        r"(?:is )?(?:active|inactive|enabled|disabled|status|deleted|obsolete|use|used|ignore"
        r"|skip)"
    ),
}
_CONNECTIVE = (
    r"(?i)\b(?:not|and|or|xor|nand|nor|implies|iff|if|then|only|unless|requires|excludes|v)\b"
)
_TRUE = {"true", "t", "1", "yes", "y", "wahr", "ja", "vrai", "oui"}
_FALSE = {"false", "f", "0", "no", "n", "falsch", "nein", "faux", "non"}
_ROWS_SEARCHED = 30
ROWS_SAMPLED = 200
ADD_A_HEADER = "add a header such as: label, rule, comment"


class Layout(NamedTuple):
    first: int  # the index of the first row of rules
    rule: int
    label: int | None
    header: Row | None = None
    ambiguity: str = ""  # about the row before `first`, or else about that row


class UnclearError(Exception):
    def __init__(self, message: str, row: Row) -> None:
        self.message, self.row = message, row


def role_of(heading: str) -> str | None:
    words = words_of(heading)
    return next((role for role, pattern in _HEADINGS.items() if re.fullmatch(pattern, words)), None)


def sentences_in(text: str) -> list[Sentence]:
    """Empty if the text does not parse."""
    try:
        return [entry.sentence for entry in parse_document(text).entries]
    except EntailError:
        return []


def may_be_compound(text: str) -> bool:
    """A fast test that rejects most prose before parsing. The text needs an operator or a
    connective, and must not have two names in a row."""
    bare = re.sub(_CONNECTIVE, "&", re.sub(QUOTED, "&q&", text))
    has_sign = re.search(r"[^\w\s.,:;'’%$€£-]|^-\s*[^\W\d]", bare)
    return bool(has_sign and re.search(r"[^\W\d]", bare) and not re.search(r"\w +\w", bare))


def is_compound(text: str) -> bool:
    return any(sentence.args for sentence in sentences_in(text))


def is_evident_rule(text: str) -> bool:
    """Prose such as "Terms and conditions" parses too, so an operator sign is required."""
    return bool(re.search(r"[<>~!|&(¬-\U0010ffff]", re.sub(r"\w", "", text))) and is_compound(text)


def layout_by_header(rows: Sequence[Row]) -> Layout | None:
    found = None
    for index, row in enumerate(rows[:_ROWS_SEARCHED]):
        filled = row.filled()
        if any(map(is_evident_rule, filled)):
            break
        roles = [role_of(cell.text) for cell in row.cells]
        if all(map(is_made_up, filled)) and rows[index + 1 :]:
            # The table's own header may follow the one that a program made up.
            is_headed = "rule" in (role_of(cell.text) for cell in rows[index + 1].cells)
            if is_headed and (own := layout_by_header(rows[index + 1 :])):
                return own._replace(first=own.first + index + 1)
            return layout_by_content(rows[index + 1 :])._replace(first=index + 1, header=row)
        if roles.count("half") + roles.count("step") > 1 or ("half" in roles and "rule" in roles):
            raise UnclearError("a rule stands in one cell: join these columns, as in A => B", row)
        roles = [None if role == "step" else role for role in roles]
        if roles.count("rule") == 2 and row.text(roles.index("rule")).lower() == "rule":
            # Beside "Expression", "Rule" heads the names, unless it has rules too.
            first = roles.index("rule")
            if not any(
                is_evident_rule(each.text(first)) for each in rows[index + 1 :][:ROWS_SAMPLED]
            ):
                roles[first] = "label"
        is_header = "rule" in roles and (len(filled) > 1 or not found)
        if is_header and roles.count("rule") > 1:
            raise UnclearError(
                "two columns are headed as rules: keep one, or rename the other", row
            )
        if is_header:
            # A title such as "Rules" may stand above the header itself.
            found = Layout(
                index + 1, roles.index("rule"), _label_column(rows[index + 1 :], roles), row
            )
            if len(filled) > 1:
                return found
        elif (
            len(filled) > 1
            and ("label" in roles or "comment" in roles)
            and all(roles.count(None) and not re.search(r"\d", each) for each in filled)
        ):
            others = [column for column, role in enumerate(roles) if not role and row.text(column)]
            if not _are_mentioned([row.text(column) for column in others], rows[index + 1 :]):
                rule = (
                    others[0]
                    if len(others) == 1
                    else _rule_column(rows[index + 1 :] or [row], others)
                )
                return Layout(index + 1, rule, _label_column(rows[index + 1 :], roles), row)
    if found and found.header:
        above, below = rows[: found.first - 1], rows[found.first :]
        if _are_mentioned([row.text(found.rule) for row in [*above, found.header]], below):
            return None
        if sum(sum(bool(cell.text) for cell in row.cells) > 1 for row in below) > len(below) / 2:
            return layout_by_content(below)._replace(first=found.first)
    return found


def layout_by_content(rows: Sequence[Row]) -> Layout:
    filled = [[column for column, cell in enumerate(row.cells) if cell.text] for row in rows]
    first = 0
    while first + 1 < len(rows) and _is_title(
        rows[first], rows[first + 1], filled[first], filled[first + 1 :]
    ):
        first += 1
    body = rows[first : first + ROWS_SAMPLED]
    columns = sorted({column for each in filled[first:] for column in each})
    rule = columns[0] if len(columns) == 1 else _rule_column(body, columns)
    label = max((column for column in columns if column < rule), default=None)
    label = label if label is None or is_unique(rows[first:], label) else None
    for column in columns:
        texts = [row.text(column) for row in body]
        if column != rule and _are_mentioned(texts, body, rule):
            raise UnclearError(f"there are symbols in two columns: {ADD_A_HEADER}", body[0])
    top, ambiguity = body[0], ""
    has_digit = [bool(re.search(r"\d", row.text(label))) for row in body]
    is_words = all(re.fullmatch(r"[^\W\d]*", cell.text) for cell in top.cells)
    # Above bare symbols, a row such as "Option,Depends on" is as likely to be a header.
    is_phrases = all(
        re.fullmatch(r"[^\W\d]+(?: [^\W\d]+){0,2}", text)
        and (text[0].isupper() or re.fullmatch(r"\w+(?: (?:on|with|by|of|to))?", text))
        for text in top.filled()
    )
    if (
        len(columns) > 1
        and len(body) > 1
        and (is_words or (is_phrases and not any(is_compound(row.text(rule)) for row in body)))
        and not _are_mentioned([top.text(rule)], body[1:], rule)
    ):
        if is_words and label is not None and all(has_digit[1:]):
            return Layout(first + 1, rule, label, top)
        ambiguity = (
            f"{shorten(top.text(rule))} is read as a fact: if this row is a header, call the "
            f"column rule; if not, {ADD_A_HEADER}"
        )
    return Layout(first, rule, label, None, ambiguity)


def refuse_truth_values(rows: Sequence[Row], layout: Layout) -> None:
    """Refuse a column of truth values. If it were read as comments, every fact would be true."""
    body = rows[layout.first :]
    for column in range(max((len(row.cells) for row in body), default=0)):
        is_known = layout.header and role_of(layout.header.text(column))
        values = {row.text(column).lower() for row in body} - {""}
        if (
            column not in (layout.rule, layout.label)
            and not is_known
            and values & _FALSE
            and values <= _FALSE | _TRUE
        ):
            row = next(row for row in body if row.text(column).lower() in _FALSE)
            fact = shorten(row.text(layout.rule))
            raise UnclearError(
                f"a column of truth values is not read: write ~({fact}) and delete it, or "
                f"head it comment",
                row,
            )


def _is_title(row: Row, following: Row, filled: list[int], later: list[list[int]]) -> bool:
    text = row.text(filled[0])
    if len(filled) > 1 or is_evident_rule(text) or not re.fullmatch(r"[\w\s.,:'’()/–—&-]+", text):
        return False
    is_wide = sum(len(each) > 1 for each in later[:ROWS_SAMPLED]) > len(later[:ROWS_SAMPLED]) / 2
    is_rule_first = all(each[0] == filled[0] for each in later[:ROWS_SAMPLED]) and any(
        map(is_evident_rule, [following.text(filled[0])])
    )
    if is_wide and not is_rule_first:
        return True
    return not sentences_in(text) and (is_wide or following.number > row.number + 1)


def _rule_column(rows: Sequence[Row], columns: Sequence[int]) -> int:
    texts = {column: [row.text(column) for row in rows[:ROWS_SAMPLED]] for column in columns}
    with_rules = [column for column in columns if any(map(is_evident_rule, texts[column]))]
    if len(with_rules) > 1:
        with_rules = [
            each for each in with_rules if all(map(sentences_in, filter(None, texts[each])))
        ]
    elif columns and not with_rules:
        with_rules = [each for each in columns if all(map(sentences_in, texts[each]))]
        is_numbered = all(re.search(r"\d$", text) for text in texts[columns[0]])
        with_rules = [each for each in with_rules if any(map(is_compound, texts[each]))] or [
            each for each in with_rules if not is_numbered or each != columns[0]
        ]
    if len(with_rules) != 1:
        raise UnclearError(f"it is not clear which column holds the rules: {ADD_A_HEADER}", rows[0])
    return with_rules[0]


def _label_column(rows: Sequence[Row], roles: list[str | None]) -> int | None:
    labels = [column for column, role in enumerate(roles) if role == "label"]
    return next(
        (column for column in labels if is_unique(rows, column)), labels[0] if labels else None
    )


def is_unique(rows: Sequence[Row], column: int) -> bool:
    texts = [text for row in rows if (text := row.text(column))]
    return len(set(texts)) == len(texts)


def _are_mentioned(names: Sequence[str], rows: Sequence[Row], column: int | None = None) -> bool:
    """Whether one of these is a symbol of a rule, in that column or in any."""
    cells = (
        cell.text
        for row in rows[:ROWS_SAMPLED]
        for index, cell in enumerate(row.cells)
        if column in (None, index)
    )
    sentences = (each for text in cells for each in sentences_in(text) if each.args)
    return any(name in names for each in sentences for name in each.symbols)
