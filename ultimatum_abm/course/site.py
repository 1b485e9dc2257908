"""A course as a folder that any browser plays with no server."""

import json
import re
from html import escape
from pathlib import Path

from ..charts.export import vega_bundle
from ..text.errors import InputError
from ..text.saving import write_text
from ..web.bundle import script, styles
from ..web.presets import PRESETS, presets_for
from ..web.vocabulary import Data, settings_of
from .content import content_of
from .documents import document, is_ours
from .handouts import answer_key, handout
from .lesson import Lecture
from .syllabus import STOCK_SYLLABUS, Syllabus

STYLES = (
    *("web/site.css", "web/page.css", "web/stage/stage.css"),
    *("web/lessons/lessons.css", "web/presenter/presenter.css"),
)
_CREDIT = """<!--
Made with ultimatum-abm (MIT licence). The charts are drawn by Vega, Vega-Lite and Vega-Embed,
copyright University of Washington Interactive Data Lab (BSD 3-Clause licence), which include
modules of D3, copyright Mike Bostock (ISC licence).
-->"""


def export(syllabus: Syllabus, folder: Path, key_file: Path | None, remark: str) -> list[Path]:
    """Write index.html and a handout for each lecture, in place of an earlier export's.

    Args:
        syllabus: The lectures.
        folder: Where they go. No file is replaced or removed that an export did not write.
        key_file: Where to write the teacher's notes and the answers, if anywhere.
        remark: For visitors to read above the lessons, if not empty.

    Returns:
        The files of the site, with index.html first.
    """
    check_places(folder, key_file)
    pages = {folder / "index.html": _index(syllabus, remark)}
    pages |= {folder / _handout_name(each): handout(each) for each in syllabus.lectures}
    apart = {key_file: answer_key(syllabus.lectures)} if key_file else {}
    for path in pages | apart:
        if path.exists() and not is_ours(path):
            raise InputError(
                f"{path} is not from an earlier export, so it will not be replaced. "
                "Move it, or export to another place."
            )
    for path, page in (pages | apart).items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, page)
    for path in folder.glob("handout-*.html"):
        if path not in pages and is_ours(path):
            path.unlink()
    return list(pages)


def check_places(folder: Path, key_file: Path | None) -> None:
    """Refuse a `folder` that is a file, and a `key_file` that students would get with it."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out takes a folder, and {folder} is a file.")
    if key_file and key_file.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"The answer key must not be in {folder}, where students could open it.")
    if key_file and key_file.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"The answer key is a web page, so its name must end in .html. You gave {key_file}."
        )


def _handout_name(lecture: Lecture) -> str:
    return f"handout-{lecture.key}.html"


def _index(syllabus: Syllabus, remark: str) -> str:
    shared = content_of(syllabus)
    lectures = [
        told | {"handout": _handout_name(lecture)}
        for told, lecture in zip(shared["lectures"], syllabus.lectures, strict=True)
    ]
    content = shared | {"lectures": lectures, "presets": _presets(syllabus), "remark": remark}
    first = syllabus.lectures[0]
    title = "The Ultimatum Game" if syllabus is STOCK_SYLLABUS else first.title
    # In JSON a text can neither end its script nor begin a comment.
    data = json.dumps(content, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    body = f"""\
<div class="ua-page">
<header class="ua-header"><h1 dir="auto">{escape(title)}</h1></header>
<p class="ua-problem" id="waiting">These lessons need JavaScript. If this message stays, your
browser is too old, or your course platform blocks scripts. Download this file and open it.</p>
</div>
{_CREDIT}
<script type="application/json" id="content">{data}</script>
<script>{_inline(vega_bundle())}</script>
<script>(() => {{{_inline(script("web/lessons/site.js"))}}})();</script>"""
    return document(title, styles(*STYLES), body)


def _presets(syllabus: Syllabus) -> list[Data]:
    """The playground's scenarios. It opens on the first: a teacher's own, if there is one."""
    usual = [(name, PRESETS[name].group, given) for name, given in presets_for().items()]
    taught = [
        (": ".join(filter(None, [lesson.title, run.name])), lecture.title, run.parameters)
        for lecture in syllabus.lectures
        for lesson in lecture.lessons
        for run in lesson.runs
    ]
    return [
        {"name": name, "group": group, "settings": settings_of(given)}
        for name, group, given in (usual + taught if syllabus is STOCK_SYLLABUS else taught + usual)
    ]


def _inline(code: str) -> str:
    """These can occur only in strings and patterns, where the escape means the same."""
    return re.sub(r"(?i)<(?=/script|!--)", r"\\x3c", code)
