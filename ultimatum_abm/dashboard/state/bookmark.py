"""Where a visitor is in Learn. All else about the lessons stays in the browser."""

from ...course.lesson import Lecture
from .observable import Observable


class Bookmark(Observable):
    def __init__(self, lecture: Lecture) -> None:
        super().__init__()
        self.lecture, self.step = lecture, 0
        self.links = 0  # the moves that a URL asked for, which the browser must follow

    def move(self, lecture: Lecture, step: int, by_link: bool = False) -> None:
        """Note a `step` of a `lecture`, counted from 0."""
        self.lecture, self.step, self.links = lecture, step, self.links + by_link
        self.announce()
