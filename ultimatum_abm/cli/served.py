"""The dashboard that `ultimatum app` serves."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any
from urllib.parse import urlencode

import solara

from ..classroom.banner import Banner
from ..classroom.room import CONCLUDED, Room
from ..course.syllabus import STOCK_SYLLABUS, Syllabus
from ..dashboard.page import Tabs, use_visit
from ..dashboard.state.visit import Visit
from ..dashboard.widgets.elements import use_watched


@dataclass
class Setup:
    """What the command's flags gave."""

    classes: dict[str, Any] = field(default_factory=dict)
    opening: dict[str, str] = field(default_factory=dict)
    syllabus: Syllabus = STOCK_SYLLABUS
    room: Room | None = None


SETUP = Setup()


@solara.component
def Page() -> None:
    visit = use_visit(**SETUP.classes, opening=SETUP.opening, syllabus=SETUP.syllabus)
    room, banner = SETUP.room, None
    if room and room.phones:
        banner = partial(RoomBanner, room, visit)
    elif room and not room.store.key:  # only this computer reaches the dashboard
        banner = partial(PresentLink, visit)
    Tabs(visit, banner)


@solara.component
def PresentLink(visit: Visit) -> None:
    """From a step in Learn to the same step on the teacher's screen."""
    step = use_watched(
        visit,
        lambda: visit.tab == "Learn" and visit.bookmark.lecture.steps[visit.bookmark.step].key,
    )
    link = {"href": f"room/teacher?{urlencode({'question': step})}", "target": "ultimatum-room"}
    if step:
        solara.v.Html(tag="a", class_="ua-present", attributes=link, children=["Present"])
    else:
        solara.v.Html(tag="span")


@solara.component
def RoomBanner(room: Room, visit: Visit) -> None:
    visit.contested = lambda key: room.progress(key).stage != CONCLUDED
    banner = solara.use_memo(lambda: Banner(room, visit), [visit])
    solara.use_effect(lambda: banner.close, [banner])
    solara.v.Html(tag="div", class_="ua-room-place", children=[banner])
