import pytest
from playwright.sync_api import expect

from ultimatum_abm.course.lectures import LESSONS, query_of

pytestmark = pytest.mark.browser


def text(tab, part):
    return " ".join(tab.page.locator(part).all_inner_texts())


def test_a_student_plays_predicts_and_competes_and_a_reload_loses_nothing(visit):
    tab, lesson = visit("tab=learn"), LESSONS["one-game"]
    expect(tab.button("Show the answer")).to_be_disabled()
    expect(tab.page.locator(".ua-chart")).to_have_count(0)
    tab.press("LL: offers unfair, accepts anything")
    assert "You offer 0.1, and they refuse" in text(tab, ".ua-told")
    assert text(tab, ".ua-marked") == "0.25"
    tab.page.locator(".ua-lattice canvas").click()
    expect(tab.page.locator(".ua-inspector")).to_be_visible()
    matrix, cell = (tab.page.locator(p).bounding_box() for p in (".ua-matrix", ".ua-inspector"))
    assert matrix["y"] + matrix["height"] <= cell["y"]
    tab.press("Close the explanation", "HL", "Show the answer")
    assert "Not so" in text(tab, ".ua-text") and lesson.explanation in text(tab, ".ua-text")
    assert not tab.findings()

    tab.choose("Lecture", "Cooperation in space")
    tab.press("Challenge", "Score my investor")
    assert "No points: it reached" in text(tab, ".ua-text")
    tab.choose("Watches", "each neighbourhood")
    tab.type("Threshold", "75")
    tab.type("Payment θ", "4")
    tab.press("Score my investor")
    assert "Points: 100." in text(tab, ".ua-text")
    scores = text(tab, ".ua-scores")
    assert "The reference is" not in scores

    tab.page.wait_for_function("JSON.stringify(sessionStorage).includes('75%')")
    tab.page.wait_for_function("location.search.includes('step=7')")
    tab.page.reload()
    tab.ready().page.wait_for_selector(".ua-scores table")
    assert text(tab.settle(), ".ua-scores") == scores
    tab.press("Show the reference")
    assert "neighbourhood, C, threshold 75%, θ 4" in text(tab, ".ua-reference")
    tab.page.wait_for_selector(".ua-scores svg")


def test_on_a_phone_the_question_and_the_lattice_come_first(visit):
    tab = visit(query_of("kaleidoscope"), width=390, touch=True)
    question, lattice, setting = (
        tab.page.locator(part).bounding_box()
        for part in (".ua-question", ".ua-lattice", ".ua-setting")
    )
    assert question["y"] < lattice["y"] < setting["y"]
    assert lattice["y"] + lattice["height"] < tab.page.viewport_size["height"]
    assert tab.page.locator(".ua-learn").evaluate("tab => tab.scrollWidth <= tab.clientWidth")
    tab.press("Step")
    assert tab.generation() == 1
    tab.press("It dies out", "Show the answer", "Next")
    assert text(tab, ".ua-question") == LESSONS["taking-turns"].question
    tab.page.wait_for_function("document.querySelector('.ua-learn').scrollTop === 0")
