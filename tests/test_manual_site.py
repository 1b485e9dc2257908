"""The manual builds without a warning, and its site works from a folder with no network."""

import os
import subprocess
import sys
from html.parser import HTMLParser
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from browsing import Tab
from playwright.sync_api import expect

import ultimatum_abm
from ultimatum_abm import charts, dashboard, theory

ROOT = Path(__file__).parents[1]
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not find_spec("sphinx") and not os.environ.get("CI"), reason="needs `--group docs`"
    ),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "sphinx", "-q", "-W", ROOT / "docs", out], check=True)
    return out


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.urls = {""}, []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        named = dict(attributes)
        self.ids.add(named.get("id"))
        self.urls += [(tag, urlsplit(named[key])) for key in ("href", "src") if named.get(key)]


def test_every_link_leads_somewhere_and_nothing_is_loaded_from_outside(site):
    pages = {path: Page(path) for path in site.rglob("*.html")}
    assert len(pages) > len(list(ROOT.glob("docs/**/*.md")))
    for path, page in pages.items():
        for tag, url in page.urls:
            if url.scheme:
                assert tag == "a" or url.scheme == "data", (path, url)
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            assert target.is_file(), (path, url)
            assert not url.fragment or url.fragment in pages[target].ids, (path, url)


def test_the_reference_has_every_public_name(site):
    ids = Page(site / "reference/python.html").ids
    for module in (ultimatum_abm, theory, charts, dashboard):
        assert {f"{module.__name__}.{name}" for name in module.__all__} <= ids


def test_the_generated_reference_is_up_to_date():
    pages = ROOT.glob("docs/reference/*.md")
    cog = [sys.executable, "-m", "cogapp", "--check", "--diff", "-I", ROOT / "docs", *pages]
    assert subprocess.run(cog).returncode == 0, "See 'Update the manual' in CONTRIBUTING.md."


@pytest.mark.browser
def test_a_visitor_searches_and_plays(site, browser):
    tab = Tab(page := browser.new_page(viewport={"width": 1366, "height": 768}))
    page.goto((site / "index.html").as_uri())
    page.get_by_placeholder("Search").fill("SLURM")
    page.keyboard.press("Enter")
    page.locator("#search-results").get_by_role("link", name="Sweep on a cluster").first.click()
    expect(page.locator("h1")).to_contain_text("Sweep on a cluster")

    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="Play the model").click()
    tab.button("Play").click()
    tab.reach(5)
    page.go_back()
    page.get_by_role("link", name="Take a lesson").click()
    expect(page.get_by_text("HL offers half and accepts anything")).to_be_visible()
    assert not tab.faults
    page.close()
