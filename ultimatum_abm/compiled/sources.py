"""Which sources the kernels are built from. Numba itself would watch an entry point's file only."""

import hashlib
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_SHARED = ("game.py", "simulation/randomness.py", "simulation/seen.py")


def digest() -> str:
    """Of the files as they are now."""
    paths = *sorted(PACKAGE.glob("compiled/**/[!.]*.py")), *(PACKAGE / name for name in _SHARED)
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()


AT_IMPORT = digest()


def edited_since_import() -> bool:
    """If so, this process may hold some modules from before the edit and some from after."""
    return digest() != AT_IMPORT
