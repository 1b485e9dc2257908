"""`ultimatum export`."""

from argparse import SUPPRESS, Namespace
from typing import Any

from ..text.errors import InputError, note
from ..text.parsing import typed_path
from ..user_classes.edits import unknown_to_browsers
from .options import add_command, add_courses


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "export",
        execute,
        "--out site",
        "--out site --course fairness --answer-key answers.html",
    )
    parser.add_argument(
        "--out",
        required=True,
        metavar="DIR",
        help="Write the site to this folder. An earlier export in it is replaced, and other "
        "files are left alone.",
    )
    add_courses(
        parser,
        "Export this course file. In place of a file, you can name a built-in lecture: fairness, "
        "cooperation or networks. The default is these three lectures.",
    )
    parser.add_argument(
        "--answer-key",
        type=typed_path,
        metavar="FILE.html",
        help="Also write the answers, the explanations and the teacher's notes to this file. "
        "It must be outside the site's folder.",
    )
    for role in ("investor", "player"):  # accepted only to explain why they have no effect
        parser.add_argument(f"--{role}", help=SUPPRESS)


def execute(options: Namespace) -> None:
    """Write lectures as a web site that needs no server.

    Students open the site's index.html in a browser, and need no Python. Each lecture also gets a
    handout to print. The site always uses the built-in rules, even if you have changed the model.
    """
    if not options.out.strip():
        raise InputError("--out needs the name of a folder.")
    from ..course.site import check_places, export
    from ..course.syllabus import read_courses
    from ..inputs.own_files import what_was_read

    check_places(folder := typed_path(options.out), options.answer_key)
    own = " and ".join(filter(None, [options.investor, options.player]))
    reasons = [unknown_to_browsers(), own and f"a browser cannot run {own}"]
    if because := ", and ".join(filter(None, reasons)):
        note(f"The site uses the built-in rules, and not yours, because {because}.")
    remark = "This site uses the built-in rules, not your teacher's own version." * bool(because)
    syllabus = read_courses(options.course, with_stock=False)
    for statement in what_was_read(run.network for run in syllabus.runs):
        print(statement)
    index, *handouts = export(syllabus, folder, options.answer_key, remark)
    size = sum(path.stat().st_size for path in (index, *handouts)) / 1e6
    beside = ", ".join(path.name for path in handouts)
    print(f"Wrote {index}, with {beside} beside it ({size:.1f} MB in all).")
    print("Open it with a double click, or upload the folder to a web server.")
    if options.answer_key:
        print(f"Wrote {options.answer_key}, which has the answers. Do not give it to students.")
