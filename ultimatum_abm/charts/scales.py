"""Logarithmic axes that have a place for zero, and a scale for shares near 100%."""

import json
import math
from collections.abc import Callable, Iterable
from typing import Any

import altair as alt
import numpy as np

_GAP = 34  # pixels between zero and the least other value
_SHARES = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 1)


class LogAxis:
    """Fitted to the values, with a margin in pixels at either end."""

    def __init__(self, values: Iterable[float], length: int, margins: tuple[int, int]) -> None:
        values = np.fromiter(values, float)
        self.length, self.has_zero = length, bool((values <= 0).any())
        powers = np.log10(values[values > 0])
        self.only_zero = not len(powers)
        least, most = (-1, 0) if self.only_zero else (powers.min(), powers.max())
        if most - least < 0.1:
            least, most = least - 0.05, most + 0.05
        self._margin = min(margins[0], length / 5)
        below = self._margin + min(_GAP, length / 5) * self.has_zero
        above = min(margins[1], length / 5)
        per_pixel = (most - least) / (length - below - above)
        self.low, self.high = least - below * per_pixel, most + above * per_pixel

    @property
    def zero(self) -> float:
        """The value that stands in for zero."""
        return 10 ** (self.low + self._margin / self.length * (self.high - self.low))

    def place(self, values: Any) -> Any:
        return np.where(np.asarray(values) > 0, values, self.zero)

    def within(self, values: Any) -> Any:
        """Values that the axis was not fitted to: those beyond an end stop there."""
        return np.clip(values, self.zero if self.has_zero else 10**self.low, 10**self.high)

    def pixel(self, values: Any) -> Any:
        return (np.log10(self.place(values)) - self.low) / (self.high - self.low) * self.length

    def make_room(self, value: float, pixels: float) -> None:
        """Extend the low end until so many pixels lie below a value."""
        power = math.log10(value)
        self.low = min(
            self.low, (self.length * power - pixels * self.high) / (self.length - pixels)
        )

    @property
    def scale(self) -> Any:
        return alt.Scale(type="log", domain=[10**self.low, 10**self.high], nice=False)

    def axis(
        self, words: Callable[[float], str], spacing: int, most: float = math.inf, **look: Any
    ) -> Any:
        ticks = [] if self.only_zero else round_values(self.low, self.high, self.length // spacing)
        if self.has_zero:
            ticks = [0, *(t for t in ticks if self.pixel(t) - self.pixel(0) > 0.7 * spacing)]
        ticks = [tick for tick in ticks if tick <= most]
        texts = dict(zip(self.place(ticks).tolist(), map(words, ticks), strict=True))
        return alt.Axis(**tick_labels(texts), labelFlush=False, **look)


def round_values(low: float, high: float, most: int) -> list[float]:
    """At most so many round numbers between two powers of ten."""
    most = max(most, 2)
    powers = range(math.floor(low), math.ceil(high) + 1)

    def between(values: Iterable[float]) -> list[float]:
        return [float(f"{v:.6g}") for v in values if 10**low <= v * (1 + 1e-9) and v <= 10**high]

    options = [
        between(step * 10.0**power for power in powers for step in steps)
        for steps in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))
    ]
    if len(options[0]) < 3:  # too narrow for a logarithm to show
        step = 10.0 ** math.floor(math.log10((10**high - 10**low) / 2))
        first = math.floor(10**low / step)
        options = [between(step * n for n in range(first, first + 22) if n % 2 == 0)]
        options.insert(0, between(step * n for n in range(first, first + 22)))
    ticks = next((option for option in options if len(option) <= most), options[-1])
    return ticks[:: math.ceil(len(ticks) / most) or 1]


def share_steps(shares: Any, lowest: float) -> list[float]:
    """Three or more ticks for a colour scale, to be drawn at equal distances.

    The steps shrink towards 100% if there are shares above 98% to tell apart.
    """
    if len({share for share in shares if share > 0.98}) > 1:
        last = min(step for step in _SHARES if step >= min(1, max(shares)))
        steps = [step for step in _SHARES if step <= last]
    else:
        steps = (
            np.linspace(0, 1, 6 if lowest < 0.6 else 11 if lowest < 0.9 else 51).round(2).tolist()
        )
    first = max(step for step in steps[:-2] if step <= lowest)
    return [step for step in steps if step >= first]


def money(value: float) -> str:
    for size, letter in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if value >= size:
            return f"{value / size:g}{letter}"
    return f"{value:g}"


def tick_labels(texts: dict[float, str]) -> dict[str, Any]:
    """The settings that give an axis or a legend these ticks and no others."""
    words = f"{json.dumps(list(texts.values()))}[indexof({list(texts)}, datum.value)]"
    return {"values": list(texts), "labelExpr": words, "labelOverlap": False}
