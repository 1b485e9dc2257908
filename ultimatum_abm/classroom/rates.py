"""How often one sender may ask."""

import time
from collections.abc import Callable, Hashable

_REMEMBERED = 5000


class Rate:
    """A token bucket for each sender: `burst` at once, then `a_second`."""

    def __init__(
        self, burst: int, a_second: float, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.burst, self.a_second, self.clock = burst, a_second, clock
        self._left: dict[Hashable, tuple[float, float]] = {}  # the least recent comes first

    def allows(self, sender: Hashable) -> bool:
        now = self.clock()
        left, then = self._left.pop(sender, (self.burst, now))
        left = min(self.burst, left + (now - then) * self.a_second)
        self._left[sender] = (left - (left >= 1), now)
        if len(self._left) > _REMEMBERED:
            del self._left[next(iter(self._left))]
        return left >= 1
