"""The argument parser, and flags derived from the parameter description."""

import re
import textwrap
from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from ..parameters import DEFAULTS, ENGINES, HELP, NAMES, RELEASED_NAMES, YIELDING, allowed
from ..text.errors import InputError, quoted, suggestion
from ..text.parsing import typed_path, written
from ..user_classes.edits import current_edits

_WORDS = {"target": "+", "goal": "+", "start": "+", "self_play": "?"}  # `--target HH LH`, unquoted
_OWN = "own:"  # in the parsed options, the prefix of a parameter of the user's class


class Parser(ArgumentParser):
    """Reports a mistake as one plain message, with the nearest spelling."""

    takes_parameters = False

    def __init__(self, description: str, examples: Sequence[str], **settings: Any) -> None:
        super().__init__(
            description=textwrap.fill(" ".join(description.split()), 78, break_on_hyphens=False),
            epilog="\n  ultimatum ".join(["examples:", *examples]),
            formatter_class=RawDescriptionHelpFormatter,  # so that an example stays on one line
            add_help=False,
            allow_abbrev=False,  # an abbreviation could become ambiguous when a flag is added
            **settings,
        )
        self.add_argument("-h", "--help", action="help", help="Show this help and exit.")
        self.suggest_on_error = False  # Python 3.15 would put its own hint in the way of ours
        self._negative_number_matcher = re.compile(r"-(\d|\.|inf)")  # -1e-3 and -inf are not flags

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        options, unknown = super().parse_known_args(args, namespace)
        if self.takes_parameters and (unknown or getattr(options, "investor", None)):
            classes = given_classes(options)
            if classes or current_edits():
                self._add_own_parameters(classes)
                options, unknown = super().parse_known_args(args, namespace)
                options.classes = classes
        if unknown:
            hint = suggestion(unknown[0].split("=")[0], self._option_string_actions)
            if self.takes_parameters and not options.classes:
                hint += " A parameter of your own class needs --investor or --player."
            self.error(f"{self.prog} does not take {quoted(unknown[0])}.{hint}")
        return options, unknown

    def _add_own_parameters(self, classes: dict[str, type]) -> None:
        from ..engines import rules_for

        for field in rules_for(**classes).fields:
            flag = "--" + field.name.replace("_", "-")
            if field.name in YIELDING:
                continue  # our flag takes any text
            if flag in self._option_string_actions:
                raise InputError(
                    f"`{self.prog}` already has a flag {flag}. Rename the parameter {field.name} "
                    "of your class."
                )
            self.add_argument(flag, dest=_OWN + field.name, default=SUPPRESS, metavar="X")

    def error(self, message: str) -> NoReturn:
        if wrong := re.search(r"invalid choice: '(.*)' \(choose from (.*)\)", message):
            known = re.findall(r"\w+", wrong[2])
            message = f"{quoted(wrong[1])} is not one of {', '.join(known)}."
            message += suggestion(wrong[1], known)
        end = "" if message.endswith((".", "?")) else "."
        raise InputError(f"{message}{end} See `{self.prog} --help`.")


def add_command(
    commands: Any, name: str, execute: Callable[[Namespace], Any], *examples: str
) -> Parser:
    """A subcommand. The docstring of `execute` describes it, and each example is its arguments."""
    description = execute.__doc__ or ""
    parser = commands.add_parser(
        name,
        help=description.partition("\n")[0],
        description=description,
        examples=[f"{name} {example}".strip() for example in examples],
    )
    parser.set_defaults(execute=execute)
    return parser


def add_replication(
    parser: Parser,
    replicates: str = "Run each scenario N times, each time with another seed.",
    from_plan: bool = False,
) -> None:
    """`replicates` begins the help of that flag. With `from_plan`, a plan can set the defaults."""
    default = "The default is the plan's value, or else" if from_plan else "The default is"
    parser.add_argument("--replicates", metavar="N", help=f"{replicates} {default} 30.")
    parser.add_argument(
        "--seed", metavar="N", help=f"Derive the seeds of all replicates from N. {default} 0."
    )
    parser.add_argument(
        "--workers",
        metavar="N",
        help="Run N processes at the same time. The default is one for each processor core, "
        "or only one if the work takes just a few seconds.",
    )


def add_scheduler(parser: Parser) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on the Dask cluster whose scheduler has this address, such as "
        "tcp://127.0.0.1:8786. It cannot be used with --workers. By default, all runs are made "
        "on this computer.",
    )


def add_engine(parser: Parser) -> None:
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        help="Choose the engine. Both give the same results. The default is compiled, which is "
        "much faster, unless your own rules need the Mesa agents. The compiled engine takes some "
        "seconds to compile when it is first used.",
    )


def add_own_classes(parser: Parser, parameters: str = "Its parameters become flags.") -> None:
    """`parameters` tells how this command sets the parameters of a user's class."""
    for role in ("investor", "player"):
        parser.add_argument(
            f"--{role}",
            metavar="FILE.py:CLASS",
            help=f"Use your own subclass of {role.capitalize()} in place of the built-in {role}. "
            f"This runs the code in the file. {parameters}",
        )


def add_courses(parser: Parser, effect: str) -> None:
    """The flag for a teacher's course files, whose help begins with its `effect`."""
    parser.add_argument(
        "--course",
        action="append",
        default=[],
        type=typed_path,
        metavar="FILE",
        help=f"{effect} Repeat the flag for each file.",
    )


def given_classes(options: Namespace) -> dict[str, Any]:
    """The user's classes, as keywords of a model. Each file is run only once."""
    if "classes" not in options:
        options.classes = {}
        for role in ("investor", "player"):
            if (named := getattr(options, role, None)) is not None:
                from ..engines import load_class

                options.classes[f"{role}_class"] = load_class(named, role)
    return options.classes


def add_parameters(parser: Parser, searched: Sequence[str] = ()) -> None:
    """A flag for each parameter. Those that are `searched` have no single default."""
    parser.takes_parameters = True
    titles = "parameters of the paper's model", "parameters beyond the paper"
    groups = [parser.add_argument_group(title) for title in titles]
    for name in NAMES:
        default = written(getattr(DEFAULTS, name))
        default = "to search several values" if name in searched else default
        values = allowed(name).replace("of your own", "in a file")
        groups[name not in RELEASED_NAMES].add_argument(
            "--" + name.replace("_", "-"),
            default=SUPPRESS,
            nargs=_WORDS.get(name),
            const="yes" if name == "self_play" else None,
            metavar="X",
            help=f"{HELP[name]} It takes {values}. The default is {default}.".replace("%", "%%"),
        )


def given_parameters(options: Namespace) -> dict[str, str]:
    named = vars(options).items()
    given = {k.removeprefix(_OWN): v for k, v in named if k in NAMES or k.startswith(_OWN)}
    return {name: " ".join(v) if isinstance(v, list) else v for name, v in given.items()}
