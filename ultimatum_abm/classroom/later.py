"""Results that take seconds. They are made on a thread, and a later poll finds them."""

import threading
from collections.abc import Callable
from typing import Any

_KEPT = 12


class Later:
    def __init__(self) -> None:
        self.finished = 0
        self._made: dict[tuple, list] = {}
        self._one_at_a_time = threading.Lock()

    def get(self, make: Callable[..., Any], *arguments: Any) -> Any:
        """`make(*arguments)`, or None until that is ready."""
        key = make, *arguments
        holder = self._made.pop(key, None)
        if holder is None:
            holder = [None]
            threading.Thread(target=self._fill, args=(holder, *key), daemon=True).start()
        self._made[key] = holder
        if len(self._made) > _KEPT:
            del self._made[next(iter(self._made))]
        return holder[0]

    def _fill(self, holder: list, make: Callable[..., Any], *arguments: Any) -> None:
        with self._one_at_a_time:
            holder[0] = make(*arguments)
            self.finished += 1
