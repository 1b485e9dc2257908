"""What a newcomer meets, in a real browser."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
CONTROLS = """() => [...document.querySelectorAll('.ua-page :is(button, input, select, summary)')]
  .filter((control) => control.checkVisibility()).length"""


def test_the_question_and_play_are_in_sight_on_every_screen(visit):
    tab = visit()
    headline = tab.page.locator(".ua-headline")
    for words in ("How cheaply can you buy fairness?", "Each square is a player", "Press Play"):
        expect(headline).to_contain_text(words)
    assert tab.page.evaluate(CONTROLS) <= 27
    sliders = tab.page.locator(".ua-panel input[type=range]:visible").all()
    assert len(sliders) == 4
    for width, height in ((1024, 768), (1366, 768), (1920, 1080), (390, 750)):
        tab.page.set_viewport_size({"width": width, "height": height})
        parts = [headline, tab.button("Play"), tab.page.locator(".ua-lattice")]
        for part in parts + sliders * (width > 390):
            expect(part).to_be_in_viewport(ratio=0.99)


def test_a_run_ends_beside_the_cheapest_known(visit):
    tab = visit("update=deterministic&scheme=neighbourhood&target=HH&threshold=1&theta=2")
    tab.press("Play")
    headline = tab.page.locator(".ua-headline")
    expect(headline).to_contain_text("Cheapest that we know for 100%")
    expect(headline).to_contain_text(f"fair, cost {tab.settle().number('cost').inner_text()}.")
    tab.press("Reset")
    expect(headline).to_contain_text("How cheaply")


def test_sweep_opens_on_both_schemes_and_back_undoes_an_upload(visit):
    tab = visit("tab=sweep")
    plot = tab.page.locator(".ua-figure svg").first
    expect(plot).to_be_in_viewport(ratio=1)
    expect(plot.locator(".role-legend-label")).to_contain_text(["population", "neighbourhood"])
    expect(tab.field("Watches")).to_have_value("both")
    expect(tab.page.locator(".ua-findings")).to_contain_text("Explore names can cost less")
    tab.page.set_viewport_size({"width": 390, "height": 750})
    expect(plot).to_be_in_viewport(ratio=0.99)
    tab.page.set_viewport_size({"width": 1024, "height": 768})
    expect(tab.page.locator(".ua-maps svg").first).to_be_in_viewport()
    tab.choose("Watch", "0")
    expect(tab.page.locator(".ua-command")).to_contain_text("--scheme population")
    tab.press("Reset")

    tab.unfold("Game and payoffs")
    tab.upload("Upload payoffs", "game.csv", ",hawk,dove\nhawk,-1,2\ndove,0,1")
    tab.page.wait_for_url(lambda url: "hawk" in url)
    tab.page.go_back()
    expect(tab.page.locator(".ua-legend")).to_contain_text("offers fair")
    tab.settle().page.go_forward()
    expect(tab.page.locator(".ua-legend")).to_have_text("hawkdove")
