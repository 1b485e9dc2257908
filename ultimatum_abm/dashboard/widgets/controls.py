"""A control for each parameter, and the buttons that drive a run."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from typing import Any

import solara

from ...inputs.starts import forms
from ...network import Network
from ...parameters import CHOICES, INVESTOR_SETTINGS, NEED_A_RESTART, Parameters
from ...simulation.describing import TARGET_WORDS
from ...text.parsing import written
from ...user_classes.records import OwnField, Rules
from ...web.labels import HELP, OPTION_WORDS, OWN_GAME, SPEEDS, STOPS, label_of, percent, text_of
from ..state.editable import Editable
from ..state.editing import counted_neighbours
from ..state.playback import Playback
from .elements import Action, Box, use_watched
from .fields import control

_MOST_STOPS = 20


def own_names(rules: Rules, role: str) -> tuple[str, ...]:
    return tuple(field.name for field in rules.fields if field.role == role)


def options_for(name: str, given: Parameters) -> list[list[str]]:
    if name in ("target", "goal"):
        names = given.strategies
        sets = ("+".join(some) for n in range(1, len(names) + 1) for some in combinations(names, n))
        words = TARGET_WORDS if given.game == "ultimatum" else {}
        return [
            [s, f"{s}: {words[s]}" if s in words else s] for s in dict.fromkeys([*words, *sets])
        ]
    choices = [*CHOICES[name], *[OWN_GAME] * (name == "game")]
    if name == "scheme" and given.degree_of_all and given.scheme != "hubs":
        choices.remove("hubs")
    return [[choice, OPTION_WORDS.get(choice, choice)] for choice in choices]


def parameter_control(
    name: str, given: Parameters, commit: Callable[[Any], None], explained: bool = False
) -> Any:
    for field in given.rules.fields:
        if field.name == name:
            return _own_control(field, getattr(given, name), commit, explained)
    look: dict[str, Any] = {}
    if name in (*CHOICES, "goal"):
        look = {"kind": "menu", "options": options_for(name, given)}
    elif name in STOPS:
        look = {"kind": "slider", "options": _stops(name, given)}
    value = text_of(name, given)
    if name == "game" and given.stage_game.name == "own":
        value = OWN_GAME
    elif name == "network" and isinstance(given.network, Network):
        value = given.network.name
    about = f"One of {forms(given.strategies)}." if name == "start" else HELP[name]
    about += " Restarts the run." * (name in NEED_A_RESTART)
    if name in INVESTOR_SETTINGS[:-1] and given.rules.pays:
        about += f" It has an effect only if your {given.rules.investor.name} reads it."
    unused = [*given.unused(), *(() if given.mutation_rate else ["mutation_timing"])]
    return control(
        label_of(name),
        value,
        commit,
        help=about,
        explained=explained,
        disabled=name in unused,
        **look,
    )


def _stops(name: str, given: Parameters) -> list[str]:
    stops = STOPS[name]
    if name == "threshold" and (degree := counted_neighbours(given)):
        stops = [allies / degree for allies in range(degree + 1)]
    as_text = percent if name in ("threshold", "rewiring") else written
    return [as_text(float(stop)) for stop in stops]


def _own_control(
    field: OwnField, value: Any, commit: Callable[[Any], None], explained: bool
) -> Any:
    look: dict[str, Any] = {
        "help": f"A parameter of your {field.role}: {field.allowed}.",
        "explained": explained,
    }
    if field.kind is bool and not field.optional:
        return control(label_of(field.name), value, commit, kind="check", **look)
    if field.choices:
        choices = [*map(written, field.choices), *["none"] * field.optional]
        look |= {"kind": "menu", "options": [[choice, choice] for choice in choices]}
    elif field.least is not None and field.most is not None:
        span = field.most - field.least
        stops = (field.least + span * n / _MOST_STOPS for n in range(_MOST_STOPS + 1))
        texts = (written(round(stop) if field.kind is int else float(stop)) for stop in stops)
        look |= {"kind": "slider", "options": list(dict.fromkeys(texts))}
    return control(label_of(field.name), written(value), commit, **look)


@solara.component
def RunControls(
    source: Editable, names: Sequence[str], side: int | None = None, explained: bool = False
) -> None:
    """Controls for one side's parameters, or for those that all sides share."""
    given = use_watched(source, lambda: source.settings[side or 0])
    with Box("ua-stack"):
        for name in names:
            if name in given.names:
                parameter_control(name, given, partial(source.set, name, side=side), explained)


@solara.component
def RunLength(source: Editable) -> None:
    """Without `stop` if that name is the user's own, which has a control beside its class."""
    own = use_watched(source, lambda: dict(source.settings[0].own))
    RunControls(
        source, [n for n in ("generations", "window", "stop") if n not in own], explained=True
    )


@solara.component
def SeedAndEngine(playback: Playback) -> None:
    seed, engine, why_agents = use_watched(
        playback, lambda: (playback.seed, playback.engine, playback.recordings[0].why_agents)
    )
    with Box("ua-stack"):
        about = "The same seed gives the same run. Restarts the run."
        control("Seed", str(seed), partial(playback.set, "seed"), help=about, explained=True)
        control(
            "Engine",
            "agents" if why_agents else engine,
            partial(playback.set, "engine"),
            kind="menu",
            options=[["compiled", "compiled (fast)"], ["agents", "Mesa agents"]],
            help=why_agents or "Both engines give the same results. Restarts the run.",
            explained=True,
            disabled=bool(why_agents),
        )


@solara.component
def Transport(playback: Playback) -> None:
    playing, at_end, speed = use_watched(
        playback, lambda: (playback.playing, playback.at_end, playback.speed)
    )
    with Box("ua-row ua-transport"):
        with Box("ua-row"):
            Action(
                "Pause" if playing else "Go on" if at_end else "Play",
                playback.pause if playing else playback.play,
                primary=True,
                icon_name="mdi-pause" if playing else "mdi-play",
                classes=["ua-play"],
            )
            Action("Step", playback.step)
            Action("Reset", playback.reset)
            Action("New seed", playback.new_seed)
        control(
            "Speed",
            str(speed),
            partial(playback.set, "speed"),
            kind="menu",
            options=[[str(stop), f"{stop} a second"] for stop in SPEEDS],
            help="Generations per second.",
        )
