"""A Griffe extension, so that the API reference has signatures for the sentence classes."""

import griffe


class NewAsInit(griffe.Extension):
    """Griffe takes a class's parameters from __init__, but immutable classes have only __new__."""

    def on_class_members(self, *, cls, **_):
        new = cls.members.get("__new__")
        if new is None or "__init__" in cls.members:
            return
        public = [parameter for parameter in new.parameters if not parameter.name.startswith("_")]
        init = griffe.Function("__init__", parameters=griffe.Parameters(*public), lineno=new.lineno)
        cls.set_member("__init__", init)
