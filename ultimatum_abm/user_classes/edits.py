"""Whether agents.py, investor.py and model.py still have the rules that the kernels have.

The compiled engine never runs those files, so it is right only while they are as tested.
"""

import sys
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from types import FunctionType
from typing import Any

from .syntax import code_digest

# CONTRIBUTING.md says how to renew these after you change the rules on purpose.
TESTED = {
    "agents.py": "5e4eb1b10fdab896",
    "investor.py": "59c2560ff6fc7e28",
    "model.py": "ec05cfe229dd2ccd",
}
# The kernels follow an edit to this file, but web/engine/ has its own copy of the rules in it.
COPIED_FOR_BROWSERS = {"game.py": "afbc1b1182dbbb55"}
_CODE = attrgetter("__code__")
FOLDER = Path(__file__).parents[1]
_MODULES = {f"{__name__.partition('.')[0]}.{Path(file).stem}": file for file in TESTED}

# What was changed (a file, or a name such as Investor.pay), and for a file its code's digest.
Edits = tuple[tuple[str, str], ...]

_loaded: dict[str, bytes] = {}  # each file, as Python read it
_watched: dict[str, "_Namespace"] = {}


class _Namespace:
    """A class or a module of the three files, and what it held when it was made."""

    def __init__(self, holder: Any) -> None:
        self.holder, self.now = holder, vars(holder)
        self.then = {name: value for name, value in self.now.items() if _is_rule(name, value)}
        self.functions = [value for value in self.then.values() if isinstance(value, FunctionType)]
        self.codes = list(map(_CODE, self.functions))
        self.harmless: dict[str, Any] = {}  # what it held when nothing was last found replaced

    def replaced(self) -> list[str]:
        """The names that hold something else now, or that hide those of a base."""
        codes = list(map(_CODE, self.functions))
        try:  # this is asked in every generation, and comparing whole dicts is quickest
            if self.now == self.harmless and codes == self.codes:
                return []
        except ValueError:  # an array of the user's is neither equal nor unequal
            pass
        names = [name for name, value in self.then.items() if self.now.get(name) is not value]
        pairs = zip(self.functions, self.codes, strict=True)
        names += [function.__name__ for function, code in pairs if function.__code__ != code]
        if isinstance(self.holder, type):
            added = (n for n in self.now.keys() - self.then.keys() if _is_rule(n, self.now[n]))
            names += [n for n in added if any(hasattr(base, n) for base in self.holder.__bases__)]
        if not names:
            self.harmless = dict(self.now)
        return names


def watch(cls: type) -> None:
    """Note a class as it is written, if it is in one of the three files."""
    if file := _MODULES.get(cls.__module__):
        _loaded[file] = (FOLDER / file).read_bytes()
        _watched[cls.__name__] = _Namespace(cls)
        _watched[Path(file).stem] = _Namespace(sys.modules[cls.__module__])


def current_edits() -> Edits:
    """How the rules that this process plays by differ from the tested ones."""
    digests = {file: _digest(_as_loaded(file)) for file in TESTED}
    files = [(file, digest) for file, digest in digests.items() if digest != TESTED[file]]
    return (*files, *((name, "") for name in replaced_names()))


def unknown_to_browsers() -> str:
    """In words, the edits that the lesson player does not follow; empty if there are none."""
    digests = {file: _digest(_as_loaded(file)) for file in COPIED_FOR_BROWSERS}
    files = [(file, each) for file, each in digests.items() if each != COPIED_FOR_BROWSERS[file]]
    return in_words((*current_edits(), *files))


def replaced_names() -> list[str]:
    """Those, such as Investor.pay, that were given another value while Python was running."""
    names = set()
    for holder, namespace in list(_watched.items()):
        for name in namespace.replaced():
            names.add(f"{holder}.{name}")
    return sorted(names)


def changed_since_loading() -> list[str]:
    """The files whose rules on the disk are not those that this process plays by."""
    changed = []
    for file in TESTED:
        with open(f"{FOLDER}/{file}", "rb", buffering=0) as opened:  # noqa: PTH123 (this is faster)
            source = opened.read()
        if source != _as_loaded(file) and _digest(source) != _digest(_as_loaded(file)):
            changed.append(file)
    return changed


def only_in_this_process() -> str:
    """Why another process would play by other rules than this one; empty if it would not."""
    if names := replaced_names():
        return f"{names[0]} has been replaced in this process only"
    return next((f"{file} has changed since it was loaded" for file in changed_since_loading()), "")


def in_words(edits: Edits) -> str:
    """Such as "investor.py has been edited"; empty if there are no edits."""
    clauses = []
    for verb, of_files in (("edited", True), ("replaced", False)):
        if names := [name for name, digest in edits if bool(digest) == of_files]:
            clauses.append(f"{' and '.join(names)} {'have' if names[1:] else 'has'} been {verb}")
    return " and ".join(clauses)


def _as_loaded(file: str) -> bytes:
    if file not in _loaded:
        _loaded[file] = (FOLDER / file).read_bytes()
    return _loaded[file]


@lru_cache(maxsize=16)
def _digest(source: bytes) -> str:
    return code_digest(source) or "not Python"


def _is_rule(name: str, value: Any) -> bool:
    """Python keeps notes of its own under names like __doc__."""
    return not name.startswith("__") or isinstance(value, FunctionType)
