"""The runs of a course file, and what a lesson shows of them."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..charts.style import label, shown
from ..inputs.own_files import MAY_BE_FILES, with_goal
from ..network import TORI, Network, check_rewiring
from ..parameters import NAMES, Parameters
from ..plans.named_files import NamedFiles
from ..plans.names import REMARK, Names
from ..simulation.describing import target_against_goal
from ..text.errors import InputError, located, note, quoted, suggestion
from ..text.parsing import plain_name, read_seed, read_whole, written
from ..user_classes.records import STOCK
from ..web.labels import SPEEDS
from ..web.limits import MAX_TRIES, check_limits, check_typed
from .lesson import LessonRun
from .sections import Section, each, line, one_of, refuse_code

PARTS = ("play", "step", "seeds", "views", "paint", "payoffs", "goal", "shares", "cost", "theory")
DISPLAY_KEYS = ("show", "sliders", "partners", "speed", "follow", "time_axis")
_SLIDERS = [name for name in NAMES if name not in ("game", "goal", "network")]
_FEW_PLAYERS = 900  # up to this many, each is drawn large enough to paint
_SECONDS = 10  # how long a run should take to play


class RunReader:
    """Reads the tables of parameters in one course file."""

    def __init__(self, folder: Path) -> None:
        """Games and networks are looked for from `folder`."""
        self._files, self._names = NamedFiles(folder, None), Names(STOCK)

    def values(self, table: object, outer: Collection[str], also: Collection[str]) -> dict:
        """The values of a table, under the parameters' own names and with its files read.

        Args:
            table: As TOML gave it.
            outer: The keys of the table around it, which are easily written too far down.
            also: The keys that it may have besides parameters.
        """
        if not isinstance(table, Mapping):
            raise InputError(f"this must be a table of parameters, not {quoted(table)}.")
        for key in table:
            refuse_code(key)
            if plain_name(key[:100]) in outer:
                raise InputError(
                    f"{key} is not a parameter. Move it above the run's heading, "
                    "or begin a new lesson with [[lesson]]."
                )
        values = {}
        for name, (key, value) in zip(self._names.checked([*table]), table.items(), strict=True):
            name = plain_name(key) if name == REMARK else name
            if name not in (*NAMES, *also):
                raise InputError(f"{key} cannot be set here.")
            values[name] = value
        check_typed(values)
        for name in (name for name in MAY_BE_FILES if name in values):
            values |= with_goal(self._files.parameters_of(name, values[name]), values)
        return values

    def run(self, table: object, outer: Collection[str], where: str, free: Sequence) -> LessonRun:
        """One of a lesson's runs. `where` begins a note, and `free` are the lesson's sliders."""
        values = self.values(table, outer, also=("name", "seed"))
        with located("name"):
            name = line(values.pop("name", ""))
        seed = read_seed(values.pop("seed", 1))
        return LessonRun(name, checked(values, where, free), seed)


def checked(values: Mapping[str, Any], where: str, free: Collection[str] = ()) -> Parameters:
    """Parameters that a browser can play, with a note on any that has no effect.

    Args:
        values: By the parameters' names.
        where: The place in the file.
        free: The parameters that a student can change, which may give others an effect.
    """
    given = check_limits(Parameters.read(values))
    if given.network == "small_world":
        check_rewiring(given.players, given.degree, given.rewiring, MAX_TRIES)
    for name, cause in given.unused().items():
        if name in values and name in given.departures() and cause not in free:
            note(f"{where}: {name} has no effect when {cause} is {written(getattr(given, cause))}.")
    if remark := target_against_goal(given, values):
        note(f"{where}: {remark}")
    return given


def read_sliders(lesson: Section) -> tuple[str, ...]:
    """The parameters that a `lesson` offers with its answer."""
    names, known = Names(STOCK), one_of(_SLIDERS)
    read = each(lambda typed: known(names.meant_by(typed) or typed), len(_SLIDERS))
    return tuple(dict.fromkeys(lesson.take("sliders", read, ())))


def side_by_side(runs: Sequence[LessonRun]) -> tuple[LessonRun, ...]:
    """Two runs share a legend and a time axis. An unnamed run is named by how it differs."""
    if len(runs) < 2:
        return tuple(runs)
    if len(runs) > 2:
        raise InputError(f"run: there are {len(runs)}, and the limit is 2.")
    first, second = (run.parameters for run in runs)
    for name in ("strategies", "goal", "generations"):
        if getattr(first, name) != getattr(second, name):
            raise InputError(f"run: two runs side by side must have the same {name}.")
    apart = [name for name in NAMES if getattr(first, name) != getattr(second, name)][:2]

    def name_of(run: LessonRun) -> str:
        words = (f"{label(name)} {shown(name, getattr(run.parameters, name))}" for name in apart)
        return ", ".join(words)[:40] or f"seed {run.seed}"

    return tuple(run._replace(name=run.name or name_of(run)) for run in runs)


def read_display(
    lesson: Section, runs: Sequence[LessonRun], sliders: tuple[str, ...]
) -> dict[str, Any]:
    """The values of the `DISPLAY_KEYS` of a `lesson`, with defaults that suit its `runs`."""
    if not runs:
        for key in (key for key in DISPLAY_KEYS if key in lesson.values):
            raise InputError(f"{key} needs a run, and this lesson has no [[lesson.run]].")
        return {}
    every = [run.parameters for run in runs]
    given = every[0]
    for name in sliders:
        causes = [parameters.unused().get(name) for parameters in every]
        if all(cause and cause not in sliders for cause in causes):
            raise InputError(f"sliders: {name} has no effect with this run's {causes[0]}.")
    show = lesson.take("show", each(one_of(PARTS), 2 * len(PARTS)), _usual_parts(every, sliders))
    for part in ("shares", "theory"):
        if part in show and len(runs) > 1:
            raise InputError(f"show: {part} is for a single run. With two runs, use goal.")
    unhurried = [speed for speed in SPEEDS if speed * _SECONDS <= given.generations]
    return {
        "show": (*show, "shares") if "theory" in show and "shares" not in show else show,
        "sliders": sliders,
        "partners": lesson.take("partners", each(one_of(given.strategies), 20), ()),
        "speed": lesson.take(
            "speed", lambda v: read_whole("it", v, SPEEDS[0], SPEEDS[-1]), max([1, *unhurried])
        ),
        "follow": lesson.take("follow", partial(_player, every), None),
        "time_axis": lesson.take("time_axis", one_of(("linear", "log")), "linear"),
    }


def _player(every: Sequence[Parameters], value: object) -> int:
    """A player's number. In a network of one's own, text is its name."""
    networks = {given.network for given in every}
    if isinstance(network := every[0].network, Network) and isinstance(value, str):
        if len(networks) > 1:
            raise InputError("the runs have different networks, so give a player's number.")
        names = [str(network.name_of(player)) for player in range(network.players)]
        if value not in names:
            hint = suggestion(value, names)
            raise InputError(f"{network.name} has no player {quoted(value)}.{hint}")
        return names.index(value)
    return read_whole("it", value, 0, min(given.players for given in every) - 1)


def _usual_parts(every: Sequence[Parameters], sliders: Collection[str]) -> tuple[str, ...]:
    cases = {
        "seeds": any(map(_depends_on_seed, every)),
        "paint": all(given.players <= _FEW_PLAYERS for given in every),
        "payoffs": True,
        "goal": len(every) > 1,
        "shares": len(every) == 1,
        "cost": "scheme" in sliders or any(given.scheme != "none" for given in every),
    }
    return ("play", "step", "views", *(part for part, suits in cases.items() if suits))


def _depends_on_seed(given: Parameters) -> bool:
    fixed = (*TORI, "ring", "complete")
    fixed_network = isinstance(given.network, Network) or given.network in fixed
    fixed_start = given.start != "random" and "=" not in given.start
    fixed_rules = given.has_no_chance and given.schedule == "synchronous"
    return not (fixed_network and fixed_start and fixed_rules)
