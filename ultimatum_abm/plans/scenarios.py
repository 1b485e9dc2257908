"""From blocks of values to validated scenarios."""

import itertools
import math
from collections.abc import Collection, Iterator
from typing import Any

from ..inputs.own_files import MAY_BE_FILES, with_goal
from ..parameters import DEFAULTS, GAME_OR_NETWORK, Parameters
from ..simulation.describing import target_against_goal
from ..text.errors import InputError, located, note
from ..user_classes.records import Rules
from .named_files import NamedFiles
from .names import SETTINGS
from .ranges import expand
from .result_tables import REPLICATE
from .rows import Block


class Grids:
    """Each block's lists of values. They are counted before any file is read."""

    def __init__(self, blocks: list[Block], rules: Rules) -> None:
        self.blocks, self.rules = blocks, rules
        # Rows of results repeat most of their text, and often all of it.
        self._of_text: dict[tuple[str, str], Collection[Any]] = {}
        self._remarks: set[str] = set()
        self._grids = [self._grid(block) for block in blocks]
        self.sizes = [math.prod(map(len, grid.values())) for grid in self._grids]

    def check_one_a_row(self, reason: str) -> None:
        for block, grid in zip(self.blocks, self._grids, strict=True):
            for name in (name for name, values in grid.items() if len(values) > 1):
                raise InputError(f"{block.where}: {name} has several values, but {reason}.")

    def scenarios(self, files: NamedFiles) -> Iterator[Parameters]:
        """In order, as they were given."""
        before: tuple[list[Any], Parameters] | None = None
        for block, grid in zip(self.blocks, self._grids, strict=True):
            with located(block.where):
                for combination in itertools.product(*grid.values()):
                    given = [*grid, *combination]
                    if not (before and _same(given, before[0])):
                        before = given, self._read(dict(zip(grid, combination, strict=True)), files)
                    yield before[1]

    def _read(self, given: dict[str, Any], files: NamedFiles) -> Parameters:
        for name in MAY_BE_FILES:
            if name in given:
                given |= with_goal(files.parameters_of(name, given[name]), given)
        scenario = Parameters.read(given, self.rules)
        if (remark := target_against_goal(scenario, given)) and remark not in self._remarks:
            self._remarks.add(remark)
            note(remark)
        return scenario

    def _grid(self, block: Block) -> dict[str, Collection[Any]]:
        with located(block.where):
            return {
                name: self._values(name, given)
                for name, given in block.values.items()
                if name not in (*SETTINGS, REPLICATE)
            }

    def _values(self, name: str, given: Any) -> Collection[Any]:
        if not isinstance(given, str):
            return expand(name, given, self.rules)
        if (name, given) not in self._of_text:
            self._of_text[name, given] = expand(name, given, self.rules)
        return self._of_text[name, given]


def note_what_no_scenario_uses(scenarios: Collection[Parameters]) -> None:
    """Note each parameter that is set, but has no effect in any scenario."""
    # The sweep's first line covers those that have no effect under the scheme or update rule.
    unused = set(next(iter(scenarios)).unused(*GAME_OR_NETWORK, "schedule"))
    given: set[str] = set()
    for scenario in scenarios:
        unused &= set(scenario.unused())
        given |= {name for name in unused if getattr(scenario, name) != _usual(scenario, name)}
    if names := sorted(unused & given):
        note(
            f"The plan sets {' and '.join(names)}, but that has no effect with its game, network "
            "and schedule."
        )


def _usual(scenario: Parameters, name: str) -> Any:
    return dict(scenario.rules.defaults).get(name, getattr(DEFAULTS, name))


def _same(these: list[Any], those: list[Any]) -> bool:
    return len(these) == len(those) and all(
        a is b or (type(a) is type(b) and isinstance(a, str | int | float) and a == b)
        for a, b in zip(these, those, strict=True)
    )
