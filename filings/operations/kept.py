"""What a process keeps between requests, bounded by its weight."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Kept(Generic[Value]):
    """The least lately used go first. The latest stays, whatever it weighs."""

    def __init__(self, most_megabytes: float, most_values: int) -> None:
        self.most_megabytes = most_megabytes
        self.most_values = most_values
        self._entries: OrderedDict[Hashable, tuple[Value, float]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Value | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Value, megabytes: float) -> Value:
        with self._lock:
            self._entries[key] = (value, megabytes)
            self._entries.move_to_end(key)
            while len(self._entries) > 1 and self._is_overfull():
                self._entries.popitem(last=False)
        return value

    def _is_overfull(self) -> bool:
        megabytes = sum(weight for _, weight in self._entries.values())
        return megabytes > self.most_megabytes or len(self._entries) > self.most_values
