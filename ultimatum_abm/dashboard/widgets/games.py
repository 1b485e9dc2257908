"""Choosing the game, the network and the update rule."""

import base64
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import solara

from ...parameters import Parameters, of_game
from ...text.parsing import written
from ...web.limits import MAX_LINKS, MAX_PLAYERS, MAX_UPLOAD_BYTES
from ..state.editable import Editable
from ..state.editing import with_payoff, with_strategies
from .controls import RunControls
from .elements import Box, Fold, Words, use_watched
from .fields import control

_MEGABYTES = f"{MAX_UPLOAD_BYTES // 10**6} MB"
_UPLOADS = {
    "game": (
        "Upload payoffs",
        "CSV or xlsx, with the strategies across the top and down the side.",
    ),
    "network": (
        "Upload a network",
        f"An edge list, an adjacency matrix, a two-mode table, GraphML, GEXF, GML, Pajek or "
        f"Matrix Market: up to {_MEGABYTES}, {MAX_PLAYERS:,} players and {MAX_LINKS:,} links.",
    ),
}


@solara.component
def GameAndNetwork(source: Editable, swept: Sequence[str] = ()) -> None:
    """Two folds, which start open if the scenario is not the paper's in what they hold."""
    first = solara.use_memo(lambda: source.settings[0], [source])
    with Box("ua-stack"):
        with Fold("Game and payoffs", opened=first.game != "ultimatum"):
            GameControls(source, swept)
        with Fold("Network and update rule", opened=first.network != "lattice"):
            NetworkControls(source)
            RunControls(source, ("update", "schedule", "scores", "self_play"), explained=True)


@solara.component
def GameControls(source: Editable, swept: Sequence[str] = ()) -> None:
    given = use_watched(source, lambda: source.settings[0])
    own = given.stage_game.name == "own"
    of_the_game = [name for name in of_game(given.game) if name not in swept]
    with Box("ua-stack"):
        RunControls(source, ("game",))
        if "temptation" in of_the_game:
            DilemmaPlane(source)
        if own:
            control(
                "Strategies",
                ", ".join(given.strategies),
                partial(source.edit, with_strategies),
                help="Two to four names, separated by commas.",
            )
        RunControls(source, (*of_the_game, "goal")).key("of the game")
        Words(_rules_of(given), "ua-hint").key("rules")
        PayoffMatrix(source).key("matrix")
        Upload(source, "game").key("upload")


@solara.component
def NetworkControls(source: Editable) -> None:
    unused = use_watched(source, lambda: source.settings[0].unused())
    used = [name for name in ("nodes", "degree", "rewiring") if name not in unused]
    with Box("ua-stack"):
        RunControls(source, ("network", *used))
        Upload(source, "network")


@solara.component
def PayoffMatrix(source: Editable) -> None:
    game = use_watched(source, lambda: source.settings[0].stage_game)
    with Box("ua-table ua-matrix", "table", **{"aria-label": "Payoffs"}).key(str(game.strategies)):
        with Box(tag="tr"):
            for name in ("against", *game.strategies):
                Words(name, tag="th", scope="col")
        for row, own in enumerate(game.strategies):
            with Box(tag="tr"):
                Words(own, tag="th", scope="row")
                for column, other in enumerate(game.strategies):
                    payoff = written(game.payoffs[row][column])
                    with Box(tag="td"):
                        commit = partial(source.edit, with_payoff, row, column)
                        control(f"{own} against {other}", payoff, commit, kind="cell")


@solara.component_vue("assets/plane.vue", vuetify=False)
def _Plane(temptation: float, sucker: float, event_pick: Callable[[Any], None]) -> None:
    pass


@solara.component
def DilemmaPlane(source: Editable) -> Any:
    given = use_watched(source, lambda: source.settings[0])

    def pick(point: list[float]) -> None:
        source.edit(lambda _: dict(zip(("temptation", "sucker"), point, strict=True)))

    return _Plane(temptation=given.temptation, sucker=given.sucker, event_pick=pick)


@solara.component_vue("assets/upload.vue", vuetify=False)
def _Upload(label: str, help: str, most: int, event_upload: Callable[[Any], None]) -> None:
    pass


@solara.component
def Upload(source: Editable, kind: str) -> Any:
    def take(file: dict[str, Any]) -> None:
        source.upload(kind, str(file["name"]), int(file["size"]), base64.b64decode(file["content"]))

    label, about = _UPLOADS[kind]
    return _Upload(label=label, help=about, most=MAX_UPLOAD_BYTES, event_upload=take)


def _rules_of(given: Parameters) -> str:
    both = "The table shows the row's mean payoff over both roles."
    return {
        "ultimatum": f"One player offers {given.high:g} (H) or {given.low:g} (L) of a prize of 1. "
        f"If the other demands more, both get nothing. {both}",
        "dilemma": "C cooperates and D defects. The table shows the row's payoff.",
        "trust": "A sender keeps 1 (N), or trusts (T) and sends it, which triples it. "
        f"The trustee returns half (R) or keeps all (K). {both}",
    }.get(given.game, "The table shows the row's payoff against the column.")
