"""The page in a real browser: frames, response to Pause, and a class on one server."""

import time
from pathlib import Path
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import sync_playwright

from tests.browsing import Tab, launch, serving, solara_run

from .output import row, table

CLASS = 30
# Counts the screen refreshes at which what `read` gives has changed.
_CHANGES_A_SECOND = """async ([readers, seconds]) => {
  const reads = readers.map((reader) => eval(`() => ${reader}`));
  const last = reads.map((read) => read()), counts = reads.map(() => 0), start = performance.now();
  while (performance.now() - start < 1000 * seconds) {
    await new Promise(requestAnimationFrame);
    reads.forEach((read, n) => {
      const now = read();
      counts[n] += now !== last[n];
      last[n] = now;
    });
  }
  return counts.map((count) => (1000 * count) / (performance.now() - start));
}"""
_OURS = [
    "document.querySelector('[data-number=generation]').textContent",
    "document.querySelector('.ua-charts').dataset.generation",
]
_STOCK = ["document.querySelector('img.widget-image')?.src"]
# Seconds from a click on Play or Pause until the stage has drawn its last frame.
_UNTIL_STILL = """async () => {
  const stage = document.querySelector('.ua-stage'), start = performance.now();
  const still = new Promise((resolve) => new MutationObserver(
    () => stage.dataset.playing === 'false' && resolve()
  ).observe(stage, { attributes: true }));
  document.querySelector('.ua-play').click();
  await still;
  return (performance.now() - start) / 1000;
}"""


def open_tab(browser: Any, address: str, speed: int, generations: int = 20_000) -> Tab:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(180_000)
    tab = Tab(page).open(f"{address}/?scheme=neighbourhood&generations={generations}")
    tab.type("Speed", str(speed))
    return tab


def stock_frames(browser: Any) -> float:
    with serving(solara_run(Path(__file__).with_name("stock_page.py"))) as (address, _):
        tab = Tab(browser.new_page(viewport={"width": 1366, "height": 768}))
        tab.page.goto(address)
        tab.page.wait_for_selector("img.widget-image", timeout=120_000)
        tab.press("▶")
        frames = tab.page.evaluate(_CHANGES_A_SECOND, [_STOCK, 20])[0]
        tab.page.close()
        return frames


def one_viewer(browser: Any, address: str, stock: float) -> None:
    tab = open_tab(browser, address, 170, generations=500)
    row("500 generations at top speed", f"{tab.page.evaluate(_UNTIL_STILL):.1f} s")
    tab.page.close()

    tab = open_tab(browser, address, 170)
    tab.press("Play")
    for generation in (1, 5000):
        tab.reach(generation)
        lattice, charts = tab.page.evaluate(_CHANGES_A_SECOND, [_OURS, 5])
        row(
            f"frames a second from generation {generation:,}",
            f"lattice {lattice:.0f} ({lattice / stock:.0f}× stock), charts {charts:.0f}",
        )
    pauses = []
    for _ in range(10):
        pauses.append(tab.page.evaluate(_UNTIL_STILL))
        tab.press("Play")
        tab.reach(tab.generation() + 50)
    row("Pause, ten times", f"median {median(pauses):.2f} s, longest {max(pauses):.2f} s")
    tab.page.close()


def a_class(browser: Any, address: str, server: psutil.Process, name: str) -> None:
    def megabytes() -> float:
        return server.memory_info().rss / 1e6

    before = megabytes()
    tabs = [open_tab(browser, address, 170) for _ in range(CLASS)]
    for tab in tabs:
        tab.page.evaluate("document.querySelector('.ua-play').click()")
    first = [tab.generation() for tab in tabs]
    server.cpu_percent()
    time.sleep(30)
    busy = server.cpu_percent()
    gained = [tab.generation() - generation for tab, generation in zip(tabs, first, strict=True)]
    row(f"{name}: generations each gained in 30 s", f"{min(gained):,} to {max(gained):,}")
    row(f"{name}: the server's load", f"{busy:.0f}% of a core")
    pauses = []
    for tab in tabs:  # each plays on afterwards, so every Pause meets the full load
        pauses.append(tab.page.evaluate(_UNTIL_STILL))
        tab.page.evaluate("document.querySelector('.ua-play').click()")
    row(f"{name}: Pause", f"median {median(pauses):.2f} s, longest {max(pauses):.2f} s")
    row(
        f"{name}: the server's memory",
        f"{before:.0f} MB, then {megabytes():.0f} MB: "
        f"{(megabytes() - before) / CLASS:.1f} MB a session",
    )
    for tab in tabs:
        tab.page.goto("about:blank")
        tab.page.close()
    time.sleep(10)
    server.cpu_percent()
    time.sleep(3)
    row(
        f"{name}: after all have closed",
        f"{server.cpu_percent():.0f}% of a core, {megabytes():.0f} MB",
    )


def main() -> None:
    table("The page at 100 × 100, with charts", "measure", "result")
    with sync_playwright() as playwright:
        browser = launch(playwright)
        stock = stock_frames(browser)
        row("stock SolaraViz", f"{stock:.2f} frames a second")
        with serving() as (address, process):
            one_viewer(browser, address, stock)
            for name in (f"{CLASS} sessions", f"{CLASS} more"):
                a_class(browser, address, psutil.Process(process.pid), name)
