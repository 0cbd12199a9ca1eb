"""`functools.cached_property` without its lock.

In Python 3.11 all instances share that lock, so one very large filing's figures would keep every other's waiting.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    kept_property = cached_property
else:

    class kept_property:
        def __init__(self, make: Callable[[Any], Any]) -> None:
            self.make = make
            self.__doc__ = make.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            # Two threads that ask at once get the same value.
            return instance.__dict__.setdefault(self.make.__name__, self.make(instance))
