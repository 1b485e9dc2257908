"""Sphinx's settings. `uv run --group docs sphinx-build -W docs site` builds the manual."""

import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

from ultimatum_abm import __version__

project = "ultimatum_abm"
version = release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_heading_anchors = 3
default_role = "code"  # docstrings write `code` as Markdown does
highlight_language = "none"
smartquotes_action = "D"  # only dashes: curly quotes would spoil the strings that readers copy
autoclass_content = "both"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
napoleon_custom_sections = [("Attributes", "params_style")]
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # browsers cannot fetch them when the site is opened as a file
html_static_path = ["site.css"]
html_css_files = ["site.css"]

_TRY_IT = """<p class="try-it">Try it now, with nothing to install:
<a href="course/index.html?scheme=neighbourhood&amp;seed=1">Play the model</a>
<a href="course/index.html?lecture=fairness">Take a lesson</a></p>"""


def _for_the_site(app: Sphinx, page: str, source: list[str]) -> None:
    """Add what only a site can have, so that the pages themselves stay plain Markdown."""
    # These two stand in the repository's top folder. Pages of the same names include them.
    text = re.sub(r"\.\./(CHANGELOG|CONTRIBUTING)\.md\)", r"\1.md)", source[0])
    if page == "index":
        for section in text.split("\n## ")[1:]:  # the lists of links become the sidebar
            pages = "\n".join(re.findall(r"\]\((.+?)\.md\)", section))
            caption = section.partition("\n")[0]
            text += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n"
        text = re.sub(r"<!--.*?-->", _TRY_IT, text)
    source[0] = text


def _short_defaults(*event: Any) -> tuple[str, str]:
    """Show a default that is a class by its name alone."""
    *_, signature, result = event
    return signature and re.sub(r"<class '[\w.]+\.(\w+)'>", r"\1", signature), result


def _export_the_course(app: Sphinx, error: Exception | None) -> None:
    if app.builder.format == "html" and not error:
        out = Path(app.outdir, "course")
        subprocess.run([sys.executable, "-m", "ultimatum_abm", "export", "--out", out], check=True)


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _for_the_site)
    app.connect("autodoc-process-signature", _short_defaults)
    app.connect("build-finished", _export_the_course)
