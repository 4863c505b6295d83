"""`help()` explains every public name: its parameters, its result and how to use it."""

import dataclasses
import inspect
import re
from functools import cached_property

import pytest

import cnf
import kb
import solvers

PACKAGES = (kb, cnf, solvers)


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] in ("kb", "cnf", "solvers")


def public_objects():
    """Each exported function and class, and each method and property that we gave such a class."""
    found = {}
    for package in PACKAGES:
        for name in package.__all__:
            value = getattr(package, name)
            if not (inspect.isclass(value) or inspect.isroutine(value)):
                continue
            found.setdefault(value, f"{package.__name__}.{name}")
            for owner in filter(is_ours, getattr(value, "__mro__", ())):
                for key in vars(owner):
                    member = inspect.getattr_static(value, key)
                    member = getattr(member, "__func__", member)
                    is_member = inspect.isfunction(member) or isinstance(
                        member, property | cached_property
                    )
                    if is_member and not key.startswith("_"):
                        found.setdefault(member, f"{package.__name__}.{name}.{key}")
    return {name: value for value, name in found.items()}


def names_under(docstring, *headings):
    sections = re.findall(rf"(?m)^(?:{'|'.join(headings)}):\n((?: .*\n?|\n)*)", docstring)
    return set(re.findall(r"(?m)^    \**(\w+)(?: \(.*\))?:", "".join(sections)))


def parameters_of(value):
    if not inspect.isclass(value):
        return list(inspect.signature(value).parameters)
    if dataclasses.is_dataclass(value):
        # A field that is a property has a docstring of its own.
        names = [each.name for each in dataclasses.fields(value)]
        return [name for name in names if not isinstance(vars(value).get(name), cached_property)]
    if issubclass(value, tuple):
        return list(getattr(value, "_fields", ()))
    constructor = vars(value).get("__init__")
    return parameters_of(constructor) if inspect.isfunction(constructor) else []


def omissions(value):
    if not value.__doc__:
        return ["a docstring"]
    if isinstance(value, property | cached_property):
        return []
    # A subclass need not repeat the attributes of its base.
    documented = filter(is_ours, value.__mro__) if inspect.isclass(value) else [value]
    text = "\n\n".join(inspect.cleandoc(each.__doc__ or "") for each in {value, *documented})
    described = names_under(text, "Args", "Attributes") | {"self", "cls"}
    missing = [name for name in parameters_of(value) if name not in described and name[0] != "_"]
    if not inspect.isclass(value):
        has_result = inspect.signature(value).return_annotation not in (None, "None")
        if has_result and not re.search(r"(?m)^(Returns|Yields):", text):
            missing.append("Returns")
        if ">>> " not in text:
            missing.append("an example")
    return missing


PUBLIC = public_objects()


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented(name):
    assert omissions(PUBLIC[name]) == []


def test_methods_and_properties_are_looked_at():
    assert {"kb.KnowledgeBase.load", "kb.KnowledgeBase.symbols", "solvers.solve"} <= set(PUBLIC)


def test_an_omission_would_be_noticed():
    def incomplete(first, *, second) -> int:
        """A summary that mentions second: it is no description.

        Args:
            first: Described.
        """

    assert omissions(incomplete) == ["second", "Returns", "an example"]
    assert omissions(lambda: None) == ["a docstring"]


def test_every_error_and_warning_is_exported():
    classes = {each for each in vars(cnf.errors).values() if inspect.isclass(each)}
    assert {each.__name__ for each in classes if issubclass(each, Exception)} <= set(kb.__all__)
