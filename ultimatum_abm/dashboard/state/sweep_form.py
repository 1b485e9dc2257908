"""What the Sweep tab is asked to try: a setting, and typed lists or ranges around it."""

import itertools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from ...experiments.jobs import nominal_seconds
from ...experiments.optimising import space
from ...parameters import Parameters
from ...plans.plan import Plan
from ...plans.ranges import values_of
from ...text.errors import InputError
from ...text.parsing import read_whole, written
from ...user_classes.records import Rules
from ...web.labels import percent
from .editing import edited

MAX_SCENARIOS = 1000
MAX_RUNS = 20_000
MAX_SECONDS = 120  # nominal
USUAL_TARGETS = "usual"
BOTH = "both"  # as a value of `scheme`
# Each of the paper's schemes needs other thresholds, so with both each has a range of its own.
THRESHOLD_OF = {scheme: f"threshold.{scheme}" for scheme in ("population", "neighbourhood")}
_THE_PLANE = {"temptation": "0 to 2 by 0.2", "sucker": "-1 to 1 by 0.2"}
_FURTHER = "For a larger sweep, use the command ultimatum sweep."


class SweepForm(NamedTuple):
    base: Parameters
    ranges: Mapping[str, str]  # as typed
    replicates: int = 10
    both: bool = False  # whether the paper's two schemes take the place of the base's

    @classmethod
    def around(cls, base: Parameters, both: bool = False) -> Self:
        """The usual ranges for the setting of `base`, under its scheme or under `both`."""
        base = base.replace(scheme="neighbourhood") if both else base
        return cls(base, _usual_ranges(base, both), both=both)

    @property
    def scheme(self) -> str:
        return BOTH if self.both else self.base.scheme

    @property
    def swept(self) -> list[str]:
        """The parameters that it gives values to."""
        names = (parameter_of(name) for name in self.ranges)
        return list(dict.fromkeys([*["scheme"] * self.both, *names]))

    def with_entries(self, entries: Mapping[str, Any]) -> tuple[Self, str]:
        """The new form, and a remark. A range is reset only if the setting needs another."""
        if "replicates" in entries:
            count = read_whole("replicates", entries["replicates"], 1, MAX_RUNS)
            return self._replace(replicates=count), ""
        both = entries.get("scheme", self.scheme) == BOTH
        if both and "scheme" in entries:
            entries = {"scheme": "neighbourhood"}
        base, remark = edited(self.base, entries)
        before, usual = _usual_ranges(self.base, self.both), _usual_ranges(base, both)
        same_game = base.strategies == self.base.strategies
        # Thresholds keep their scheme, and not their key, between one scheme and both.
        kept = {
            new: text
            for old, text in self.ranges.items()
            for new in usual
            if new in (old, parameter_of(old)) or old == parameter_of(new)
            if usual[new] == before[old]
        }
        kept = kept if same_game else {n: v for n, v in kept.items() if n != "target"}
        form = self._replace(base=base, ranges=usual | kept, both=both)
        typed = {parameter_of(n) for n, text in self.ranges.items() if text != before[n]}
        lost = [n for n in form.swept if n in typed and n not in map(parameter_of, kept)]
        reset = f"This setting needs other values for {' and '.join(lost)}, so yours were reset."
        return form, remark if base.scheme == "none" else reset * bool(lost)

    def with_range(self, name: str, text: str) -> Self:
        """The text stays even if it is faulty, so that the user can fix it without retyping."""
        meant = {key: text for key in self.ranges if name in (key, parameter_of(key))}
        return self._replace(ranges={**self.ranges, **meant})

    def values(self, name: str) -> list[Any]:
        text = self.ranges[name]
        if (name, text) == ("target", USUAL_TARGETS):
            return space.targets_for(self.base)
        return [text] if name == "target" else values_of(parameter_of(name), text, self.base.rules)

    def plan(self) -> Plan:
        """Made here and not by `read_plan`, which would take some text for the name of a file."""
        grids = [self._grid(s) for s in (THRESHOLD_OF if self.both else [self.base.scheme])]
        if (count := sum(math.prod(map(len, grid.values())) for grid in grids)) > MAX_SCENARIOS:
            raise InputError(
                f"This sweep has {count:,} scenarios, and the dashboard allows up to "
                f"{MAX_SCENARIOS:,}. {_FURTHER}"
            )
        rows = (
            dict(zip(g, row, strict=True)) for g in grids for row in itertools.product(*g.values())
        )
        scenarios = tuple(dict.fromkeys(self.base.replace(**row) for row in rows))
        plan = Plan(scenarios, self.replicates, 0)
        most = min(MAX_RUNS, int(MAX_SECONDS / nominal_seconds(self.base)))
        if plan.runs > most:
            raise InputError(
                f"This sweep has {plan.runs:,} runs, and the dashboard allows up to {most:,} "
                f"runs of this size. {_FURTHER}"
            )
        return plan

    def _grid(self, scheme: str) -> dict[str, list[Any]]:
        others = {key for other, key in THRESHOLD_OF.items() if other != scheme}
        values = {parameter_of(key): self.values(key) for key in self.ranges if key not in others}
        return {"scheme": [scheme]} | values


def parameter_of(key: str) -> str:
    """The name of the parameter whose range has this `key`."""
    return key.partition(".")[0]


def suits_both(rules: Rules) -> bool:
    """Whether an investor with these `rules` tells the schemes apart, and sets none itself."""
    return "scheme" in space.read_by_the_investor(rules) - dict(rules.defaults).keys()


def _usual_ranges(base: Parameters, both: bool) -> dict[str, str]:
    ranges = {}
    if base.scheme != "none" or base.rules.pays:
        levels, usual = space.thresholds_for(base), {"target": USUAL_TARGETS}
        for scheme, key in (THRESHOLD_OF if both else {base.scheme: "threshold"}).items():
            thresholds = levels.get(scheme) or levels["population"]
            usual[key] = _as_range([percent(share) for share in thresholds], thresholds)
        usual["theta"] = _as_range(
            list(map(written, thetas := space.thetas_for(base)[:10])), thetas
        )
        read = space.read_by_the_investor(base.rules)
        ranges = {key: text for key, text in usual.items() if parameter_of(key) in read}
    if base.game == "dilemma":
        ranges |= {n: written(getattr(base, n)) for n in _THE_PLANE} if ranges else _THE_PLANE
    return ranges | {name: written(value) for name, value in base.own}


def _as_range(texts: list[str], values: list[float]) -> str:
    even = all(math.isclose(value, values[0] * n) for n, value in enumerate(values, 1))
    exact = all(text == f"{value * 100:.12g}%" for text, value in zip(texts, values, strict=True))
    if texts[0].endswith("%") and not exact:  # 33.3333% is less than one in three
        return "; ".join(f"{math.ceil(value * 100 - 1e-9)}%" for value in values)
    return f"{texts[0]} to {texts[-1]} by {texts[0]}" if even else "; ".join(texts)
