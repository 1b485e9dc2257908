"""Users' own Investor and Player classes as data: names, source and parameters."""

import hashlib
import math
import sys
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from ..inputs.values import is_none, yes_or_no
from ..text.errors import InputError, quoted, suggestion
from ..text.parsing import plain, read_decimal, written
from .edits import Edits, in_words
from .sending import by_value

KINDS: dict[str, type] = {"int": int, "float": float, "bool": bool, "str": str}


@dataclass(frozen=True)
class OwnField:
    """An annotated attribute with a default."""

    name: str
    default: Any
    kind: type
    role: str  # investor or player
    choices: tuple[Any, ...] = ()
    least: float | None = None
    most: float | None = None
    optional: bool = False

    def read(self, value: object) -> Any:
        if (self.optional and is_none(value)) or (value is None and self.default is None):
            return None
        if type(value) is type(self.default) and value == self.default:
            return self.default
        if (found := self._read(value)) is None:
            hint = suggestion(value, map(str, self.choices))
            raise InputError(f"{self.name} must be {self.allowed}, not {quoted(value)}.{hint}")
        return found

    @property
    def allowed(self) -> str:
        words = {int: "a whole number", float: "a number", bool: "yes or no", str: "text"}
        text = " or ".join(map(written, self.choices)) or words[self.kind]
        text += "" if self.least is None else f" from {self.least:,g}"
        text += "" if self.most is None else f" up to {self.most:,g}"
        return f"none, or {text}" if self.optional else text

    def _read(self, value: object) -> Any:
        if self.kind is bool:
            return {"yes": True, "no": False}.get(yes_or_no(value))
        if self.choices:
            spelt = {written(choice).casefold(): choice for choice in reversed(self.choices)}
            number = None if self.kind is str else read_decimal(value)
            typed = plain(written(value if number is None else float(number))).casefold()
            return value if isinstance(value, str) and value in self.choices else spelt.get(typed)
        if self.kind is str:
            return value if isinstance(value, str) and len(value) <= 1000 else None
        number = read_decimal(value)
        if number is None or (self.kind is int and number != int(number)):
            return None
        found = self.kind(number)
        least = -math.inf if self.least is None else self.least
        most = math.inf if self.most is None else self.most
        return found if least <= found <= most and abs(number) < 1e300 else None


@dataclass(frozen=True)
class OwnClass:
    name: str
    source: str  # with the helpers and constants that it uses
    cls: Any = field(default=None, compare=False, repr=False)  # absent when read from a folder

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(f"{self.name}\n{self.source}".encode()).hexdigest()

    @property
    def file(self) -> str:
        """The name of the one that it was written in, as far as is known."""
        home = sys.modules.get(getattr(self.cls, "__module__", ""))
        return Path(getattr(home, "__file__", None) or "FILE.py").name

    @cached_property
    def _packed(self) -> "_Packed":
        try:
            return _Packed(by_value(self.cls))
        except Exception as error:
            raise InputError(
                f"{self.name} cannot be sent to another process ({error}). Use one worker."
            ) from error

    def __reduce__(self) -> tuple[Any, ...]:
        return OwnClass, (self.name, self.source, self.cls and self._packed)

    def __deepcopy__(self, memo: object) -> Self:
        return self


@dataclass(frozen=True)
class _Packed:
    """Unpickles as the class itself."""

    recipe: tuple[Any, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return self.recipe


@dataclass(frozen=True)
class Rules:
    """How a run's rules differ from the built-in ones."""

    investor: OwnClass | None = None
    player: OwnClass | None = None
    fields: tuple[OwnField, ...] = ()
    pays: bool = False  # whatever `scheme` is
    defaults: tuple[tuple[str, Any], ...] = ()  # for our parameters, such as a class's `theta = 1`
    edits: Edits = ()  # to the three model files, or to their classes

    @property
    def edited(self) -> str:
        """The edits in words; empty if there are none."""
        return in_words(self.edits)

    @property
    def classes(self) -> dict[str, type]:
        """As a model takes them."""
        own = {"investor_class": self.investor, "player_class": self.player}
        for found in own.values():
            if found and found.cls is None:
                raise InputError(
                    f"This needs your class {found.name}. Give it with --investor or --player, or "
                    "from Python with investor_class= or player_class=."
                )
        return {keyword: found.cls for keyword, found in own.items() if found}

    def to_json(self) -> dict[str, Any]:
        own = {"investor": self.investor, "player": self.player}
        return {
            **{role: c and {"name": c.name, "source": c.source} for role, c in own.items()},
            "fields": [asdict(item) | {"kind": item.kind.__name__} for item in self.fields],
            "pays": self.pays,
            "defaults": dict(self.defaults),
            **({"edits": dict(self.edits)} if self.edits else {}),
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        """Data only: no code is loaded."""
        investor, player = (
            OwnClass(str(data[role]["name"]), str(data[role]["source"])) if data[role] else None
            for role in ("investor", "player")
        )
        fields = tuple(
            OwnField(**item | {"kind": KINDS[item["kind"]], "choices": tuple(item["choices"])})
            for item in data["fields"]
        )
        edits = tuple((name, str(digest)) for name, digest in data.get("edits", {}).items())
        defaults = tuple(data["defaults"].items())
        return cls(investor, player, fields, bool(data["pays"]), defaults, edits)


STOCK = Rules()
