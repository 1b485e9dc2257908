"""State that components watch."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...text.errors import InputError
from ...web.labels import in_peoples_words


class Observable:
    def __init__(self) -> None:
        self.listeners: list[Callable[[], None]] = []
        self.problem = ""  # why the last action failed
        self.remark = ""  # what the user should know about it, if it worked

    def announce(self) -> None:
        for listener in list(self.listeners):
            listener()

    @contextmanager
    def acting(self) -> Iterator[None]:
        """Carry out a user's action; a mistake becomes a message."""
        self.problem = self.remark = ""
        try:
            yield
        except InputError as error:
            self.problem = in_peoples_words(str(error))
        except Exception as error:  # most likely in a student's own class
            logging.getLogger(__name__).exception("The model failed")
            self.problem = (
                f"{type(error).__name__}: {error} (see the server's terminal for details)"
            )
        self.announce()
