"""Loading the class that a flag names. Nothing else in the product runs a user's file."""

import sys
import traceback
from pathlib import Path
from types import ModuleType

from ..text.errors import InputError, quoted, suggestion
from ..text.parsing import typed_path
from .sending import LOADED, is_users


def class_in_file(named: str, flag: str, stock: type) -> type:
    file, _, name = named.rpartition(":") if not named.lower().endswith(".py") else (named, "", "")
    path = typed_path(file)
    if path.suffix.lower() != ".py":
        raise InputError(f"{flag} takes FILE.py:CLASS, not {quoted(named)}.")
    if not path.is_file():
        raise InputError(f"{flag}: there is no file {path.absolute()}.")
    found = {
        key: value
        for key, value in vars(_loaded(path.resolve())).items()
        if isinstance(value, type) and issubclass(value, stock) and is_users(value)
    }
    if name in found or (not name and len(found) == 1):
        return found[name or next(iter(found))]
    has = f"It has {', '.join(found)}." if found else "It has none."
    wanted = f"subclass of {stock.__name__}" + (f" called {quoted(name)}" if name else "")
    raise InputError(f"{flag}: name one {wanted} in {path}. {has}{suggestion(name, found)}")


def _loaded(path: Path) -> ModuleType:
    module = ModuleType(LOADED + path.stem.replace(".", "_"))
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # for its helpers, as when it is run as a script
    try:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        line = frames[-1].lineno if frames else getattr(error, "lineno", "?")
        cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
        raise InputError(f"{path.name}, line {line}: {cause}") from error
    return module
