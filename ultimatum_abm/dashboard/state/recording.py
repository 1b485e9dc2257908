"""A live model, with a bounded record of its lattices to scrub back through."""

import time
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...engines import arguments_for, choose_engine, model_for
from ...game import Lattice
from ...parameters import Parameters
from ...simulation.rounds import Round
from ...text.errors import InputError
from ...user_classes.edits import current_edits
from .frames import Frame

MAX_BYTES = 8 * 10**6  # of frames; past it, every second one is dropped
MAX_MARKS = 100
_ONE_DRAG_SECONDS = 1


class Mark(NamedTuple):
    """An edit in mid-run."""

    generation: int
    name: str
    text: str
    parameters: Parameters  # from then on
    made: float


class Recording:
    def __init__(self, parameters: Parameters, seed: int, engine: str) -> None:
        asked = "agents" if engine == "agents" else None  # compiled, if the rules allow
        self.model, refusal = choose_engine(asked, **arguments_for(parameters, seed))
        self.why_agents = refusal.remark if refusal else ""
        self._own_rules = bool(parameters.rules.classes or current_edits())
        self.marks: list[Mark] = []
        self.frames = [self._first_frame()]
        self._stride = 1
        self._failure = ""

    @property
    def latest(self) -> int:
        return self.frames[-1].generation

    @property
    def columns(self) -> dict[str, list[Any]]:
        """The history, with no copy made."""
        return self.model.datacollector.model_vars

    def step(self) -> None:
        if self._failure:
            raise InputError(f"{self._failure}. The run cannot go on: press Reset.")
        if self.model.settled:
            return
        try:
            self.model.step()
        except Exception as error:  # some players have moved on and some have not
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            self._failure = kind + str(error).rstrip(".")
            raise
        if self.frames[-1].generation % self._stride:
            self.frames.pop()  # it was kept only for being the latest
        self.frames.append(self._frame(self.model.last_round()))
        if len(self.frames) * self.frames[0].bytes > MAX_BYTES:
            self._stride *= 2
            *earlier, latest = self.frames
            self.frames = [*(f for f in earlier if f.generation % self._stride == 0), latest]

    def frame_at(self, generation: int) -> Frame:
        """The latest frame kept from that generation or before."""
        return self.frames[bisect_right(self.frames, generation, key=lambda f: f.generation) - 1]

    def frame_after(self, generation: int) -> Frame:
        position = bisect_right(self.frames, generation, key=lambda frame: frame.generation)
        return self.frames[min(position, len(self.frames) - 1)]

    def change(self, name: str, text: str, parameters: Parameters) -> None:
        before = self.model.parameters.as_dict()
        self.model.change(**{n: v for n, v in parameters.as_dict().items() if v != before[n]})
        self._mark(name, text)

    def painted(self, players: Sequence[int], strategy: int) -> Lattice:
        """The latest lattice, as it would be with those players painted."""
        lattice = self.model.lattice
        np.put(lattice, players, strategy)
        return lattice

    def paint(self, players: Sequence[int], strategy: int) -> None:
        self.model.lattice = lattice = self.painted(players, strategy)
        self.model.datacollector.collect(self.model)  # rewrites this generation's row
        self._mark("brush", "painted")
        latest = self.frames[-1]
        self.frames[-1] = latest._replace(cells=latest.cells & np.uint8(28) | lattice.ravel())

    def _mark(self, name: str, text: str) -> None:
        mark = Mark(self.model.generation, name, text, self.model.parameters, time.monotonic())
        last = self.marks[-1] if self.marks and self.marks[-1].name == name else None
        if last and (
            last.generation == mark.generation or mark.made - last.made < _ONE_DRAG_SECONDS
        ):
            self.marks.pop()
        self.marks = [*self.marks, mark][-MAX_MARKS:]

    def _first_frame(self) -> Frame:
        # A spare model plays the first games; μ above 0 keeps it from ending before them.
        given = self.model.parameters
        ahead = given.replace(mutation_rate=1) if self.model.settled else given
        spare = model_for(ahead, self.model.seed)
        spare.step()
        return self._frame(spare.last_round())

    def _frame(self, games: Round | None) -> Frame:
        assert games
        model, own = self.model, None
        cells = model.lattice + games.strategies * np.uint8(4) + games.paid * np.uint8(16)
        if self._own_rules:
            own = np.array([games.scores.ravel(), games.payments.ravel()], np.float32)
        return Frame(
            model.generation, cells.ravel(), model.parameters, model.interaction_graph, own
        )
