"""The Learn tab. The lessons play in the browser: the server only keeps the URL up to date."""

from typing import Any

import solara
import traitlets

from ...course.content import content_of
from ...web.bundle import script, styles
from ..state.visit import Visit
from ..widgets.scripted import ASSETS, VegaWidget


class Lessons(VegaWidget):
    _esm = script(f"{ASSETS}/learn.js")
    _css = styles("web/lessons/lessons.css")
    content = traitlets.Dict().tag(sync=True)
    # The lecture and step that a URL has asked for, and how many URLs have asked so far.
    place: Any = traitlets.List().tag(sync=True)

    def __init__(self, visit: Visit) -> None:
        super().__init__(content=content_of(visit.syllabus))
        self._visit = visit
        self._follow()
        visit.bookmark.listeners.append(self._follow)

    def _follow(self) -> None:
        mark = self._visit.bookmark
        if self.place[2:] != [mark.links]:
            self.place = [mark.lecture.key, mark.step, mark.links]

    def receive(self, message: dict[str, Any]) -> None:
        visit = self._visit
        if "contested" in message:
            self.send({"contested": visit.contested(str(message["contested"]))})
        else:
            name, step = message["went"]
            visit.bookmark.move(visit.syllabus.lecture_named(name), step)


@solara.component
def Learn(lessons: Lessons) -> None:
    solara.v.Html(tag="div", class_="ua-learn-place", children=[lessons])
