"""The page: four tabs, and all that one visitor's browser tab holds."""

from collections.abc import Callable
from functools import cached_property, partial

import solara

from ..agents import Player
from ..errors import InputError
from ..investor import Investor
from ..parameters import Parameters
from .compare import Compare
from .explore import Explore
from .learn import Course, Learn
from .links import DEFAULT_SEED, read_query
from .live_sweep import LiveSweep
from .parts import Box, Words
from .playback import Playback
from .presets import OPENING, PRESETS
from .sweep import Sweep
from .widgets import Browser, asset

TABS = ("Explore", "Compare", "Sweep", "Learn")
_STYLE = asset("page.css")
_RIVALS = ({"scheme": "neighbourhood"}, {"scheme": "population", "threshold": 0.3, "theta": 0.3})


class Visit:
    def __init__(self, query: str, classes: dict[str, type]) -> None:
        self.classes = classes
        self.browser = Browser()
        self.sweep = LiveSweep()
        linked, problem = None, ""
        try:
            linked = read_query(query)
        except InputError as error:
            problem = f"This link cannot be used, so the usual scenario is shown. {error}"
        parameters, seed = linked or (PRESETS[OPENING], DEFAULT_SEED)
        self.explore = Playback([parameters], seed, classes)
        self.explore.problem = problem

    @cached_property
    def compare(self) -> Playback:
        return Playback([Parameters.read(rival) for rival in _RIVALS], DEFAULT_SEED, self.classes)

    @cached_property
    def course(self) -> Course:
        return Course()


@solara.component
def Dashboard(
    player_class: type[Player] = Player, investor_class: type[Investor] = Investor
) -> None:
    """The whole page. Your own classes run in Explore and Compare, on the agent engine."""
    given = {"player_class": player_class, "investor_class": investor_class}
    classes = {keyword: own for keyword, own in given.items() if own not in (Player, Investor)}
    query = solara.use_router().search or ""
    visit = solara.use_memo(lambda: Visit(query, classes), [player_class, investor_class])
    tab, set_tab = solara.use_state(TABS[0])

    def stop_work_on_leaving() -> Callable[[], None]:
        return visit.sweep.cancel

    def replay(parameters: Parameters, seed: int) -> None:
        visit.explore.load([parameters], seed, "")
        set_tab("Explore")
        visit.explore.play()

    solara.use_effect(stop_work_on_leaving, [visit])
    with Box("ua-page"):
        solara.Title("The Ultimatum Game")
        solara.Style(_STYLE)
        solara.v.Html(tag="div", class_="d-none", children=[visit.browser])
        with Box("ua-header", "header"):
            Words("The Ultimatum Game", tag="h1")
            for name in TABS:
                current = ["ua-current"] if name == tab else []
                solara.Button(name, on_click=partial(set_tab, name), text=True, classes=current)
            Words("Each square is a player who splits a prize with its four neighbours.")
        if tab == "Explore":
            Explore(visit.explore, visit.browser)
        elif tab == "Compare":
            Compare(visit.compare)
        elif tab == "Sweep":
            Sweep(visit.sweep, visit.browser, replay)
        else:
            Learn(visit.course)
