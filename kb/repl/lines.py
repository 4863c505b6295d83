"""What a typed line is: a command, a question, a sentence, or a typo."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from cnf.errors import ParseError
from cnf.formats.kb_format.reader import parse_document
from cnf.parsing.signs import BINARY_SIGNS, BINARY_WORDS, TURNSTILES, masked
from cnf.text.names import QUOTED
from cnf.text.suggestions import closest
from kb.commands import ALIASES, SessionTable
from kb.commands.support.command import Command, Parameter, Role, SessionCommand

COMMANDS = SessionTable()
PATHS = (Role.INPUT, Role.OUTPUT)
# Any other command's name was a symbol in a release, and is one wherever a symbol can stand.
FIRST_COMMANDS = frozenset(
    """tell ask why retract undo list load save check models count backbone abduce
    cnf dimacs table set reset help quit""".split()  # noqa: SIM905
)
_TAKE_A_SEQUENT = (
    "ask",
    "why",
    "abduce",
    "valid",
    "table",
    "probability",
    "simplify",
    "cnf",
    "prove",
)
_FIRST_WORD = re.compile(r"\s*(\w+(?![\w.\[])|\?(?=\s*$))")
_GOES_ON_AS_SENTENCE = re.compile(rf"\s*(?:{BINARY_SIGNS}|[:?⊢⊨]|{BINARY_WORDS}\s)")
_MARK_BEFORE_FLAG = re.compile(r"\?(?=\s+(--[a-z][\w-]*|-[a-z]))")
_STARTS_A_SCHEMA = re.compile(r"\s*(?:let|for|forall|exists)\s+[\w(]")
_BINDING = re.compile(r"(?:\b(?:for|forall|exists)\s|[∀∃])[^:]*?(?:\bin\b|∈)")
# What people type at any prompt, out of habit.
_HABITS = frozenset(
    """back bye cancel cat cd clear close cls commands copy del delete dir echo
    edit end h history info l ll ls man menu more open print pwd q redo remove
    restart rm run show start stop top version vi vim whoami""".split()  # noqa: SIM905
)
# A path may hold # or //, so in an argument a comment needs a space before it.
_COMMENT_AT_END = re.compile(rf"({QUOTED})|\s(?:#|//\s).*")


class Request(NamedTuple):
    command: str
    argument: str  # with blanks for the command, so that columns stay as they were typed
    is_implicit: bool


def text_parameter(command: Command) -> Parameter | None:
    """The parameter that gets what is left of a line without its flags."""
    if command.line.into:
        return next(each for each in command.parameters if each.name == command.line.into)
    return next(iter(command.arguments), None)


def takes(name: str, *roles: Role) -> bool:
    """Whether it is a command whose text has one of these roles."""
    target = text_parameter(COMMANDS[name]) if name in COMMANDS else None
    return target is not None and target.role in roles


def is_bare_command(word: str) -> bool:
    """Whether the word alone on a line is a command, unless it is a symbol already."""
    is_later = word not in FIRST_COMMANDS and word in COMMANDS
    return is_later and COMMANDS[word].line.usage[:1] in ("", "[")


def read_request(text: str, is_symbol: Callable[[str], bool] = lambda _: False) -> Request:
    word = _FIRST_WORD.match(text)
    command = ALIASES.get(word[1], word[1]) if word else ""
    is_command = word and command in COMMANDS and not _GOES_ON_AS_SENTENCE.match(text, word.end())
    if (
        word
        and command in _TAKE_A_SEQUENT
        and re.match(rf"\s*(?:{TURNSTILES})", text[word.end() :])
    ):
        # The word is a premise only if something else shows it to be a symbol.
        is_repeated = re.search(rf"(?<![\w.]){word[1]}(?![\w.\[])", masked(text)[word.end() :])
        is_command = not (is_repeated or is_symbol(word[1]))
    elif is_command and command not in FIRST_COMMANDS:
        is_bare = is_bare_command(command) and without_comments(text).strip() == command
        is_command = not is_symbol(command) if is_bare else not is_sentence(text)
    if word and is_command:
        argument = " " * word.end() + text[word.end() :]
        if command != "tell":
            argument = _COMMENT_AT_END.sub(lambda found: found[1] or "", argument)
            argument = argument.rstrip().removesuffix(";")
        if takes(command, Role.TEXT) and not isinstance(COMMANDS[command], SessionCommand):
            argument = _without_question_mark(argument)
        return Request(command, argument, False)
    question = _without_question_mark(text)
    is_asked = question != text or re.search(rf"{TURNSTILES}|^\s*\?-", masked(text))
    return Request("ask" if is_asked else "tell", question, True)


def has_flags(request: Request) -> bool:
    """A question without `ask` may have them too, unless it reads as a sentence as it is."""
    if not request.is_implicit:
        return True
    may_have = request.command == "ask" and "--" in request.argument
    return may_have and not is_sentence(request.argument)


def flag_after_question(text: str) -> str | None:
    found = _MARK_BEFORE_FLAG.search(without_comments(text))
    return found[1] if found else None


def is_sentence(text: str) -> bool:
    """Whether it can be told or asked."""
    try:
        parse_document(_without_question_mark(text))
    except ParseError:
        return False
    return True


def intended_command(text: str, commands: Collection[str]) -> tuple[str, str] | None:
    """The first word and the command that it looks like a typo for, unless an operator follows."""
    word = _FIRST_WORD.match(text)
    if word is None or _GOES_ON_AS_SENTENCE.match(text, word.end()) or _STARTS_A_SCHEMA.match(text):
        return None
    typed, known = word[1].lower(), [*sorted(commands), "exit"]
    swapped = [name for name in known if sorted(name) == sorted(typed)]
    started = [name for name in known if len(typed) > 2 and name.startswith(typed)]
    similar = started or list(filter(None, [closest(typed, known, 0.74)]))
    # Capitalised words such as Safe and Lost are far more often symbols than typos.
    close = swapped or (similar if word[1] == typed else [])
    return (word[1], close[0]) if close else None


def is_unfinished(text: str) -> bool:
    """A bracket, a :- rule or a schema is open. An empty line ends the input, as a way out."""
    first = _FIRST_WORD.match(text)
    if (first and takes(first[1], *PATHS)) or not text.rpartition("\n")[2].strip():
        return False
    bare = without_comments(text)
    if ":-" in bare and bare.rstrip().endswith((",", ":-")):
        return True
    if bare.rstrip().endswith((":", ",")) and _BINDING.search(bare):
        return True
    if (_STARTS_A_SCHEMA.match(bare) or _BINDING.search(bare)) and bare.count("{") > bare.count(
        "}"
    ):
        return True
    return bare.count("(") + bare.count("[") > bare.count(")") + bare.count("]")


def join_lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each whole input, with the number of its first line."""
    text, first = "", 1
    for number, line in enumerate(lines, 1):
        text, first = (f"{text}\n{line}", first) if text else (line, number)
        if not is_unfinished(text):
            yield first, text
            text = ""
    if text:
        yield first, text


def without_comments(text: str) -> str:
    """Comments blanked and quoted names made plain, at the same length."""
    return re.sub(r"(?<![^\s.,;])%.*", lambda found: " " * len(found[0]), masked(text))


def habit_in(text: str) -> str | None:
    word = text.strip().removesuffix("()")
    return word if word in _HABITS else None


def hyphenated_command(text: str) -> tuple[str, str] | None:
    """why and not, for `why-not X`, whose hyphen would be read as a negation."""
    found = re.match(r"\s*([a-z]+)-([a-z]{2,})(?![\w.\[(])", text)
    return (found[1], found[2]) if found and found[1] in COMMANDS else None


def _without_question_mark(text: str) -> str:
    bare = without_comments(text).rstrip()
    if before_flag := _MARK_BEFORE_FLAG.search(bare):
        return f"{text[: before_flag.start()]} {text[before_flag.end() :]}"
    return text[: len(bare) - 1] if bare.endswith("?") else text
