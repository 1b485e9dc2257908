"""An exported site reads and writes the URLs of the dashboard."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from random_runs import runs_beyond

from ultimatum_abm import InputError, Parameters
from ultimatum_abm.dashboard.state.editing import with_true_threshold
from ultimatum_abm.dashboard.state.links import Link, query_for, read_query
from ultimatum_abm.web.presets import presets_for
from ultimatum_abm.web.vocabulary import settings_of

pytestmark = pytest.mark.browser
READ = """async (query) => {
  try {
    const { settings, seed, ...rest } = await readLink(query, content.lectures);
    if (!settings) return rest;
    const idle = Object.keys(unused(settings)).sort();
    return { settings, idle, seed: String(seed), query: await queryFor(settings, seed), ...rest };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}"""


def assert_read_alike(js, query):
    link, read = read_query(query), js(READ, query)
    expected = with_true_threshold(link.settings[0])[0]
    assert read.get("settings") == pytest.approx(settings_of(expected)), read
    assert (read["seed"], read["idle"]) == (str(link.seed), sorted(expected.unused()))
    back = read_query(read["query"])
    assert (back.settings, back.seed) == ((expected.replace(),), link.seed)


@settings(max_examples=150)
@given(runs_beyond())
def test_any_link_of_explore(js, rules):
    assume(isinstance(rules["network"], str))
    seed = rules.pop("rng")
    assert_read_alike(js, query_for(Link(settings=(Parameters.read(rules),), seed=seed)))


def test_every_scenario_and_a_painted_start(js):
    painted = Parameters(start=np.random.default_rng(0).integers(0, 4, (40, 40)))
    for rules in (*presets_for().values(), painted):
        assert_read_alike(js, query_for(Link(settings=(rules,), seed=2**64 - 1)))


@pytest.mark.parametrize(
    "query",
    [
        "Scheme=Neighborhood&target=hh+lh&THETA=0,2&threshold=60%25&utm_source=mail",
        "mutation-rate=1e-3&self_play=true&schedule=async&budget=Inf&size=12.0",
        "update=deterministic&start=hh=25%25+ll=0.75",
        "game=dilemma&sucker=%E2%88%920.5&network=Scale+free&nodes=50&goal=d",
        "game=Hawk:+-1+2+/+Dove:+0+1&target=dove",
    ],
)
def test_links_as_people_type_them(js, query):
    assert_read_alike(js, query)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("size=301", "Size must be a whole number from 3 to 300, not “301”"),
        ("theta=-1", "Payment θ must be a number from 0"),
        ("theta=1,000", "could mean a decimal or thousands"),
        ("theta=1e-12", "too small"),
        ("theta=", "Payment θ must be"),
        ("theta=1&theta=2", "gives theta two values"),
        ("scheme=all", "Watches must be none, population, neighbourhood or hubs"),
        ("target=C", "one or more of HH, HL, LH, LL"),
        ("low=0.6", "must be below"),
        ("seed=-1", "Seed must be"),
        ("start=HH=0.5", "add up to 1"),
        ("size=5&start=cluster+side+6", "does not fit"),
        ("start=painted.abc", "damaged"),
        ("network=ring&degree=3", "even number"),
        ("network=complete", "500,000 links"),
        ("network=constructor", "Network must be"),
        ("game=a:1+2", "2 to 4 named rows"),
        ("game=a%2Bb:1+2+/+c:3+4", "2 to 4 named rows"),
        ("tab=learn&lecture=trust", "one of cooperation, fairness, networks"),
        ("tab=learn&step=8", "from 1 to 7"),
    ],
)
def test_what_the_dashboard_refuses_is_refused_with_its_cause(js, query, words):
    with pytest.raises(InputError):
        read_query(query)
    assert words in js(READ, query)["problem"]


def test_links_to_lessons_and_keys_of_no_use(js):
    assert js(READ, "tab=learn&step=3") == {"lecture": "fairness", "step": 2, "remark": ""}
    assert js(READ, "lecture=Networks")["lecture"] == "networks"
    assert js(READ, "forcedownload=0") == {
        "lecture": "cooperation",
        "step": 0,
        "remark": "This site ignores “forcedownload” in the URL.",
    }
    assert "“thetta”" in js(READ, "size=9&thetta=1")["remark"]
    assert "no effect on this run: theta." in js(READ, "theta=2")["remark"]
    assert "or present, not “compare”" in js(READ, "tab=compare")["problem"]
