import numpy as np
import pytest
from playbacks import STAR, Graded

from ultimatum_abm import InputError
from ultimatum_abm.dashboard.state.links import Link, query_for, read_query
from ultimatum_abm.engines import rules_for
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.web.presets import presets_for


def test_every_preset_survives_a_link():
    own = Parameters.read({"game": "R&D: 1 -2 / 100%: 3 4", "target": "100%"})
    for given in (*presets_for().values(), own):
        link = Link(settings=(given,), seed=2**64 - 1)
        assert read_query(query_for(link)) == link


def test_links_to_the_other_tabs():
    link = read_query("tab=compare&size=9&scheme=population&theta=2&b_budget=5&engine=agents")
    sides = [(side.size, side.scheme, side.theta, side.budget) for side in link.settings]
    assert sides == [(9, "population", 2, None), (9, "none", 0.1, 5)]
    trust = read_query("tab=compare&game=trust&target=NK&b_scheme=hubs&network=triangles")
    assert [side.target for side in trust.settings] == ["NK", "TR"]
    learn = Link("Learn", step=6), Link("Learn", step=1, lecture="networks")
    for other in (link, trust, Link("Sweep"), *learn):
        assert read_query(query_for(other)) == other
    for bad in ("tab=home", "tab=learn&step=99", "engine=fast", "b_theta=1", "until=3"):
        with pytest.raises(InputError):
            read_query(bad)


def test_links_as_they_get_passed_on():
    assert read_query("target=HH+LH&Theta=25%25&utm_source=mail").settings[0].target == "HH+LH"
    with pytest.raises(InputError, match="two values"):
        read_query("theta=1&theta=2")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("size=5000", "from 3 to 300"),
        ("network=ring&size=200", "up to 10,000 players, not 40,000"),
        ("network=complete&nodes=2000", "up to 500,000 links"),
        ("start=painted.eNor", "only a part of the URL"),
        ("network=club.txt%231a2b3c4d", "Upload that file"),
    ],
)
def test_what_a_link_cannot_ask(query, message):
    with pytest.raises(InputError, match=message):
        read_query(query)


def test_a_link_reads_no_file(tmp_path):
    (tmp_path / "star.txt").write_text(STAR)
    for name in ("network", "game", "investor"):
        with pytest.raises(InputError, match="must be|Unknown parameter"):  # noqa: RUF043
            read_query(f"{name}={tmp_path / 'star.txt'}")


def test_the_largest_painted_start_fits_an_address():
    start = np.random.default_rng(1).integers(4, size=(300, 300))
    link = Link(settings=(Parameters.read({"start": start}),))
    assert len(query_for(link)) < 40_000 and read_query(query_for(link)) == link


def test_own_parameters_and_the_built_in_rival():
    rules = rules_for(Graded)
    link = read_query("tab=compare&until=7&b_who=HL", rules)
    assert [(side.until, side.who) for side in link.settings] == [(7, "HH"), (3, "HL")]
    stock = read_query("tab=compare&until=7&b_investor=stock&b_scheme=population", rules)
    assert [bool(side.rules.investor) for side in stock.settings] == [True, False]
    for other in (link, stock):
        assert read_query(query_for(other), rules) == other


def test_a_link_says_how_a_game_that_is_not_in_our_form_was_read():
    with pytest.warns(UserWarning, match="two players' payoffs"):
        link = read_query("game=C: 1,1 0,0 / D: 0,0 2,2")
    assert link.remark == "The game was read as C: 1 0 / D: 0 2."
    assert read_query(query_for(link)).remark == ""
