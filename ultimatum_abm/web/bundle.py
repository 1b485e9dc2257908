"""Our JavaScript modules as one script, since neither a widget nor a local file can import."""

import json
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async function|function\*?|class|const) (\w+))", re.MULTILINE)


@cache
def script(entry: str) -> str:
    """A module with all that it imports.

    Only `import { a, b } from "./x.js"` is understood, and `export` before a declaration.

    Args:
        entry: Its path within the package. It may have a default export, as widgets do.

    Returns:
        JavaScript in which each module keeps a scope of its own.
    """
    modules: dict[str, str] = {}

    def linked(path: Path) -> str:
        def take(found: re.Match[str]) -> str:
            imported = (path.parent / found[2]).resolve()
            name = json.dumps(imported.relative_to(PACKAGE).as_posix())
            if name not in modules:
                source = linked(imported)
                exports = ", ".join(_EXPORT.findall(source))
                body = f"{_EXPORT.sub('', source)}return {{ {exports} }};"
                modules[name] = f"modules[{name}] = (() => {{\n{body}\n}})();"
            return f"const {found[1]} = modules[{name}];"

        return _IMPORT.sub(take, path.read_text(encoding="utf-8"))

    main = linked(PACKAGE / entry)
    return "\n".join(['"use strict";', "const modules = {};", *modules.values(), main])


@cache
def styles(*names: str) -> str:
    """The style sheets with these paths within the package, one after another."""
    return "\n".join((PACKAGE / name).read_text(encoding="utf-8") for name in names)
