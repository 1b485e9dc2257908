"""The reference of parameters and flags, which cog writes into the Markdown pages."""

import re
from argparse import SUPPRESS, Action

from ultimatum_abm.cli import make_parser
from ultimatum_abm.parameters import DEFAULTS, HELP, NAMES, RELEASED_NAMES, allowed
from ultimatum_abm.text.parsing import written


def parameters(of_the_paper: bool) -> str:
    """A list item for each parameter of the paper's model, or else for each of the others."""
    return "".join(
        f"- **`{name}`** (default `{written(getattr(DEFAULTS, name))}`). {HELP[name]} "
        f"It takes {allowed(name)}.\n"
        for name in NAMES
        if (name in RELEASED_NAMES) == of_the_paper
    )


def commands() -> str:
    """A section for each command, with the text of its `--help`."""
    parts = []
    (subcommands,) = (action for action in make_parser()._actions if action.choices)
    for name, parser in dict(subcommands.choices or {}).items():
        examples = [line.strip() for line in parser.epilog.splitlines()[1:]]
        has_parameters = "--size" in parser.format_usage()
        left_out = ("help", *NAMES) if has_parameters else ("help",)
        rows = [
            f"| `{_spelling(action)}` | {_with_code(action.help % {})} |"
            for action in parser._actions
            if action.dest not in left_out and action.help != SUPPRESS
        ]
        parts += [
            f"## {name}",
            _with_code(" ".join(parser.description.split())),
            "\n".join(["```bash", *examples, "```"]),
            "\n".join(["| Argument | Meaning |", "| --- | --- |", *rows]),
        ]
        if has_parameters:
            parts.append("Each [parameter](parameters.md) is also a flag of this command.")
    return "\n\n".join(parts) + "\n"


def _spelling(action: Action) -> str:
    value = "" if action.nargs == 0 else action.metavar or "NAME"
    return f"{' '.join(action.option_strings)} {value}{' ...' * (action.nargs == '+')}".strip()


def _with_code(text: str) -> str:
    """The same text, with each flag marked as code."""
    return re.sub(
        r"(`[^`]*`)|(?<![\w-])--[a-z][a-z-]*", lambda found: found[1] or f"`{found[0]}`", text
    )
