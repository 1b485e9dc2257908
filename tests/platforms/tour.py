"""A tour of the dashboard, a site and the room, with screenshots. `.ci/platforms` runs it.

BROWSER names the browser, SCREENSHOTS the folder, and SERVER_PYTHON may name an emulated Python.
"""

import os
import sys
import time
from contextlib import ExitStack, chdir
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest
from browsing import PALETTE, pixels_of, serving
from lecturing import LESSONS, query_of
from platforms.steering import BROWSERS, Keys, Window
from rooms import Phone, printed_key, room_command

from ultimatum_abm import CompiledModel
from ultimatum_abm.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:selenium")
PROJECTOR, PHONE = (1366, 768), (390, 750)
README_RUN = {"scheme": "neighbourhood", "target": "HH+LH", "theta": 0.2, "seed": 1}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch, chdir(tmp_path_factory.mktemp("server")):
        patch.setattr(sys, "executable", os.environ.get("SERVER_PYTHON", sys.executable))
        with serving(room_command("room"), seconds=1200) as (address, process):
            yield address, printed_key(process)
            log = process.log.read_text("utf-8")
            assert "Traceback" not in log, log


@pytest.fixture
def window(server, request):
    folder = Path(os.environ["SCREENSHOTS"])
    with ExitStack() as stack:

        def open_window(path, screen):
            driver = stack.enter_context(BROWSERS[os.environ["BROWSER"]]())
            name = f"{request.node.originalname.removeprefix('test_')}-{screen[0]}"
            opened = Window(driver, folder / name, *screen)
            stack.callback(driver.save_screenshot, f"{folder / name}-last.png")  # shows a failure
            opened.open(path if path.startswith("file:") else server[0] + path)
            return opened

        yield open_window


def pixels(page):
    return pixels_of(page.run("return document.querySelector('.ua-lattice canvas').toDataURL()"))


@pytest.mark.parametrize("screen", [PROJECTOR, PHONE])
def test_explore(window, screen):
    page = window("/?scheme=neighbourhood&target=HH%2BLH&seed=1", screen)
    page.photograph("1-start")
    page.type("Payment θ", "0.2")
    page.choose("Speed", "170 a second")
    page.press("Reset", "Play")
    page.shows("Result", ".ua-story")
    page.settle()
    page.shows("5,231", "[data-number=cost]")
    model = CompiledModel(**README_RUN)
    model.run_model()
    assert (pixels(page) == PALETTE[model.lattice]).all()
    page.part(".ua-lattice canvas").click()
    page.shows("Cell (", ".ua-inspector")
    page.photograph("2-played")
    page.press("Close the explanation")

    page.field("Timeline").send_keys(Keys.HOME)
    page.settle()
    assert (pixels(page) == PALETTE[CompiledModel(**README_RUN).lattice]).all()
    page.choose("Click to", "paint HL")
    page.press("Blank")
    page.part(".ua-lattice canvas").click()
    page.settle()
    assert (pixels(page) == PALETTE[1]).all(axis=2).sum() == 1
    page.photograph("3-painted")


def test_networks_and_comparing(window):
    page = window(
        "/?tab=compare&game=dilemma&network=small_world&nodes=200&b_scheme=population", PROJECTOR
    )
    page.press("Step", "Step")
    page.shows("2", "[data-number=generation]")
    page.photograph("1-compare")
    page.press("Sweep")
    page.part(".ua-figure svg")
    page.type("Replicates", "2")
    page.press("Run sweep")
    page.shows("Finished", ".ua-progress")
    page.part(".ua-figure svg")
    page.photograph("2-sweep")


@pytest.mark.parametrize("screen", [PROJECTOR, PHONE])
def test_lesson(window, screen):
    lesson = LESSONS["kaleidoscope"]
    page = window(f"/?{query_of(lesson.key)}", screen)
    page.photograph("1-asked")
    page.press("It dies out", *["Step"] * 6, "Show the answer")
    page.shows(lesson.explanation)
    shown = pixels(page)
    assert len(np.unique(shown.reshape(-1, 3), axis=0)) > 1
    assert (shown == np.rot90(shown)).all()
    page.photograph("2-answered")
    page.press("Next")
    page.shows(LESSONS["taking-turns"].question)
    page.photograph("3-next")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert main(["export", "--out", str(folder)]) == 0
    return (folder / "index.html").as_uri()


@pytest.mark.parametrize("screen", [PROJECTOR, PHONE])
def test_site(window, site, screen):
    page = window(f"{site}?{urlencode(README_RUN)}", screen)
    page.type("Speed", "170")
    page.press("Play")
    page.shows("Result", ".ua-story")
    page.shows("5,231.2", "[data-number=cost]")
    model = CompiledModel(**README_RUN)
    model.run_model()
    assert (pixels(page) == PALETTE[model.lattice]).all()
    page.photograph("1-playground")
    page.choose("Click to", "paint HL")
    page.press("Blank")
    page.part(".ua-lattice canvas").click()
    page.until(lambda: "start=painted." in page.driver.current_url)
    page.open(page.driver.current_url)
    assert (pixels(page) == PALETTE[1]).all(axis=2).sum() == 1

    page.press("Lessons")
    page.choose("Lecture", "Networks")
    page.press("4", "A little for all", "Play")
    page.shows("19,780", ".ua-run:last-child")
    page.press("Show the answer")
    page.photograph("2-lesson")
    page.press("Try 20 seeds")
    page.shows("20 for hubs: mean 83%")
    page.photograph("3-seeds")
    page.press("Challenge", "Score my investor", "Show the reference")
    page.shows("95.5% trusting and returning for 4,228")
    page.photograph("4-challenge")


def test_room(window, server):
    address, key = server
    teacher, phone = window(f"/room/teacher#key={key}", PROJECTOR), window("/room", PHONE)

    def advance(*steps):
        for words in steps:
            teacher.shows(words, ".ua-next")
            time.sleep(0.6)  # or two presses would count as one
            teacher.part("body").send_keys(Keys.PAGE_DOWN)

    phone.type("Your name", "Ada")
    teacher.shows("1 student joined")
    teacher.photograph("1-join")

    Phone(address).join("Bo").answer(offer=10, demand=10)
    phone.type("I offer", "50", end="")
    phone.type("The least I accept", "10", end="")
    phone.press("Send")
    phone.shows("Saved: you offer 50 and accept 10")
    phone.open(f"{address}/room")  # the cookie holds
    phone.shows("Saved: you offer 50 and accept 10")
    phone.photograph("2-game")
    advance("Go to the lecture", "Show the results")
    phone.shows("You earn 30.0 points a game: number 2 of 2")
    phone.photograph("3-earnings")
    advance("Play a second round", "Skip this round")
    teacher.shows("strategies left")
    teacher.photograph("3-evolution")

    lesson = LESSONS["one-game"]
    advance(f"Next: {lesson.title}", "Ask the class")
    phone.press(lesson.options[1])
    teacher.shows("1 of 2 answered")
    phone.photograph("4-vote")
    teacher.photograph("4-vote")
    advance("Show the tally", "Run it", "Show the answer")
    phone.shows("1 · 100%")
    phone.shows(lesson.explanation.splitlines()[-1])
    phone.photograph("5-tally")
    teacher.photograph("5-tally")
