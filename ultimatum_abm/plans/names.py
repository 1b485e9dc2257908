"""What a plan's keys and columns may be called."""

from collections.abc import Sequence

from ..parameters import NAMES, SYMBOLS, unknown_name
from ..text.errors import InputError
from ..text.parsing import plain_name
from ..user_classes.records import Rules

SETTINGS = ("replicates", "seed")
REMARK = "#"  # stands for any of the names below
_REMARKS = (
    *("note", "notes", "comment", "comments", "remark", "remarks"),
    *("name", "label", "description"),
)
CLASS_KEYS = ("investor", "player", "investor_class", "player_class")


class Names:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.own = tuple(field.name for field in rules.fields)
        self.parameters = (*NAMES, *self.own)
        self._known = dict.fromkeys(_REMARKS, REMARK) | SYMBOLS
        self._known |= {plain_name(name): name for name in (*SETTINGS, *self.parameters)}

    def meant_by(self, key: object) -> str | None:
        if key in self.own:
            return str(key)
        return self._known.get(plain_name(str(key)[:100]).replace(".", "_"))  # R's mutation.rate

    def checked(self, keys: Sequence[object]) -> list[str]:
        names = [self.meant_by(key) or "" for key in keys]
        for key, name in zip(keys, names, strict=True):
            if not name:
                raise self._unknown(str(key))
            if name != REMARK and names.count(name) > 1:
                raise InputError(f"{name} is given twice.")
        return names

    def _unknown(self, key: str) -> InputError:
        if plain_name(key) in CLASS_KEYS:
            role = plain_name(key).removesuffix("_class")
            return InputError(
                f"A plan cannot load code. Give the class with --{role} FILE.py:CLASS, or from "
                f"Python with {role}_class=."
            )
        if key == "?":
            return InputError(
                "A name was saved as '?', because the file's encoding has no θ or μ. Write theta "
                "and mu, or save the file as CSV UTF-8."
            )
        advice = "" if self.own else " A parameter of your own class needs --investor or --player."
        return unknown_name(key, (*self.own, *SETTINGS), advice)
