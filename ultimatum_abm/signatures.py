"""Shows every parameter in the models' signatures, from the fields of `Parameters`.

`help` and notebooks learn them from the decorators here. Editors and type checkers run no code, so
they read signatures.pyi, which `python -m ultimatum_abm.signatures` writes from the same fields.
"""

import inspect
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from .parameters import FIELDS, KEYWORDS, allowed

STUB = Path(__file__).with_suffix(".pyi")
# The arguments that are not parameters, each with its type, its default and its meaning.
_COMMON = {
    "rng": ("Any", "None", "The seed, also accepted as `seed`. By default a new one is drawn."),
    "player_class": ("type[Player]", "...", "Your own subclass of `Player`."),
    "investor_class": ("type[Investor]", "...", "Your own subclass of `Investor`."),
}
_ENGINE = {
    "engine": ("str | None", "None", '"compiled" or "agents". By default compiled, if it can be.')
}
_MORE = {"game": ' A dict is read by row: of a frame, give `to_dict("index")`, not `to_dict()`.'}
_OF_MESA = {"seed": ("Any", "None", ""), "scenario": ("Any", "None", "")}


def takes_parameters(init: Callable[..., None]) -> Callable[..., None]:
    """The same `__init__`, with the parameters in its signature and its docstring."""
    signature = inspect.signature(init)
    *named, rest = signature.parameters.values()
    init.__signature__ = signature.replace(parameters=[*named, *KEYWORDS, rest])  # type: ignore[attr-defined]
    arguments = (_ENGINE if "engine" in signature.parameters else {}) | _COMMON
    lines = [f"{name}: {meaning}" for name, (_, _, meaning) in arguments.items()]
    for name, field in FIELDS.items():
        lines.append(f"{name}: {field.description} Allowed: {allowed(name)}.{_MORE.get(name, '')}")
    lines.append(f"**{rest.name}: Any parameters that your own classes declare.")
    indents = {"initial_indent": " " * 4, "subsequent_indent": " " * 8}
    wrapped = (textwrap.fill(line, 88, **indents) for line in lines)  # type: ignore[arg-type]
    init.__doc__ = "\n".join(["Set up a run.\n\nArgs:", *wrapped])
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
