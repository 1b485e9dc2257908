"""Remakes the pictures of the README and the tutorial: `python -m docs.pictures`."""

import io
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browsing import Tab, launch, serving
from tests.tutorial import follow

IMAGES = Path(__file__).with_name("images")
STEPPED_TO = (1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 36, 43, 50, 60)
PLAYED_TO = (90, 130, 180, 240, 310, 400)


def screenshot(tab: Tab) -> Image.Image:
    tab.page.mouse.move(1200, 20)
    tab.page.evaluate("document.activeElement.blur()")
    tab.page.wait_for_timeout(900)  # for the charts, which follow the lattice
    return Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB")


def play_to_the_end(tab: Tab) -> Image.Image:
    tab.press("Play")
    tab.reach(500)
    return screenshot(tab)


def film(tab: Tab) -> None:
    """The opening run, with the first generations in slow motion."""
    frames = [screenshot(tab)]
    for generation in STEPPED_TO:
        tab.press(*["Step"] * (generation - tab.generation()))
        frames.append(screenshot(tab))
    for generation in PLAYED_TO:
        tab.press("Play")
        tab.reach(generation)
        tab.press("Pause")
        frames.append(screenshot(tab))
    frames.append(play_to_the_end(tab))

    frames = [frame.resize((1024, 576), Image.Resampling.LANCZOS) for frame in frames]
    palette = frames[10].quantize(128, Image.Quantize.FASTOCTREE)  # one for all keeps it small
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    times = [1500, *[250] * (len(rest) - 1), 4000]
    first.save(IMAGES / "dashboard.gif", save_all=True, append_images=rest, duration=times, loop=0)


if __name__ == "__main__":
    with sync_playwright() as playwright, serving() as (address, _):
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        dashboard = Tab(page).open(address)
        film(dashboard)
        dashboard.choose("Scenario", "No investor")
        play_to_the_end(dashboard).save(IMAGES / "tutorial_dashboard.png", optimize=True)
    with TemporaryDirectory() as name:
        follow(folder := Path(name))
        shutil.copy(folder / "history.png", IMAGES / "tutorial_history.png")
        shutil.copy(folder / "results/frontier/figures/pareto.png", IMAGES / "tutorial_pareto.png")
