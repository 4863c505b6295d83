"""Names in `c ID NAME` comments. DIMACS has no standard for them, so prose must be told apart."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping
from typing import NamedTuple

from cnf.errors import shorten
from cnf.formats.dimacs.scanner import Scan
from cnf.formats.unused import Unused
from cnf.support.patterns import lazy_pattern
from cnf.text.names import nfc, quote, unquote

Comment = tuple[int, str]  # its line, and its text after the "c"

_NUMBERED = lazy_pattern(r"\s+(?:varname\s+)?([0-9]{1,10})\$?\s+(\S.*)")
_QUOTED = lazy_pattern(r'"(?:[^"\\]|\\.)+"')
_TYPED = lazy_pattern(
    r"(\S+)\s+(?:(?:hidden_|choice_)?(?:bool|tristate)|(?:hidden_)?nonbool(?:\s.*)?)"
)
_PROSE = lazy_pattern(r"(?:variables?|vars|clauses?|literals)(?:[\s,.;:]|$)")


class _Candidate(NamedTuple):
    variable: int
    name: str
    stands_alone: bool  # a name even without a table of others around it


def read_names(
    scan: Scan, num_vars: int, warn: Callable[[str], None], unused: Unused
) -> dict[int, str]:
    """A name for each variable that has one. No two are the same."""
    if names := _simple_table(scan, num_vars):
        return names
    comments = scan.comments()
    candidates = {
        line: candidate
        for line, text in comments
        if (candidate := _candidate(text)) and 1 <= candidate.variable <= num_vars
    }
    covered = len({candidate.variable for candidate in candidates.values()})
    is_table = 2 * covered > num_vars and 10 * covered >= 9 * len(candidates)
    in_runs, others = [], []
    for line, candidate in candidates.items():
        if _is_in_run(candidates, line):
            in_runs.append(candidate)
        elif is_table or candidate.stands_alone:
            others.append(candidate)
    names = {}
    for candidate in in_runs + others:
        names.setdefault(candidate.variable, candidate.name)
    _report_unused_names(comments, names, num_vars, unused)
    return _without_duplicates(dict(sorted(names.items())), warn)


def _report_unused_names(
    comments: list[Comment], names: Mapping[int, str], num_vars: int, unused: Unused
) -> None:
    """A numbered comment that could be prose is reported only if the line above it is a name."""
    last_name = None  # its line
    for line, text in comments:
        numbered = _NUMBERED.fullmatch(text.rstrip())
        if numbered is None:
            continue
        variable, candidate = int(numbered[1]), _candidate(text)
        exists, is_listed = 1 <= variable <= num_vars, last_name == line - 1
        if candidate and names.get(variable) == candidate.name:
            last_name = line
            continue
        if candidate and variable in names and (candidate.stands_alone or is_listed):
            reason = "that variable has another name, so this one is left out"
        elif candidate and not exists and (is_listed or not text.split()[0].isdigit()):
            reason = f"the variables are numbered from 1 to {num_vars:,}"
        elif exists and variable not in names and is_listed:
            reason = "it reads as prose; if it is a name, put it in double quotes"
        else:
            continue
        last_name = line
        unused.add(line, f"the name {shorten(numbered[2])} for variable {variable}", reason)


def _simple_table(scan: Scan, num_vars: int) -> dict[int, str]:
    """The fast path, for distinct names of most variables in order. Otherwise it returns {}."""
    names, doubtful, others = scan.counted_comments()
    if not len(names) <= num_vars < 2 * len(names) or any(map(_NUMBERED.match, others)):
        return {}
    for index in doubtful:
        name = names[index]
        if name[0] == '"' == name[-1] and name.count('"') == 2 < len(name) and "\\" not in name:
            names[index] = nfc(name[1:-1])
        elif candidate := _candidate(f" 1 {name}"):
            names[index] = candidate.name
        else:
            return {}
    return dict(enumerate(names, 1)) if len(set(names)) == len(names) else {}


def name_every_variable(names: Mapping[int, str], num_vars: int) -> list[str]:
    """The names in order, with x7 for an unnamed variable 7."""
    if len(names) == num_vars:
        return list(map(names.__getitem__, range(1, num_vars + 1)))
    usual = [f"x{variable}" for variable in range(1, num_vars + 1) if variable not in names]
    if not names:
        return usual
    taken = set(names.values())
    spare = iter(usual if taken.isdisjoint(usual) else [_fresh_name(name, taken) for name in usual])
    return [names.get(variable) or next(spare) for variable in range(1, num_vars + 1)]


def name_lines(
    names: Mapping[int, str],
    is_safe: Callable[[str], bool] = str.isprintable,
    auxiliary: Container[str] = (),
) -> Iterator[str]:
    """Comment lines that `read_names` reads back exactly. Quotes go only where it needs them."""
    for variable, name in sorted(names.items()):
        plain = _candidate(f" {variable} {name}") if is_safe(name) else None
        in_run = variable - 1 in names or variable + 1 in names
        reads_back = plain and plain.name == name and (plain.stands_alone or in_run)
        mark = "$" if name in auxiliary else ""
        yield f"c {variable}{mark} {name if reads_back else quote(name)}\n"


def _candidate(text: str) -> _Candidate | None:
    numbered = _NUMBERED.fullmatch(text.rstrip())
    if numbered is None:
        return None
    name, stands_alone = numbered[2], True
    if _QUOTED.fullmatch(name):
        name = unquote(name)
    elif typed := _TYPED.fullmatch(name):
        name = typed[1]
    elif _PROSE.match(name) and text.split()[0] != "varname":
        return None
    else:
        stands_alone = len(name.split()) == 1 or text.split()[0] == "varname"
    return _Candidate(int(numbered[1]), nfc(name), stands_alone)


def _is_in_run(candidates: dict[int, _Candidate], line: int) -> bool:
    variable = candidates[line].variable
    return any(
        line + step in candidates and candidates[line + step].variable == variable + step
        for step in (-1, 1)
    )


def _without_duplicates(names: dict[int, str], warn: Callable[[str], None]) -> dict[int, str]:
    taken = set(names.values())
    seen: set[str] = set()
    changed = []
    for variable, name in names.items():
        if name in seen:
            names[variable] = _fresh_name(f"{name}_{variable}", taken)
            changed.append(variable)
        seen.add(name)
    if changed:
        warn(
            f"{len(changed)} variable(s) repeat another's name and are renamed: "
            f"{changed[0]} is now {shorten(names[changed[0]])}"
        )
    return names


def _fresh_name(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name
