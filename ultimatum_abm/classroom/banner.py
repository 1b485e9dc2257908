"""The room's strip on the dashboard: the way back for students, and Send for the teacher."""

from typing import Any

from ..dashboard.state.links import read_query
from ..dashboard.state.visit import Visit
from ..dashboard.widgets.scripted import Scripted
from ..web.bundle import script, styles
from .room import Room


class Banner(Scripted):
    """It has no rights of its own: the browser sends through the room's routes, with the key."""

    _esm = script("classroom/assets/banner.js")
    _css = styles("classroom/assets/banner.css")

    def __init__(self, room: Room, visit: Visit) -> None:
        super().__init__()

        def receive(_: object, message: dict[str, Any], buffers: object) -> None:
            if message.get("ask") == "query":  # the address bar can lag behind an edit
                self.send({"query": visit.query})
            elif sent := room.store.facts.get("sent"):
                link = read_query(sent["query"], room.rules, syllabus=room.syllabus)
                visit.follow(link)  # Back undoes it

        self.on_msg(receive)
