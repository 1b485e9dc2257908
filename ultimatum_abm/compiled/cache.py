"""Compiled code on disk, loaded only if it was built from these sources for this processor.

Numba's own cache says that in an index, apart from the code. A full disk or a second process can
make the two disagree. Here one checksum, in the code's own file, covers the code and its origin.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import serialize
from numba.core.caching import FunctionCache

from ..text.saving import replacing
from . import sources


class KernelCache(FunctionCache):
    """Numba still chooses the folder, and turns code into bytes and back."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        self._cache_file = _Files(Path(self.cache_path), name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # absent or unreadable: compile again
            if not sources.edited_since_import():
                # Numba's own would first load all that it needs to compile, which takes 0.2 s.
                return self._load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full or read-only disk only costs the next start its time
            if not sources.edited_since_import():
                super().save_overload(signature, code)


class _Files:
    """One for each processor and Python, so a shared folder serves all. An edit overwrites it."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name = folder, name

    def load(self, key: Any) -> Any:
        checksum, _, code = self._path(key).read_bytes().partition(b"\n")
        return pickle.loads(code) if checksum == _checksum(key, code) else None

    def save(self, key: Any, compiled: Any) -> None:
        code = serialize.dumps(compiled)
        with replacing(self._path(key)) as scratch:
            scratch.write_bytes(_checksum(key, code) + b"\n" + code)

    def flush(self) -> None:
        for path in self.folder.glob(f"{self.name}.*.nbc"):
            path.unlink(missing_ok=True)

    def _path(self, key: Any) -> Path:
        types, processor, _ = key
        target = repr((types, processor, sys.implementation.cache_tag))
        return self.folder / f"{self.name}.{hashlib.sha256(target.encode()).hexdigest()[:8]}.nbc"


def _checksum(key: Any, code: bytes) -> bytes:
    """Numba's key holds the arguments' types, the processor's features and the bytecode."""
    tools = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__
    origin = repr((key, tools, sources.AT_IMPORT))
    return hashlib.sha256(origin.encode() + code).hexdigest().encode()
