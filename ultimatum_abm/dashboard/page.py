"""The dashboard: a header and four tabs."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import solara

from ..agents import Player
from ..course.syllabus import STOCK_SYLLABUS, Syllabus
from ..engines import rules_for
from ..investor import Investor
from ..user_classes.edits import changed_since_loading, unknown_to_browsers
from ..user_classes.reading import NeedsAgents
from ..web.bundle import styles
from .state.links import TABS
from .state.visit import Visit
from .tabs.compare import Compare
from .tabs.explore import Explore
from .tabs.learn import Learn, Lessons
from .tabs.sweep import Sweep
from .widgets.browser import Browser
from .widgets.elements import Box, Problem, Words, use_watched
from .widgets.scripted import ASSETS

_STYLE = styles(
    "web/page.css",
    "web/stage/stage.css",
    *(f"{ASSETS}/{name}.css" for name in ("page", "controls", "stage_layout", "narrow")),
)


@solara.component
def Dashboard(
    player_class: type[Player] = Player,
    investor_class: type[Investor] = Investor,
    opening: Mapping[str, Any] | None = None,
) -> None:
    """The dashboard, as a Solara component with the tabs Explore, Compare, Sweep and Learn.

    Your own classes run in Explore, Compare and Sweep, and their parameters become controls.
    The lessons in Learn always use the built-in rules.

    Args:
        player_class: `Player`, or your subclass of it.
        investor_class: `Investor`, or your subclass of it.
        opening: The values that parameters have when the dashboard opens, by name. A URL that
            describes a scenario is used instead of them.

    Returns:
        A Solara element. To show it in a notebook, make it the last value of a cell. To serve it
        with `solara run`, create it inside your `Page` component, as `app.py` does.

    Example:
        >>> from ultimatum_abm.dashboard import Dashboard
        >>> dashboard = Dashboard(opening={"size": 40, "theta": 0.3})
        >>> dashboard  # doctest: +SKIP
    """
    Tabs(use_visit(investor_class=investor_class, player_class=player_class, opening=opening))


def use_visit(
    investor_class: type | None = None,
    player_class: type | None = None,
    opening: Mapping[str, Any] | None = None,
    syllabus: Syllabus = STOCK_SYLLABUS,
) -> Visit:
    query = solara.use_router().search or ""
    visit = solara.use_memo(
        lambda: Visit(query, rules_for(investor_class, player_class), opening, syllabus),
        [player_class, investor_class, opening, syllabus],
    )
    solara.use_effect(lambda: visit.sweep.cancel, [visit])  # on leaving
    return visit


@solara.component
def Tabs(visit: Visit, banner: Callable[[], Any] | None = None) -> None:
    tab = use_watched(visit, lambda: visit.tab)
    browser = solara.use_memo(lambda: Browser(visit), [visit])
    solara.use_effect(lambda: browser.close, [browser])
    # Made when Learn first opens, and kept, so that the browser keeps its lesson as it stands.
    learning = use_watched(visit, lambda: "bookmark" in vars(visit))
    lessons = solara.use_memo(lambda: Lessons(visit) if learning else None, [visit, learning])
    solara.use_effect(lambda: lessons and lessons.close, [lessons])
    with Box("ua-page"):
        solara.Title("The Ultimatum Game")
        solara.Style(_STYLE)
        solara.v.Html(tag="div", class_="d-none", children=[browser])
        with Box("ua-header"):
            Words("The Ultimatum Game", tag="h1")
            with Box("ua-tabs", "nav", **{"aria-label": "Tabs"}):
                for name in TABS:
                    current = {"aria-current": "page" if name == tab else "false"}
                    solara.Button(
                        name, on_click=partial(visit.open, name), text=True, attributes=current
                    )
            if banner:
                banner()
        Problem(visit)
        own = " and ".join(cls.__name__ for cls in visit.rules.classes.values())
        if own and tab == "Learn":
            Words(f"The lessons use the built-in rules, not your {own}.", "ua-warning")
        if remark := _remark_on_edits(visit, tab):
            Words(remark, "ua-warning")
        if tab == "Explore":
            Explore(visit.explore, browser)
        elif tab == "Compare":
            Compare(visit.compare)
        elif tab == "Sweep":
            Sweep(visit.sweep, browser, visit.replay)
        elif lessons:
            Learn(lessons)


def _remark_on_edits(visit: Visit, tab: str) -> str:
    sentences = []
    if tab == "Learn" and (edited := unknown_to_browsers()):
        sentences.append(f"{edited}, but the lessons use the built-in rules.")
    elif edited := visit.rules.edited:
        sentences.append(NeedsAgents(None, edited).remark)
    if files := changed_since_loading():
        sentences.append(f"Restart the server to use your latest edit of {files[0]}.")
    return " ".join(sentences)
