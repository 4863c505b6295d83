"""A configurator's choices as a configuration in a file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import islice

from cnf.errors import ArgumentError, printable, shorten
from cnf.feature import Feature
from cnf.formats.configurations import configuration_lines, read_configurations
from cnf.formats.configurations.writer import FORMAT_OF_SUFFIX
from cnf.formats.reading import Readable
from cnf.formats.writing import Writable, format_suffix, write_text
from cnf.sentence import Sentence
from cnf.text.names import spell_name
from kb.configuration.given_choices import abstract_features, left_to_follow
from kb.questions.counting import cube_of


def values_of(choices: Sequence[Sentence]) -> dict[str, bool]:
    values: dict[str, bool] = {}
    for choice in choices:
        cube = cube_of(choice)
        if cube is None:
            raise ArgumentError(
                f"a file holds only the values of symbols, and not the choice "
                f"{shorten(str(choice))}: take it back, or tell it"
            )
        values.update(cube)
    return values


def save_values(
    values: Mapping[str, bool], symbols: Sequence[str], target: Writable, format: str | None
) -> None:
    form = format or FORMAT_OF_SUFFIX.get(format_suffix(target))
    if form is None:
        raise ArgumentError(f"the file's name must end in one of {', '.join(FORMAT_OF_SUFFIX)}")
    off = [name for name, value in values.items() if not value]
    if form == "config" and off and not values.keys() >= set(symbols):
        raise ArgumentError(
            f"a .config file lists only what is on, and would lose that "
            f"{shorten(spell_name(off[0]))} is off: use csv, json or xml"
        )
    lines = configuration_lines([values], values or symbols, form)
    write_text(target, [line + "\n" for line in lines])


def load_values(
    source: Readable, symbols: Sequence[str], features: Mapping[str, Feature], complete: bool
) -> dict[str, bool]:
    found = list(islice(read_configurations(source, symbols), 2))
    if len(found) != 1:
        number = "several configurations" if found else "no configuration"
        raise ArgumentError(f"the file has {number}, and a configurator takes one")
    (only,) = found
    if only.error:
        raise ArgumentError(f"{printable(str(only.source))}: {only.error}")
    not_off = {*only.choices, *left_to_follow(only, abstract_features(features))}
    rest = [name for name in symbols if name not in not_off] if complete else []
    return only.choices | dict.fromkeys(rest, False)
