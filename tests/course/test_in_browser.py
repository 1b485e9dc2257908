"""The lesson player, in Learn and on an exported site."""

import base64
import io
import json

import numpy as np
import pytest
from browsing import APP, serving
from courses import HOSTILE, write_course
from lecturing import CHALLENGES, LESSONS, TRIED, query_of, results
from PIL import Image, ImageColor
from rooms import Phone, Teacher, printed_key

from ultimatum_abm import CompiledModel
from ultimatum_abm.charts import style
from ultimatum_abm.cli import main
from ultimatum_abm.course.reading import read_lecture

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert main(["export", "--out", str(folder)]) == 0
    return (folder / "index.html").as_uri()


@pytest.fixture(params=["learn", "site"])
def address(request):
    return request.getfixturevalue("server" if request.param == "learn" else "site")


def text(tab, part):
    return " ".join(tab.page.locator(part).all_inner_texts())


def play_to_the_end(tab):
    tab.press("Play")
    tab.button("Go on").wait_for()
    tab.settle()


def colours(tab, side=0):
    picture = tab.pictures(".ua-lattice")[side].split(",")[1]
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(picture))).convert("RGB"))


def painted(lattice, strategies):
    return np.array([*map(ImageColor.getrgb, style.colours(strategies).values())])[lattice]


def test_a_student_plays_predicts_and_competes_and_a_reload_loses_nothing(visit, address):
    tab, lesson = visit("tab=learn", address), LESSONS["one-game"]
    assert tab.button("Show the answer").is_disabled()
    tab.press("LL: offers unfair, accepts anything")
    assert "You offer 0.1, and they refuse" in text(tab, ".ua-told")
    assert text(tab, ".ua-marked") == "0.25"
    tab.press("LL: offers unfair, accepts anything")
    assert "and meet LL" in text(tab, ".ua-told")
    tab.page.locator(".ua-lattice canvas").click()
    assert "Score: 1.2." in text(tab.settle(), ".ua-inspector")
    matrix, cell = (tab.page.locator(p).bounding_box() for p in (".ua-matrix", ".ua-inspector"))
    assert matrix["y"] + matrix["height"] <= cell["y"]
    tab.press("Close the explanation", "HL", "Show the answer")
    answer = text(tab, ".ua-text")
    assert "You chose “HL”. The answer is “LL”." in answer
    assert all(words in answer for words in (lesson.explanation, *lesson.sources))
    assert not tab.findings()

    tab.choose("Lecture", "Cooperation in space")
    tab.press("Challenge", "Score my investor")
    assert "No points: it reached" in text(tab, ".ua-text")
    tab.choose("Watches", "each neighbourhood")
    assert "share of its neighbours is at most the threshold" in text(tab, ".ua-text")
    tab.type("Threshold", "80")
    assert "80% acts as 75%" in text(tab, ".ua-remark")
    tab.type("Payment θ", "lots")
    assert "Payment θ must be" in text(tab, ".ua-problem")
    tab.type("Payment θ", "4")
    tab.press("Score my investor", "Score my investor")
    assert "Points: 100." in text(tab, ".ua-text")
    scores = text(tab, ".ua-scores")
    assert scores.count("threshold") == 2 and "The reference is" not in scores

    tab.page.wait_for_function("location.search.includes('step=7')")
    tab.page.reload()
    assert text(tab.ready(), ".ua-scores") == scores
    assert tab.field("Payment θ").input_value() == "4"
    tab.press("Show the reference")
    assert "neighbourhood, C, threshold 75%, θ 4" in text(tab, ".ua-reference")
    band, reference, best = tab.page.evaluate(  # at once, as the plot is still filling in
        """[...document.querySelectorAll(".ua-standings :is(rect, g circle)")]
          .map((mark) => mark.getBBox().y + mark.getBBox().height)"""
    )
    assert reference == best < band + 6  # the radius
    assert not tab.findings()
    tab.page.go_back()
    tab.page.get_by_role("heading", name="The dilemma").wait_for()
    tab.page.go_back()
    tab.page.get_by_text("You chose “HL”").wait_for()


def test_a_long_list_of_attempts_keeps_the_best(visit, site):
    tab, challenge = visit("tab=learn", site), CHALLENGES["fairness-challenge"]
    best = challenge.reference().values
    entries = [*(best | {"theta": f"0.00{n + 10}"} for n in range(11)), best]
    # As the release before the lesson player stored them.
    kept = {"format": 1, "predictions": {"one-game": 1}, "revealed": ["one-game"], "games": {}}
    kept = json.dumps([1, kept | {"attempts": {challenge.key: entries}}])
    tab.page.evaluate("kept => sessionStorage.setItem('ultimatum:course', kept)", kept)
    tab.page.reload()
    assert "That is right" in text(tab.ready(), ".ua-text")
    tab.press("Challenge")
    tab.type("Payment θ", "0.005")
    tab.press("1", "Challenge", "Score my investor")
    rows = tab.page.locator(".ua-attempts tr").all_inner_texts()[1:]
    assert len(rows) == 12 and "θ 0.005" in rows[0] and rows[-1].endswith("100")

    tab.page.evaluate("sessionStorage.setItem('ultimatum:course', '[1, {}]')")
    tab.page.reload()
    assert "could not be kept" in text(tab.ready(), ".ua-contents")


def test_lessons_cost_the_server_nothing_and_outlast_a_visit_to_explore(visit):
    tab = visit(query_of("safety-in-numbers"))
    tab.page.evaluate(
        """() => {
          const socket = solara.debug.ws(), send = socket.send.bind(socket);
          window.sent = [];
          socket.send = (message) => {
            if (String(message).includes("comm_msg")) sent.push(message);
            send(message);
          };
        }"""
    )
    tab.choose("Click to", "paint HH")
    tab.press("Blank")
    lattice = tab.page.locator(".ua-lattice canvas").first
    for key in ("Enter", "Enter", "ArrowLeft", "Enter"):
        lattice.press(key)
    tab.press("Step", "Reset", "Both", "Show the answer")
    cells = np.full((14, 14), 3)
    cells[7, 6:8] = 0
    assert all((colours(tab, side) == painted(cells, style.COLOURS)).all() for side in (0, 1))
    assert tab.page.evaluate("sent") == []
    tab.press("Step", "Explore", "Learn")
    assert tab.generation() == 1


def test_on_a_phone_the_rules_come_first_and_play_after_the_prediction(visit, address):
    tab = visit(query_of("clusters"), address, width=390, touch=True)
    parts = "setting", "preview", "matrix", "question", "options", "play", "lattices"
    tops = [tab.page.locator(f".ua-{part}").bounding_box()["y"] for part in parts]
    assert tops == sorted(tops) and tops[-1] < tab.button("Show the answer").bounding_box()["y"]
    assert tab.page.locator(".ua-learn").evaluate("tab => tab.scrollWidth <= tab.clientWidth")
    tab.press("Step")
    lattices = tab.page.locator(".ua-lattices").bounding_box()
    assert tab.generation() == 1 and 0 < lattices["y"] <= 769 - lattices["height"]
    tab.press("Both", "Show the answer", "Next")
    assert text(tab, ".ua-question") == LESSONS["space"].question
    tab.page.wait_for_function("document.querySelector('.ua-learn').scrollTop === 0")


def test_the_evidence_is_large_and_rightly_named(visit, site):
    tab = visit(query_of("taking-turns"), site, width=1366)
    boxes = [each.bounding_box() for each in tab.page.locator(".ua-lattice").all()]
    assert sum(box["width"] for box in boxes) > 0.6 * 1366
    tab.press("Nothing", "Show the answer")
    tab.type("Temptation T", "1.65")
    tab.choose("Start", "random, with 90% C")
    tab.press("Play")
    tab.reach(30)
    tab.press("Pause")
    assert all(60 < float(share[:-1]) < 80 for share in tab.number("fairness").all_inner_texts())

    tab = visit(query_of("hub"), site)
    assert text(tab, "[data-number=score]") == "43.2" and "Score of player 1" in text(
        tab, ".ua-side"
    )

    tab = visit(query_of("pay-for-trust"), site)
    play_to_the_end(tab)
    assert text(tab, ".ua-run:first-child .ua-numbers").split() == [
        *("Trusting", "and", "returning", "0.0%")
    ]
    assert (colours(tab) == ImageColor.getrgb(style.COLOURS["LH"])).all()  # TK is no blue
    tab.press("Try 20 seeds")
    shares = results(LESSONS["pay-for-trust"].runs[1].parameters, seeds=TRIED)
    spread = f"mean {shares.mean():.0%}, from {shares.min():.0%} to {shares.max():.0%}"
    assert f"Pay for returning: {spread}" in text(tab, ".ua-seeds")
    assert "No investor: mean 0%" in text(tab, ".ua-seeds") and not tab.findings()


def test_the_playground_follows_a_link_of_explore_and_requests_nothing(visit, site):
    tab, requests = visit("tab=explore", site), []
    tab.page.on("request", lambda request: requests.append(request.url))
    tab.open(address := f"{site}?scheme=neighbourhood&target=HH%2BLH&theta=0.2&seed=1")
    tab.type("Speed", "170")
    tab.tick("Well-mixed theory")
    play_to_the_end(tab)
    model = CompiledModel(scheme="neighbourhood", target="HH+LH", theta=0.2, rng=1)
    model.run_model()
    assert text(tab, "[data-number=cost]") == "5,231.2" and requests == [address]
    assert (colours(tab) == painted(model.lattice, style.COLOURS)).all()
    assert not tab.findings()

    tab.unfold("Game and payoffs")
    tab.choose("Game", "trust game")
    tab.unfold("Network and update rule")
    tab.choose("Network", "scale-free: has hubs")
    for view in ("score", "who was paid", "phase portrait"):
        tab.choose("Show", view)
    assert "share that trusts" in tab.page.locator(".ua-portrait svg").text_content()
    tab.page.wait_for_function("location.search.includes('network=scale_free&nodes=1000')")
    tab.press("Step", "Lessons")
    tab.page.wait_for_function("location.search.includes('tab=learn')")
    tab.page.go_back()
    tab.field("Scenario").wait_for()
    assert tab.settle().generation() == 1
    tab.open(f"{site}?size=2")
    assert "This URL cannot be used" in text(tab, ".ua-page > .ua-problem")


def test_a_site_plays_in_a_frame_that_has_no_storage_or_address(visit, site, tmp_path):
    tab = visit("", site)
    frame = f'<iframe sandbox="allow-scripts" src="{site}" width="1200" height="700"></iframe>'
    (tmp_path / "platform.html").write_text(frame)
    tab.page.goto((tmp_path / "platform.html").as_uri())
    inside = tab.page.frame_locator("iframe")
    for name in ("The D", "Show the answer", "Next", "Playground", "Step"):
        inside.get_by_role("button", name=name, exact=True).click()
    inside.locator("[data-number=generation]", has_text="1").wait_for()


def go_through_the_teachers_course(tab):
    assert HOSTILE in text(tab, ".ua-setting") and not tab.page.locator("img[src=x]").count()
    assert tab.page.locator(".ua-setting p").first.get_attribute("lang") == "de"
    tab.press(f"Neither {HOSTILE}", "Step", "Show the answer")
    tab.type("Noise K", "2")
    tab.press("Step")
    model = CompiledModel(game="Hawk: -1 2 / Dove: 0 1", size=30, rng=1)
    for model.noise in (0.1, 2):
        model.step()
    assert (colours(tab) == painted(model.lattice, ("Hawk", "Dove"))).all()
    tab.press("Next")
    tab.page.locator(".ua-lattice canvas").first.press("Enter")
    assert "Player Ann, with 3 neighbours" in text(tab.settle(), ".ua-inspector")
    assert "<b>Di</b>" in text(tab, ".ua-inspector")
    tab.press("3", "A dove", "Confirm my choice")
    assert text(tab, ".ua-after > p") == "You chose “A dove”."
    tab.press("Next", "Score my investor")


def test_a_teachers_course_on_a_phone(visit, tmp_path):
    assert main(["export", "--out", str(tmp_path), "--course", str(write_course(tmp_path))]) == 0
    tab = visit("", (tmp_path / "index.html").as_uri(), width=390, touch=True)
    assert tab.page.title() == f"Hawks and doves {HOSTILE}"
    go_through_the_teachers_course(tab)
    assert tab.page.locator(".ua-learn").evaluate("tab => tab.scrollWidth <= tab.clientWidth")
    tab.page.get_by_role("link", name="Handout to print").click()
    tab.page.get_by_text("Reading list").wait_for()
    assert HOSTILE in text(tab, "h1")


def test_a_teachers_course_in_learn_and_in_the_room(visit, tmp_path):
    flags = "--course", str(write_course(tmp_path)), "--room", str(tmp_path / "room")
    with serving([*APP, *flags]) as (address, process):
        teacher, ada = Teacher(address, printed_key(process)), Phone(address).join("Ada")
        for key, option in (("contest", "Hawks"), ("hawks/a-poll", "A dove")):
            teacher.do("ask", key)
            ada.answer(option=option)
            teacher.do("conclude", key)
        assert ada.view()["question"]["answer"] is None
        rows = teacher.ok("/api/teacher/answers.csv").decode().splitlines()[1:]
        assert [row.split(",")[6:8] for row in rows] == [["Hawks", "0"], ["A dove", ""]]

        tab = visit("theta=0.3&scheme=population&seed=5", address)
        tab.unfold("Download")
        with tab.page.expect_download() as download:
            tab.press("Save as a lesson")
        download.value.save_as(saved := tmp_path / download.value.suggested_filename)
        (run,) = read_lecture(saved).lessons[0].runs
        assert (run.parameters.departures(), run.seed) == (
            {"scheme": "population", "theta": 0.3},
            5,
        )

        tab.press("Learn")
        go_through_the_teachers_course(tab)
        tab.press("Show the reference")
        assert "still competing" in text(tab, ".ua-scores")
        teacher.do("conclude", "hawks/challenge")
        tab.press("Show the reference")
        assert "The reference is" in text(tab, ".ua-scores")
        teacher.do("send", "?tab=learn&lecture=hawks&step=3")
        tab.page.get_by_role("heading", name="A poll").wait_for()
        tab.page.goto("about:blank")
        assert "Traceback" not in process.log.read_text()
