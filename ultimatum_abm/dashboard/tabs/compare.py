"""The Compare tab: two investors on the same starting lattice and the same random stream."""

import solara

from ..state.headline import about_the_picture
from ..state.links import investor_names
from ..state.playback import Playback
from ..widgets.controls import RunControls, RunLength, SeedAndEngine, Transport, own_names
from ..widgets.elements import Box, Fold, Heading, Problem, Words, use_watched
from ..widgets.fields import control
from ..widgets.games import GameAndNetwork
from ..widgets.stage import Stage
from .explore import ADVANCED


@solara.component
def Compare(playback: Playback) -> None:
    rules = use_watched(playback, lambda: [given.rules for given in playback.settings])
    picture = use_watched(playback, lambda: about_the_picture(playback.settings[0]))
    with Box("ua-tab ua-panel-last"):
        with Box("ua-main"):
            Transport(playback)
            Problem(playback)
            Stage(playback)
        with Box("ua-panel"):
            Words(
                f"{picture} Both sides have the same start and the same random numbers, "
                "so only the investor differs.",
                "ua-hint",
            )
            for side, name in enumerate(playback.names):
                with Box("ua-stack", role="group", **{"aria-label": f"Investor {name}"}):
                    Heading(f"Investor {name}")
                    if side and (own := rules[0].investor):
                        control(
                            "Investor",
                            "own" if rules[side].investor else "stock",
                            lambda choice: playback.set("investor", choice, 1),
                            kind="menu",
                            options=[["own", f"your {own.name}"], ["stock", "the paper's"]],
                        )
                    RunControls(playback, investor_names(rules[side]), side)
            GameAndNetwork(playback)
            with Fold("The players, on both sides"):
                shared = (*own_names(rules[0], "player"), "mutation_rate", "noise", *ADVANCED)
                RunControls(playback, shared, explained=True)
                RunLength(playback)
                SeedAndEngine(playback)
