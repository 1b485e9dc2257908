import json
import shlex
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from browsing import PALETTE, Tab, pixels_of, serving, solara_run
from PIL import ImageColor
from playbacks import STAR
from playwright.sync_api import expect

from ultimatum_abm import CompiledModel, sweep
from ultimatum_abm.charts import style
from ultimatum_abm.charts.layout import layout

pytestmark = pytest.mark.browser
SHORT = "scheme=neighbourhood&size=20&generations=30&seed=7"
OWN_PAGE = """
import solara
from ultimatum_abm import Investor
from ultimatum_abm.dashboard import Dashboard

class Frontier(Investor):
    unfair: int = 1
    doubled: bool = False

    def payment(self, seen):
        exposed = seen.strategy == "HH" and seen.neighbours["LL"] >= self.unfair
        return 0.25 * (1 + self.doubled) * exposed

@solara.component
def Page():
    Dashboard(investor_class=Frontier)
"""


def pixels(tab, side=0):
    return pixels_of(tab.pictures(".ua-lattice")[side])


def short_run(generations, **rules):
    usual = {"scheme": "neighbourhood", "size": 20, "seed": 7}
    model = CompiledModel(generations=generations, **usual | rules)
    model.run_model()
    return model


def play_to_the_end(tab):
    tab.choose("Speed", "170")
    tab.press("Play")
    expect(tab.page.locator(".ua-story").first).to_contain_text("Result")
    tab.settle()


def downloaded(tab, button):
    with tab.page.expect_download() as download:
        tab.press(button)
    return Path(download.value.path())


def on_the_board(tab, x, y):
    """The point of the screen at these parts of the lattice's width and height."""
    box = tab.page.locator(".ua-lattice").first.bounding_box()
    return box["x"] + x * box["width"], box["y"] + y * box["height"]


def fits(tab, part, way):
    return tab.page.locator(part).evaluate(f"e => e.scroll{way} <= e.client{way}")


def test_a_run_on_a_projector_equals_the_command_shown(visit, ultimatum, tmp_path):
    tab = visit()
    assert all(fits(tab, p, way) for p in (".ua-main", ".ua-panel") for way in ("Width", "Height"))
    before = tab.pictures(".ua-stage")
    tab.press("Step")
    assert all(old != new for old, new in zip(before, tab.pictures(".ua-stage"), strict=True))
    assert len(before) == 3

    other, tab = tab, visit(SHORT)
    play_to_the_end(tab)
    assert other.generation() == 1  # each tab has its own model
    command = shlex.split(tab.page.locator(".ua-command").inner_text())[1:]
    result = json.loads(ultimatum(*command, "--json", "--out", tmp_path / "history.csv")[1])
    expect(tab.page.locator(".ua-story")).to_contain_text(f"{result['fairness']:.1%} fair")
    expect(tab.number("cost")).to_have_text(f"{result['cost']:g}")
    assert (pixels(tab) == PALETTE[short_run(30).lattice]).all()
    tab.unfold("Download")
    assert downloaded(tab, "History (CSV)").read_bytes() == (tmp_path / "history.csv").read_bytes()

    tab.field("Timeline").fill("4")
    model = short_run(4)
    played, scores, paid = model.last_round()
    assert (pixels(tab.settle()) == PALETTE[model.lattice]).all()
    for view, marked in (("paid", paid), ("changed", played != model.lattice)):
        tab.choose("Show", view)
        assert ((pixels(tab) != ImageColor.getrgb(style.GREY)).any(axis=2) == marked).all()
    tab.choose("Show", "score")
    assert np.corrcoef(pixels(tab)[..., 1].ravel(), scores.ravel())[0, 1] > 0.95
    plain = tab.pictures(".ua-charts")[0]
    tab.unfold("Advanced")
    tab.tick("Well-mixed theory")
    assert tab.pictures(".ua-charts")[0] != plain

    tab.field("Timeline").fill("30")
    tab.settle().choose("Speed", "1")
    tab.press("Go on")
    tab.reach(31)
    tab.press("Pause")
    expect(tab.page.locator(".ua-stage")).to_have_attribute("data-playing", "false")
    tab.page.wait_for_url(lambda url: "generations=530" in url)


def test_controls_show_what_is_so_and_never_disturb_typing(visit):
    markup = "<img src=x onerror=alert(1)>"
    tab = visit(f"seed={markup}")
    alert, keyboard = tab.page.get_by_role("alert"), tab.page.keyboard
    expect(alert).to_contain_text(f"not '{markup}'")
    tab.unfold("Advanced")
    tab.type("Start", "{{ 6 * 7 }}<b>x</b>")
    expect(alert).to_contain_text("not '{{ 6 * 7 }}<b>x</b>'")
    expect(tab.field("Start")).to_have_value("random")
    assert tab.page.locator(".ua-page :is(img, p b)").count() == 0
    tab.type("Size", "10")
    expect(alert).to_be_hidden()

    threshold = tab.field("Threshold")
    tab.type("Threshold", "0.45")
    expect(threshold).to_have_value("25%")
    expect(tab.page.locator(".ua-remark:visible")).to_contain_text("45% acts as 25%")
    with tab.answers_held():  # the answer to one entry comes in the middle of the next
        keyboard.type("60\n")
        threshold.select_text()
        keyboard.type("7")
    keyboard.type("5")
    expect(threshold).to_have_value("75")
    expect(tab.page.locator(".ua-command")).to_contain_text("--threshold 0.5 ")
    with tab.answers_held():  # and just before the first key of the next
        keyboard.press("Enter")
    keyboard.type("100\n")
    expect(threshold).to_have_value("100%")

    tab.press("Step")
    tab.field("Payment θ slider").press("ArrowRight")
    expect(tab.page.get_by_text("do not replay it")).to_be_visible()
    tab.press("Reset")
    expect(tab.page.get_by_text("do not replay it")).to_be_hidden()
    tab.page.wait_for_url(lambda url: "theta=0.15" in url)
    tab.choose("Scenario", "90% fair, watching everyone, deterministic (Table 3)")
    expect(tab.field("Payment θ")).to_have_value("0.9")
    expect(tab.field("Noise K")).to_be_disabled()
    assert not tab.findings()


def test_by_keyboard_at_1024(visit):
    tab = visit("size=10&start=invader+HH+in+LL+at+5,4&scheme=neighbourhood", width=1024)
    keyboard, inspector = tab.page.keyboard, tab.page.locator(".ua-inspector")
    focused = """() => {
      const at = document.activeElement, box = at.getBoundingClientRect();
      return [at.ariaLabel ?? at.innerText, box.top >= 0 && box.bottom <= innerHeight + 1];
    }"""
    reached = {}
    while "Download" not in reached:
        keyboard.press("Tab")
        name, in_sight = tab.page.evaluate(focused)
        assert in_sight and name not in reached, name
        reached[name] = True
    assert {"Learn", "Play", "Show", "Timeline", "Payment θ", "Noise K slider"} < reached.keys()

    canvas = tab.page.locator(".ua-lattice canvas")
    canvas.press("Enter")
    keyboard.press("ArrowUp")
    expect(inspector).to_contain_text("Cell (5, 4)It starts as HH")
    expect(inspector).to_contain_text("Paid: HH neighbours: 0 of 4")
    swallowed = """(canvas, keys) => keys.filter((key) => !canvas.dispatchEvent(
      new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true })))"""
    keys = [{"key": "F5"}, {"key": "+", "ctrlKey": True}, {"key": "ArrowLeft", "altKey": True}]
    assert not canvas.evaluate(swallowed, keys)
    tab.choose("Click to", "paint LH")
    canvas.press("ArrowDown")
    keyboard.press("Enter")
    assert np.argwhere((pixels(tab.settle()) == PALETTE[2]).all(axis=2)).tolist() == [[5, 5]]
    assert not tab.findings()
    keyboard.press("Escape")
    expect(inspector).to_be_hidden()

    tab.press("Compare")
    assert fits(tab, ".ua-main", "Width")
    tab.page.mouse.move(600, 400)
    tab.page.mouse.wheel(0, 5000)
    expect(tab.field("Timeline")).to_be_in_viewport()
    tab.page.set_viewport_size({"width": 800, "height": 600})
    expect(tab.page.get_by_text("The players, on both sides")).not_to_be_in_viewport()
    tab.settle().page.mouse.wheel(0, 5000)
    expect(tab.page.get_by_text("The players, on both sides")).to_be_in_viewport()


def test_by_touch_on_a_phone(visit):
    tab = visit("size=10&update=deterministic", width=390, touch=True)
    expect(tab.page.locator(".ua-lattice")).to_be_in_viewport(ratio=1)
    tab.page.touchscreen.tap(*on_the_board(tab, 0.75, 0.25))
    expect(tab.page.locator(".ua-inspector")).to_contain_text("Cell (7, 2)")
    assert fits(tab, ".ua-tab", "Width") and not tab.findings()  # pinch zoom is among its rules
    tab.press("Close the explanation")

    tab.choose("Click to", "paint HL")
    tab.press("Blank")
    tab.page.locator(".ua-lattice").scroll_into_view_if_needed()
    tab.drag_finger(*(on_the_board(tab, 0.05, y) for y in (0.95, 0.5, 0.05)))
    shape = pixels(tab)
    assert (shape[:, 0] == PALETTE[1]).all() and (shape[:, 1:] == PALETTE[3]).all()
    tab.press("Step")
    expect(tab.number("fairness")).not_to_have_text("10.0%")
    tab.press("Reset")
    assert (pixels(tab) == shape).all()

    address = tab.page.evaluate("location.href")
    assert (pixels(tab.reload_slowly()) == shape).all()
    assert tab.page.evaluate("location.href") == address
    tab.drag_finger(*(on_the_board(tab, 0.5, y) for y in (0.9, 0.7, 0.4, 0.1)))
    tab.page.wait_for_function("document.querySelector('.ua-tab').scrollTop > 0")
    expect(tab.page.locator(".ua-inspector")).to_be_hidden()
    tab.type("Mutation μ", "many")
    expect(tab.page.get_by_role("alert")).to_be_in_viewport()


def test_games_and_networks(visit):
    tab = visit("network=scale_free&nodes=60&seed=7")
    tab.unfold("Game and payoffs")
    tab.choose("Game", "dilemma")
    plane = tab.page.locator(".ua-plane")
    plane.get_by_text("snowdrift").click()
    tab.settle().type("D against C", "1.25")
    expect(tab.field("Temptation T")).to_have_value("1.25")
    sucker = float(tab.field("C against D").input_value())
    assert 0.4 < sucker < 0.7
    tab.choose("Update", "proportional")
    tab.press("Step", "Step")
    rules = {"game": "dilemma", "temptation": 1.25, "sucker": sucker, "update": "proportional"}
    model = CompiledModel(network="scale_free", nodes=60, seed=7, generations=2, **rules)
    model.run_model()
    drawn, dots = pixels(tab), layout(model.interaction_graph)
    x, y, _ = (dots * len(drawn)).astype(int).T
    assert (drawn[y, x] == PALETTE[[0, 2]][model.lattice]).all()
    expect(tab.page.locator(".ua-number", has_text="Cooperation")).to_be_visible()

    hub = int(model.interaction_graph.degrees.argmax())
    place = on_the_board(tab, *map(float, dots[hub, :2]))
    tab.page.mouse.click(*place)
    expect(tab.page.locator(".ua-inspector")).to_contain_text(f"Player {hub}, with")
    tab.choose("Click to", f"paint {'DC'[model.lattice[hub]]}")
    tab.page.mouse.click(*place)
    assert (pixels(tab.settle())[y[hub], x[hub]] == PALETTE[[2, 0]][model.lattice[hub]]).all()
    tab.choose("Show", "phase portrait")
    assert len(tab.page.locator(".ua-path").get_attribute("points").split()) == 3
    assert not tab.findings()

    tab.upload("Upload a network", "star.txt", STAR)
    expect(tab.page.locator(".ua-remark:visible")).to_contain_text("star.txt: 5 players, 5 links")
    tab.upload("Upload payoffs", "game.csv", ",<i>a</i>,b.c\n<i>a</i>,1,0\nb.c,2,-1")
    tab.page.reload()
    expect(tab.field("Network")).to_have_value("star.txt")
    expect(tab.page.locator(".ua-legend")).to_have_text("<i>a</i>b.c")
    tab.ready().page.locator(".ua-lattice canvas").press("Enter")
    expect(tab.page.locator(".ua-inspector")).to_contain_text("Player hub, with 4 neighbours")
    expect(tab.page.locator(".ua-inspector")).to_contain_text("<b>di</b>")
    expect(tab.page.locator(".ua-names")).to_contain_text("<b>di</b>")


def test_compare_survives_a_dropped_connection_and_a_lost_session(visit):
    tab = visit(
        "tab=compare&size=20&generations=30&seed=7&scheme=neighbourhood&b_scheme=population"
    )
    assert (pixels(tab, 0) == pixels(tab, 1)).all()
    tab.page.get_by_role("group", name="Investor B").get_by_label("Pays").select_option("HH+LH")
    tab.settle().choose("Speed", "1")
    tab.press("Play")
    with tab.offline(), tab.page.expect_request("**/readyz"):
        tab.field("Speed").select_option("2")
    assert not tab.page.evaluate("solara.debug.kernel()._pendingMessages.length")
    expect(tab.settle().field("Speed")).to_have_value("2")
    tab.reach(min(30, tab.generation() + 1))
    tab.choose("Speed", "170")
    expect(tab.page.locator(".ua-story").first).to_contain_text("Result")
    for side, rival in enumerate([{}, {"scheme": "population", "target": "HH+LH"}]):
        assert (pixels(tab, side) == PALETTE[short_run(30, **rival).lattice]).all()
    assert not tab.findings()

    # A restarted server does not know this session's kernel.
    with tab.offline():
        tab.page.evaluate("solara.debug.kernel()._id = crypto.randomUUID()")
    with tab.page.expect_navigation():
        tab.button("Refresh").click()
    expect(tab.ready().field("Pays").nth(1)).to_have_value("HH+LH")


@pytest.mark.slow
def test_sweep_caps_replays_and_outlives_back_and_reload(visit):
    tab = visit(SHORT)
    tab.press("Step", "Sweep")
    progress = tab.page.locator(".ua-progress")
    tab.type("Replicates", "5000")
    tab.press("Run sweep")
    expect(tab.page.get_by_role("alert")).to_contain_text("the dashboard allows up to")
    tab.choose("Pays", "HH")
    tab.choose("Watches", "neighbourhood")
    tab.type("Threshold", "25%, 50%")
    tab.type("Payment θ", "0.3, 0.4")
    tab.type("Replicates", "3")
    tab.press("Run sweep")
    expect(progress).to_contain_text("Finished: 12 of 12")
    tab.reload_slowly()
    expect(progress).to_contain_text("Finished: 12 of 12")
    figures = tab.page.locator(".ua-figure svg")
    expect(figures).to_have_count(3)
    expect(figures.first).to_be_in_viewport(ratio=1)
    plan = {"scheme": "neighbourhood", "threshold": [0.25, 0.5], "theta": [0.3, 0.4]}
    runs, summary = sweep(plan, replicates=3, workers=1)
    pd.testing.assert_frame_equal(pd.read_csv(downloaded(tab, "All scenarios (CSV)")), summary)
    assert not tab.findings()

    figures.nth(1).locator(".mark-text.role-mark text").nth(3).click()  # a square's number
    expect(tab.page.locator(".ua-command")).to_contain_text(
        f"--threshold 0.5 --theta 0.4 --seed {runs.seed[0]}"
    )
    tab.settle().page.go_back()
    expect(progress).to_contain_text("Finished")
    tab.settle().page.go_back()
    expect(tab.page.locator(".ua-command")).to_contain_text("--size 20 --generations 30")
    tab.settle().page.go_forward()
    expect(progress).to_contain_text("Finished")


@pytest.mark.slow
def test_solara_run_with_your_own_investor_asks_no_cdn(visit, tmp_path):
    (tmp_path / "own_page.py").write_text(OWN_PAGE)
    asked = []

    class Cdn(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Cdn) as cdn:
        threading.Thread(target=cdn.serve_forever, daemon=True).start()
        mock = {"SOLARA_ASSETS_CDN": f"http://127.0.0.1:{cdn.server_port}/"}
        with serving(solara_run(tmp_path / "own_page.py"), **mock) as (address, _):
            tab = visit("size=10&start=cluster+HH+in+LL+side+3&unfair=2", address)
            expect(tab.page.locator(".ua-story")).to_contain_text("Your Frontier")
            expect(tab.page.locator(".ua-panel")).to_contain_text("no use of: Watches, Pays")
            expect(tab.field("Engine")).to_have_value("compiled")
            tab.tick("Doubled")
            tab.press("Step")
            expect(tab.number("cost")).to_have_text("2")  # the four corners
            tab.page.wait_for_url(lambda url: "doubled=" in url)
            tab.page.mouse.click(*on_the_board(tab, 0.45, 0.45))
            expect(tab.page.locator(".ua-inspector")).to_contain_text("Paid 0.5")
            tab.press("Compare")
            tab.choose("Investor", "the paper's")
            expect(tab.field("Unfair")).to_have_count(1)
            tab.press("Sweep")
            tab.type("Unfair", "1 to 3 by 1")
            tab.press("Run sweep")
            expect(tab.page.locator(".ua-progress")).to_contain_text("Finished: 30 of 30")
            tab.page.close()
        cdn.shutdown()
    assert not asked


@pytest.mark.slow
def test_mesas_own_solaraviz_shows_and_steps_our_model(browser):
    script = Path(__file__).parents[2] / "benchmarks" / "stock_page.py"
    with serving(solara_run(script)) as (address, process):
        tab = Tab(browser.new_page())
        tab.page.goto(address)
        lattice = tab.page.locator("img.widget-image").first
        start = lattice.get_attribute("src")
        tab.press("Step")
        expect(lattice).not_to_have_attribute("src", start)
        tab.page.close()
        assert "Traceback" not in process.log.read_text()
