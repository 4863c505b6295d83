"""`functools.cached_property`, as it is from Python 3.12 on.

Before that, all instances of a class share one lock for each property. So a long computation
blocks other threads past their timeouts, and a Ctrl-C may leave the lock held for good.
"""

import functools
from typing import TYPE_CHECKING, Any

__all__ = ["cached_property"]

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property(functools.cached_property):  # noqa: N801
        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            values = vars(instance)
            if self.attrname not in values:
                values[self.attrname] = self.func(instance)
            return values[self.attrname]
