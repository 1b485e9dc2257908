"""Shows every parameter in the models' signatures, from the fields of `Parameters`.

`help` and notebooks learn them from the decorators here. Editors and type checkers run no code, so
they read signatures.pyi, which `python -m ultimatum_abm.signatures` writes from the same fields.
"""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from .parameters import FIELDS, KEYWORDS, MEANINGS, args_section

STUB = Path(__file__).with_suffix(".pyi")
# The arguments that are not parameters, each with its type, its default and its meaning.
_COMMON = {
    "rng": (
        "Any",
        "None",
        "The seed, a whole number from 0 to 2⁶⁴ − 1. You can also give it as `seed`. By default a "
        "random seed is chosen.",
    ),
    "player_class": ("type[Player]", "...", "Your own subclass of `Player`."),
    "investor_class": ("type[Investor]", "...", "Your own subclass of `Investor`."),
}
_ENGINE = {
    "engine": (
        "str | None",
        "None",
        '"compiled" or "agents". The default is "compiled", unless your own rules need agents.',
    )
}
_DICT_OF_PAYOFFS = ' A dict is read by row, so convert a data frame with `to_dict("index")`.'
_OF_MESA = {"seed": ("Any", "None", ""), "scenario": ("Any", "None", "")}


def takes_parameters(init: Callable[..., None]) -> Callable[..., None]:
    """The same `__init__`, with the parameters in its signature and its docstring."""
    signature = inspect.signature(init)
    *named, rest = signature.parameters.values()
    init.__signature__ = signature.replace(parameters=[*named, *KEYWORDS, rest])  # type: ignore[attr-defined]
    arguments = (_ENGINE if "engine" in signature.parameters else {}) | _COMMON
    meanings = {name: meaning for name, (_, _, meaning) in arguments.items()} | MEANINGS
    meanings["game"] += _DICT_OF_PAYOFFS
    meanings[f"**{rest.name}"] = "Any parameters that your own classes declare."
    init.__doc__ = f"Set up a run.\n\n{args_section(meanings)}"
    return init


takes_parameters_and_engine = takes_parameters

_HEAD = '''"""Written by `python -m ultimatum_abm.signatures`, from the fields of `Parameters`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, TypeVar, overload

from .agents import Player
from .investor import Investor

STUB: Path
_Init = TypeVar("_Init")

def stub() -> str: ...
def _like(init: _Init) -> Callable[[Any], _Init]: ...
'''


def stub() -> str:
    """The text of signatures.pyi. Only with a class of one's own may there be other keywords."""
    text = _HEAD
    for suffix, more in (("", {}), ("_and_engine", _ENGINE)):
        for own in (None, "investor_class", "player_class"):
            arguments = [
                f"{name}: {kind}" + f" = {default}" * (name != own)
                for name, (kind, default, _) in (more | _COMMON | _OF_MESA).items()
            ]
            arguments += [f"{name}: {_type(f)} = {_text(f.default)}" for name, f in FIELDS.items()]
            listed = ["self: Any", "*", *arguments, *["**own: Any"] * bool(own)]
            lines = "".join(f"    {argument},\n" for argument in listed)
            text += f"@overload\ndef _init{suffix}(\n{lines}) -> None: ...\n"
    return text + (
        "\ntakes_parameters = _like(_init)\ntakes_parameters_and_engine = _like(_init_and_engine)\n"
    )


def _type(field: Any) -> str:
    """Text also stands for what can be read as text, such as an array or a list of strategies."""
    if get_origin(kind := field.annotation) is Literal:
        choices = get_args(kind)
        return f"Literal[{', '.join(map(_text, choices))}]" + " | bool" * ("yes" in choices)
    return "Any" if kind in (str, Any) else inspect.formatannotation(kind)


def _text(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else str(value)


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8", newline="\n")
