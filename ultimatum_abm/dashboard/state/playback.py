"""One or two runs under a viewer's control. It has no thread: the browser asks for each frame."""

import time
from collections.abc import Mapping, Sequence
from typing import Any

from ...charts.style import label, shown
from ...engines import check_engine
from ...inputs.starts import own_shape
from ...parameters import NEED_A_RESTART, Parameters
from ...simulation.seeding import choose_seed
from ...text.errors import InputError
from ...text.parsing import read_seed, read_whole
from ...web.labels import SPEEDS, label_of, settled_state
from ...web.limits import MAX_GENERATIONS, check_limits
from .editable import Editable
from .editing import edited, with_investor
from .pacing import share_for
from .recording import Recording

GO_ON_FOR = 500
_NO_EFFECT_ON_THE_PAST = {"generations", "window"}
_RESTARTING = {*NEED_A_RESTART, "goal"}  # another goal would put two measures on one curve


class Playback(Editable):
    def __init__(self, settings: Sequence[Parameters], seed: int, engine: str = "compiled") -> None:
        super().__init__()
        self.names, self.speed = ("A", "B"), 20
        self.playing = self.with_theory = False
        self.restarts, self.notice = 0, ""
        self._owed = self._last_tick = 0.0
        self._unpainted: list[str] = []  # the starts from before the brush was used
        self._restart(settings, seed, engine, "")

    @property
    def settings(self) -> list[Parameters]:
        return [recording.model.parameters for recording in self.recordings]

    @property
    def _chosen(self) -> list[Parameters]:
        """The settings without the generations that Go on added."""
        return [given.replace(generations=self._chosen_length) for given in self.settings]

    @property
    def latest(self) -> int:
        return max(recording.latest for recording in self.recordings)

    @property
    def edited(self) -> bool:
        return any(recording.marks for recording in self.recordings)

    @property
    def at_end(self) -> bool:
        return self.cursor == self.latest and not any(r.model.running for r in self.recordings)

    def play(self) -> None:
        with self.acting():
            self._make_room()
            self.playing, self._owed, self._last_tick = True, 1.0, time.monotonic()

    def pause(self) -> None:
        self.playing = False
        self.announce()

    def step(self) -> None:
        with self.acting():
            self.playing = False
            self._make_room()
            self._advance()

    def reset(self) -> None:
        with self.acting():
            notice = "Back at your painted start" if self._unpainted else "Back at the start"
            self._restart(self._chosen, self.seed, self.engine, notice)

    def new_seed(self) -> None:
        self.set("seed", choose_seed())

    def load(
        self, settings: Sequence[Parameters], seed: int, notice: str, engine: str | None = None
    ) -> None:
        """Show another scenario altogether."""
        with self.acting():
            self._restart(settings, seed, engine or self.engine, notice)
            self.loads, self._unpainted = self.loads + 1, []

    def seek(self, generation: int) -> None:
        longest = max(self.recordings, key=lambda recording: recording.latest)
        self.cursor = longest.frame_at(max(0, generation)).generation
        self.pause()

    def enter(self, entries: Mapping[str, Any], side: int | None = None) -> None:
        """Set parameters; or else the seed, engine, speed, theory or second investor."""
        if "speed" in entries:
            self.speed = read_whole("speed", entries["speed"], SPEEDS[0], SPEEDS[-1])
        elif "theory" in entries:
            self.with_theory = bool(entries["theory"])
        elif "seed" in entries:
            seed = read_seed(entries["seed"])
            self._restart(self._chosen, seed, self.engine, "Restarted with a new seed")
        elif "engine" in entries:
            engine = check_engine(entries["engine"])
            self._restart(self._chosen, self.seed, engine, "Restarted with a new engine")
        elif "investor" in entries:
            first, rival = self._chosen
            both = first, with_investor(rival, first.rules, entries["investor"] == "own")
            self._restart(both, self.seed, self.engine, "Restarted with another investor")
        elif entries:
            self._enter_parameters(entries, side)

    def paint(self, players: Sequence[int], strategy: int, side: int = 0) -> None:
        """Paint the latest lattice; both of two, to keep a comparison fair.

        Before the first generation this changes the start, which Reset and the URL then keep.
        """
        with self.acting():
            touched = self.recordings[side].model
            players = [
                player for player in players if 0 <= player < touched.interaction_graph.players
            ]
            if not players or not 0 <= strategy < len(touched.parameters.strategies):
                return  # the stroke was meant for a run that has been replaced
            alike = [
                r for r in self.recordings if r.model.interaction_graph == touched.interaction_graph
            ]
            if self.latest:
                for recording in alike:
                    recording.paint(players, strategy)
                self.cursor = self.latest
            else:
                starts = [
                    r.painted(players, strategy) if r in alike else r.model.parameters.start
                    for r in self.recordings
                ]
                self._paint_starts(starts, None)

    def blank(self, strategy: int = -1) -> None:
        """Start again with one strategy everywhere, to paint on."""
        with self.acting():
            name = self.settings[0].strategies[strategy]
            self._paint_starts([name] * len(self.recordings), f"All {name}: paint a shape")

    def unpaint(self) -> None:
        with self.acting():
            usual = ["random" if own_shape(s.start) else s.start for s in self.settings]
            self._paint_starts(self._unpainted or usual, "Paint removed")
            self._unpainted = []

    def tick(self) -> float:
        """Run the generations that are due. Returns the seconds until the next frame is."""
        if not self.playing:
            return 0
        share, started = share_for(self), time.monotonic()
        # Generations that could not be run in time are dropped, so that they never pile up.
        self._owed += min(started - self._last_tick, max(1 / self.speed, 0.5)) * self.speed
        self._last_tick = started
        deadline = started + max(share.interval, 0.1 * share.duty) * share.duty
        try:
            while self._owed >= 1 and not self.at_end:
                self._advance()
                self._owed -= 1
                if time.monotonic() > deadline:
                    self._owed %= 1
        except Exception:
            self.playing = False
            with self.acting():
                raise
        if self.at_end:
            self.pause()
        rest = min(2.0, (time.monotonic() - started) / share.duty)
        return max(share.interval, (1 - self._owed) / self.speed, rest)

    def _advance(self) -> None:
        if self.cursor < self.latest:
            later = (r.frame_after(self.cursor).generation for r in self.recordings)
            self.cursor = min(generation for generation in later if generation > self.cursor)
        else:
            for recording in self.recordings:
                recording.step()
            self.cursor = self.latest

    def _make_room(self) -> None:
        if not self.at_end:
            return
        if all(recording.model.settled for recording in self.recordings):
            if self.settings[0].stopping_rule == "fixation":
                raise InputError(
                    "One strategy has taken over. Press Reset, paint some players, or change Stop."
                )
            state = settled_state(self.recordings[0].model)
            raise InputError(
                f"Everyone {state}, and nothing can change any more. "
                "Press Reset, paint some players, or raise μ."
            )
        if self.latest >= MAX_GENERATIONS:
            raise InputError(
                f"In a browser, a run stops at {MAX_GENERATIONS:,} generations. Press Reset."
            )
        for recording in self.recordings:
            recording.model.change(generations=min(self.latest + GO_ON_FOR, MAX_GENERATIONS))

    def _enter_parameters(self, entries: Mapping[str, Any], side: int | None) -> None:
        name = next(iter(entries))
        old = self._chosen if name in _RESTARTING else self.settings
        new = list(old)
        for number in range(len(old)) if side is None else [side]:
            new[number], self.remark = edited(old[number], entries)
        if new == old:
            return
        if name in _RESTARTING:
            self._restart(new, self.seed, self.engine, f"{label_of(name)} changed: restarted")
            if name != "goal":
                self._unpainted = []  # those may not fit any more
        elif name == "generations" and new[0].generations < self.latest:
            self._restart(new, self.seed, self.engine, "Restarted with fewer generations")
        elif not self.latest:  # nothing has happened yet, so this is no edit
            self._restart(new, self.seed, self.engine, None)
        else:
            prefix = "" if side is None or len(old) == 1 else f"{self.names[side]}: "
            for recording, given, before in zip(self.recordings, new, old, strict=True):
                if name in _NO_EFFECT_ON_THE_PAST:
                    recording.model.change(**{name: getattr(given, name)})
                elif given != before:
                    words = (f"{label(n)} {shown(n, getattr(given, n))}" for n in entries)
                    recording.change(name, prefix + ", ".join(words), given)
            self.cursor = self.latest
            if name == "generations":
                self._chosen_length = new[0].generations

    def _paint_starts(self, starts: Sequence[Any], notice: str | None) -> None:
        before = self._unpainted or [given.start for given in self.settings]
        pairs = zip(self._chosen, starts, strict=True)
        self._restart(
            [s.replace(start=start) for s, start in pairs], self.seed, self.engine, notice
        )
        self._unpainted = before

    def _restart(
        self, settings: Sequence[Parameters], seed: int, engine: str, notice: str | None
    ) -> None:
        """With no notice, the viewer is not disturbed: the selection and Play stay as they are."""
        self.recordings = [Recording(check_limits(given), seed, engine) for given in settings]
        self.seed, self.engine = seed, engine
        self.cursor, self._chosen_length = 0, settings[0].generations
        if notice is not None:
            self.notice, self.playing, self.restarts = notice, False, self.restarts + 1
