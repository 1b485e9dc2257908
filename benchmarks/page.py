"""The dashboard in a browser: frames, Pause, a dropped connection, and a class on one server."""

import time
from pathlib import Path
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import sync_playwright

from tests.browsing import Tab, launch, serving, solara_run

from .output import row, table

CLASS = 30
PAPERS = "scheme=neighbourhood"
HUBS = f"{PAPERS}&network=scale_free&nodes=2500"
# Counts the screen refreshes at which what `read` gives has changed.
CHANGES_A_SECOND = """async ([readers, seconds]) => {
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
OURS = [
    "document.querySelector('[data-number=generation]').textContent",
    "document.querySelector('.ua-charts').dataset.generation",
]
PLAY = "document.querySelector('.ua-play').click()"
_STOCK = ["document.querySelector('img.widget-image')?.src"]
# Seconds from a click on Play or Pause until the stage has drawn its last frame.
_UNTIL_STILL = """async () => {
  const stage = document.querySelector('.ua-stage'), start = performance.now();
  const still = new Promise((resolve) => new MutationObserver(
    () => stage.dataset.playing === 'false' && resolve()
  ).observe(stage, { attributeFilter: ['data-playing'] }));
  document.querySelector('.ua-play').click();
  await still;
  return (performance.now() - start) / 1000;
}"""


def open_tab(browser: Any, address: str, query: str = PAPERS, generations: int = 20_000) -> Tab:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    tab = Tab(page).open(f"{address}/?{query}&generations={generations}")
    tab.choose("Speed", "170")
    return tab


def stock_frames(browser: Any) -> float:
    with serving(solara_run(Path(__file__).with_name("stock_page.py"))) as (address, _):
        tab = Tab(browser.new_page(viewport={"width": 1366, "height": 768}))
        tab.page.goto(address)
        tab.page.wait_for_selector("img.widget-image")
        tab.button("▶").click()
        frames = tab.page.evaluate(CHANGES_A_SECOND, [_STOCK, 10])[0]
        tab.page.close()
        return frames


def one_viewer(browser: Any, address: str, stock: float) -> None:
    tab = open_tab(browser, address, generations=500)
    row("500 generations at top speed", f"{tab.page.evaluate(_UNTIL_STILL):.1f} s")
    tab.page.close()

    tab = open_tab(browser, address)
    tab.press("Play")
    lattice, charts = tab.page.evaluate(CHANGES_A_SECOND, [OURS, 4])
    ratio = f" ({lattice / stock:.0f}× SolaraViz)" if stock else ""
    row("frames a second", f"lattice {lattice:.0f}{ratio}, charts {charts:.0f}")
    pauses = []
    for _ in range(10):
        pauses.append(tab.page.evaluate(_UNTIL_STILL))
        tab.page.evaluate(PLAY)
        tab.reach(tab.generation() + 20)
    row("Pause, ten times", f"median {median(pauses):.2f} s, longest {max(pauses):.2f} s")
    with tab.offline():
        tab.page.wait_for_timeout(2000)
        stuck_at, back = tab.generation(), time.monotonic()
    tab.reach(stuck_at + 1)
    row("playing again after 2 s offline", f"{time.monotonic() - back:.1f} s later")
    tab.page.close()

    tab = open_tab(browser, address, HUBS)
    tab.press("Play")
    network, charts = tab.page.evaluate(CHANGES_A_SECOND, [OURS, 4])
    row(
        "frames a second, scale-free network of 2,500",
        f"network {network:.0f}, charts {charts:.0f}",
    )
    tab.page.close()


def a_class(browser: Any, address: str, server: psutil.Process) -> None:
    def megabytes() -> float:
        return server.memory_info().rss / 1e6

    name, before = f"{CLASS} sessions", megabytes()
    tabs = [open_tab(browser, address) for _ in range(CLASS)]
    for tab in tabs:
        tab.page.evaluate(PLAY)
    first = [tab.generation() for tab in tabs]
    server.cpu_percent()
    time.sleep(10)
    busy = server.cpu_percent()
    gained = [tab.generation() - generation for tab, generation in zip(tabs, first, strict=True)]
    row(f"{name}: generations each gained in 10 s", f"{min(gained):,} to {max(gained):,}")
    row(f"{name}: the server's load", f"{busy:.0f}% of a core")
    pauses = []
    for tab in tabs[:10]:  # each plays on afterwards, so every Pause meets the full load
        pauses.append(tab.page.evaluate(_UNTIL_STILL))
        tab.page.evaluate(PLAY)
    row(f"{name}: Pause", f"median {median(pauses):.2f} s, longest {max(pauses):.2f} s")
    row(f"{name}: the server's memory", f"{(megabytes() - before) / CLASS:.1f} MB a session")
    for tab in tabs:
        tab.page.close()


def main() -> None:
    table("The dashboard at 100 × 100, with charts", "measure", "result")
    with sync_playwright() as playwright:
        browser = launch(playwright)
        stock = stock_frames(browser)
        row("Mesa's SolaraViz", f"{stock:.2f} frames a second")
        with serving() as (address, process):
            one_viewer(browser, address, stock)
            a_class(browser, address, psutil.Process(process.pid))
