"""The tutorial gives what it says, step by step."""

import re

import pytest
from browsing import Tab, serving
from tutorial import TEXT, follow

pytestmark = pytest.mark.slow


@pytest.mark.browser
def test_the_first_step(browser):
    said = " ".join(TEXT.split())
    with serving() as (address, _):
        tab = Tab(browser.new_page()).open(address)
        tab.choose("Speed", "170")
        for scenario, claim in [
            ("No investor", "the run ends {} fair."),
            ("Help lonely fair players", "The run ends {} fair, at a cost of {}."),
        ]:
            tab.choose("Scenario", scenario)
            tab.press("Play")
            tab.reach(500)
            shown = tab.page.get_by_text(re.compile("^Result:")).inner_text()
            numbers = re.findall(r"[\d,]+\.\d%?", shown)
            assert f"**{scenario}**" in said and claim.format(*numbers) in said
        assert tab.field("Payment θ").is_visible() and not tab.faults
        tab.page.close()


def test_the_other_steps(tmp_path):
    follow(tmp_path)
    table = TEXT[TEXT.index("| Minimum fairness") :].partition("\n\n")[0]
    assert table in (tmp_path / "results/frontier/tables/cheapest.md").read_text(encoding="utf-8")
    assert (tmp_path / "history.png").exists()
