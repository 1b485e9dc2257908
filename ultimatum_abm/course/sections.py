"""One table of a course file, whose values are taken by key and checked as they are taken."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from ..parameters import NAMES
from ..plans.names import CLASS_KEYS
from ..text.errors import InputError, located, quoted, suggestion
from ..text.parsing import plain, plain_name, written

T = TypeVar("T")
U = TypeVar("U")
MOST_IN_A_LINE, MOST_IN_A_TEXT, MOST_IN_A_KEY = 300, 5000, 60  # characters
_UNSPACED = re.compile("(?<=[\u3000-\u9fff\uff00-\uffef])\n")  # Chinese and Japanese


class Section:
    def __init__(self, table: object, keys: Collection[str]) -> None:
        """Refuses a `table` that has other `keys` than these, in whichever letter case."""
        if not isinstance(table, Mapping):
            raise InputError(f"this must be a table of keys and values, not {quoted(table)}.")
        self.values: dict[str, Any] = {}
        for typed, value in table.items():
            if (key := plain_name(typed[:100])) not in keys:
                raise InputError(_unknown(typed, keys))
            if key in self.values:
                raise InputError(f"{key} is given twice.")
            self.values[key] = value

    def take(self, key: str, read: Callable[[Any], T], usual: U) -> T | U:
        """What `read` makes of the value of a `key`; or `usual`, if the key is absent."""
        with located(key):
            return read(self.values[key]) if key in self.values else usual

    def needed(self, key: str, read: Callable[[Any], T]) -> T:
        """The same for a key that must be there, and not be empty."""
        if not (value := self.take(key, read, None)):
            raise InputError(f"{key} is missing or empty.")
        return value


def text(value: object, most: int = MOST_IN_A_TEXT) -> str:
    """Wrapped lines are joined, but a blank line or a bullet begins a paragraph."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"it must be text in quotes, not {quoted(value)}.")
    if len(whole := written(value)) > most:
        raise InputError(f"it has {len(whole):,} characters, and the limit is {most:,}.")
    lines = [line.strip(" \t") for line in whole.split("\n")]
    if any(unicodedata.category(letter) == "Cc" for line in lines for letter in line):
        raise InputError(
            "it has a tab or another control character, perhaps from \\theta or \\frac. Write each "
            "backslash twice. LaTeX formulas are not supported, so use symbols such as θ."
        )
    paragraphs = re.split(r"\n\n+|\n(?=[-*•] )", "\n".join(lines).strip())
    return "\n\n".join(_UNSPACED.sub("", each).replace("\n", " ") for each in paragraphs)


def line(value: object) -> str:
    """A short text of one paragraph."""
    return text(value, MOST_IN_A_LINE).replace("\n\n", " ")


def key(value: object) -> str:
    """A name for URLs, files and stored votes."""
    if not re.fullmatch(rf"[\w-]{{1,{MOST_IN_A_KEY}}}", name := plain(line(value)).lower()):
        raise InputError(
            f"it must be 1 to {MOST_IN_A_KEY} letters, digits or dashes, not {quoted(value)}."
        )
    return name


def key_from(title: str) -> str:
    """Such as `a-contest`. It is empty if the title has no letter or digit."""
    return "-".join(re.findall(r"\w+", plain(title).lower()))[:MOST_IN_A_KEY]


def each(read: Callable[[Any], T], most: int) -> Callable[[Any], tuple[T, ...]]:
    """A reader of lists of at `most` so many values. A single value counts as a list of one."""

    def read_all(value: object) -> tuple[T, ...]:
        listed = value if isinstance(value, list) else [value]
        if len(listed) > most:
            raise InputError(f"there are {len(listed):,}, and the limit is {most:,}.")
        return tuple(map(read, listed))

    return read_all


def one_of(known: Collection[str]) -> Callable[[Any], str]:
    """A reader of one of the `known` words, in whichever letter case."""

    def read(value: object) -> str:
        typed = line(value)
        found = [word for word in known if word == typed]
        found = found or [word for word in known if plain_name(word) == plain_name(typed)]
        if len(found) != 1:
            listed = ", ".join(map(quoted, known))
            raise InputError(f"{quoted(typed)} is not one of {listed}.{suggestion(typed, known)}")
        return found[0]

    return read


def refuse_code(typed: str) -> None:
    """Refuse a key that names a user's class, and say why."""
    if plain_name(typed[:100]) in CLASS_KEYS:
        raise InputError(f"{typed}: a course cannot load code. Its runs use the built-in rules.")


def _unknown(typed: str, keys: Collection[str]) -> str:
    refuse_code(typed)
    if plain_name(typed[:100]) in (*NAMES, "seed"):
        return f"{typed} is a parameter, so it belongs under [[lesson.run]] or [challenge.run]."
    hint = suggestion(typed, keys) or f" The keys here are {', '.join(keys)}."
    return f"{quoted(typed)} is not a key.{hint}"
