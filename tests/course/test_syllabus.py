import shutil
from pathlib import Path

import pytest
from courses import COURSE, write_course
from lecturing import CHALLENGES, LECTURES, LESSONS, query_of

import ultimatum_abm.course
from ultimatum_abm import InputError
from ultimatum_abm.course.syllabus import read_courses
from ultimatum_abm.dashboard.state.links import query_for, read_query
from ultimatum_abm.dashboard.state.visit import Visit
from ultimatum_abm.text.errors import Note

STOCK_FILES = Path(ultimatum_abm.course.__file__).with_name("lectures")
# A room stores a vote as its option's words, so these must outlast any rewording.
RELEASED_OPTIONS = {
    "dilemma": "The D|The C beside it|The C far from it",
    "clusters": "Neither|Only the block of four|Both",
    "space": "In both|Only where everyone meets|Only on the lattice|In neither",
    "kaleidoscope": "It dies out|Everyone defects|A pattern that keeps changing",
    "taking-turns": "Nothing|The symmetry goes, but a third still cooperate|Cooperation dies out",
    "snowdrift": "More than 40%|About 40%|Fewer than 40%",
    "one-game": "HL|LL|They earn the same",
    "lone-invader": "It spreads|It stays alone|It disappears",
    "safety-in-numbers": "Neither|Only the large one|Both",
    "whom-to-pay": "HH alone|Every fair proposer, HH and HL|It makes no difference",
    "what-to-watch": "They are about equal|Paying all costs 10 times as much|"
    "Paying all costs 100 times as much",
    "mutation": "It levels off, as on the left|It keeps growing|It falls to nothing",
    "hub": "Everyone copies it|It stays rich, among cooperators|It turns cooperator",
    "hubs": "Among equals|Among hubs|It makes no difference",
    "averaged": "Yes, as well as before|About half as well|No",
    "pay-hubs": "A little for all|A lot for the hubs|It makes no difference",
    "trust": "Yes: TR usually takes over|No: TR usually stays a minority, or dies out",
    "pay-for-trust": "For trusting|For returning|It makes no difference",
}


def test_stored_votes_find_their_lessons_and_options():
    assert [(key, "|".join(each.options)) for key, each in LESSONS.items()] == [
        *RELEASED_OPTIONS.items()
    ]


def test_every_step_has_a_link_that_opens_it(tmp_path):
    syllabus = read_courses([write_course(tmp_path, name="Täuben & Co.toml")], with_stock=True)
    assert [lecture.key for lecture in syllabus.lectures][:2] == ["täuben-co", "cooperation"]
    for step in (step for lecture in syllabus.lectures for step in lecture.steps):
        visit = Visit(syllabus.query_of(step.key), syllabus=syllabus)
        assert visit.bookmark.lecture.steps[visit.bookmark.step] is step
        assert read_query(query_for(visit.link), syllabus=syllabus) == visit.link
    assert Visit("tab=learn", syllabus=syllabus).bookmark.lecture.key == "fairness"
    assert Visit("", syllabus=syllabus).bookmark.lecture.key == "täuben-co"


def test_links_to_lectures():
    assert query_of("one-game") == "tab=learn&step=1"
    assert read_query("tab=learn&lecture=Fairness&step=2") == read_query("tab=learn&step=2")
    with pytest.raises(InputError, match="cooperation, fairness or networks, not 'trust'"):
        read_query("tab=learn&lecture=trust")
    with pytest.raises(InputError, match="from 1 to 7"):
        read_query("tab=learn&lecture=networks&step=8")


def test_a_lesson_shows_a_bill_only_if_somebody_pays():
    for lesson in (lesson for lesson in LESSONS.values() if "cost" in lesson.show):
        assert all(run.parameters.scheme != "none" for run in lesson.runs)


@pytest.mark.parametrize(
    ("key", "credit"),
    [
        ("taking-turns", "Huberman and Glance"),
        ("snowdrift", "Hauert and Doebeli"),
        ("safety-in-numbers", "Page, Nowak and Sigmund"),
        ("one-game", "Oosterbeek, Sloof and van de Kuilen"),
    ],
)
def test_a_result_is_credited_with_its_answer(key, credit):
    assert credit in LESSONS[key].explanation and credit in " ".join(LESSONS[key].sources)


@pytest.mark.parametrize("stock", LECTURES, ids=lambda lecture: lecture.key)
def test_a_teachers_copy_of_a_stock_lecture_takes_its_place(stock, tmp_path):
    copy = Path(shutil.copy(STOCK_FILES / f"{stock.key}.toml", tmp_path / "mine.toml"))
    with pytest.warns(Note, match=f"built-in lecture {stock.key}, and replaces it"):
        syllabus = read_courses([copy], with_stock=True)
    assert syllabus.opening is not stock and syllabus.opening.lessons == stock.lessons
    assert syllabus.challenges.keys() == CHALLENGES.keys()


def test_a_site_has_only_the_lectures_named(tmp_path):
    syllabus = read_courses([write_course(tmp_path), Path("networks")], with_stock=False)
    assert [lecture.key for lecture in syllabus.lectures] == ["hawks", "networks"]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("a.toml", '"contest"', '"trust"', "lesson 5 of 'Net.*'trust' is taken by lesson 1"),
        ("a.toml", '"contest"', '"the-class-plays"', "taken by the room"),
        ("a.toml", '"A poll"', '"friends!"', "lesson 3 of .*'a/friends' is taken by lesson 2"),
        ("networks.toml", "", "", "name cannot be the lecture's key"),
    ],
)
def test_no_two_questions_share_their_votes(tmp_path, name, old, new, message):
    with pytest.raises(InputError, match=message):
        read_courses([write_course(tmp_path, COURSE.replace(old, new), name)], with_stock=True)


def test_a_file_given_twice(tmp_path):
    with pytest.raises(InputError, match="another course already has 'hawks'"):
        read_courses([write_course(tmp_path)] * 2, with_stock=True)
