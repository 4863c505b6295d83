"""Griffe extensions that correct the signatures of classes in the API reference."""

import griffe


class NewAsInit(griffe.Extension):
    """Griffe takes a class's parameters from __init__, but immutable classes have only __new__."""

    def on_class_members(self, *, cls, **_):
        new = cls.members.get("__new__")
        if new is None or "__init__" in cls.members:
            return
        init = griffe.Function("__init__", parameters=public_parameters(new), lineno=new.lineno)
        cls.set_member("__init__", init)


class HidePrivateFields(griffe.Extension):
    """A dataclass's signature would otherwise show its private fields."""

    def on_class(self, *, cls, **_):
        if "__init__" in cls.members:
            init = cls.members["__init__"]
            init.parameters = public_parameters(init)


def public_parameters(function):
    public = [parameter for parameter in function.parameters if not parameter.name.startswith("_")]
    return griffe.Parameters(*public)
