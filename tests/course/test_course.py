import json
from itertools import product

import pytest
from lecturing import payoff

from ultimatum_abm import InputError
from ultimatum_abm.course.lectures import CHALLENGES, LECTURES, LESSONS, query_of
from ultimatum_abm.dashboard.state.course import MOST_ATTEMPTS, Course
from ultimatum_abm.dashboard.state.links import Link, query_for, read_query
from ultimatum_abm.dashboard.state.one_game import tell

CHALLENGE = CHALLENGES["fairness-challenge"]
FIELDS = {field.name: field for field in CHALLENGE.fields}


def enter(course, **typed):
    for name, text in typed.items():
        course.adjust(CHALLENGE, FIELDS[name], text)
    course.submit(CHALLENGE)


def busy_course():
    course, lesson = Course(), LESSONS["one-game"]
    course.play_one_game(lesson, "HL")
    course.predict(lesson, 2)
    course.reveal(lesson)
    enter(course, scheme="neighbourhood", theta="0.4")
    enter(course, theta="0.01")
    return course


def test_every_step_has_its_own_key_and_a_link_that_opens_it():
    steps = [step for lecture in LECTURES for step in lecture.steps]
    assert len({step.key for step in steps}) == len(steps)
    course = Course()
    for step in steps:
        link = read_query(query_of(step.key))
        course.go_to(link.step, link.lecture)
        assert course.current is step
        assert (
            read_query(query_for(Link("Learn", step=course.step, lecture=course.lecture))) == link
        )


def test_links_to_lectures():
    assert read_query("tab=learn&lecture=Fairness&step=2") == read_query("tab=learn&step=2")
    with pytest.raises(InputError, match="cooperation, fairness or networks, not 'trust'"):
        read_query("tab=learn&lecture=trust")
    with pytest.raises(InputError, match="from 1 to 7"):
        read_query("tab=learn&lecture=networks&step=8")


def test_a_lesson_shows_a_bill_only_if_somebody_pays():
    for lesson in LESSONS.values():
        if "cost" in (*lesson.look.charts, *lesson.look.numbers):
            assert all(run.scheme != "none" for run in lesson.parameters())


@pytest.mark.parametrize("key", [key for key, lesson in LESSONS.items() if lesson.partners])
def test_a_game_played_by_its_rules_pays_what_the_matrix_says(key):
    run = LESSONS[key].parameters()[0]
    assert sorted(LESSONS[key].partners) == sorted(run.strategies)
    for mine, theirs in product(run.strategies, repeat=2):
        told = tell(run, mine, theirs)
        expected = payoff(run, mine, theirs), payoff(run, theirs, mine)
        assert (told.mine, told.theirs) == pytest.approx(expected)


def test_a_game_in_words():
    assert tell(LESSONS["one-game"].parameters()[0], "LL", "HH").moves == (
        "You offer 0.1, and they refuse (0 for you, 0 for them).",
        "They offer 0.5, and you accept (0.5 for you, 0.5 for them).",
    )
    told = tell(LESSONS["dilemma"].parameters()[0], "C", "D")
    assert told.outcome == "You earn −0.1; they earn 1.3."


def test_partners_take_turns():
    course, lesson, met = Course(), LESSONS["dilemma"], ""
    for _ in range(3):
        course.play_one_game(lesson, "C")
        met += course.games[lesson.key][1]
    assert met == "DCD"


def test_a_prediction_stands_once_the_answer_is_shown():
    course = busy_course()
    course.predict(LESSONS["one-game"], 1)
    assert course.predictions == {"one-game": 2}


def test_the_run_on_show_is_the_first_that_is_scored():
    course = Course()
    course.go_to(6)
    course.playback.step()
    course.adjust(CHALLENGE, FIELDS["theta"], "0.4")
    assert (course.playback.latest, course.playback.edited, course.playback.seed) == (0, False, 1)
    enter(course)
    assert course.playback.settings == [course.attempts[CHALLENGE.key][0].parameters]
    course.adjust(CHALLENGE, FIELDS["theta"], "lots")
    assert "“Payment θ” must be a number" in course.problem


def test_a_long_list_of_attempts_keeps_the_best_and_no_repeats():
    course = busy_course()
    best = course.attempts[CHALLENGE.key][1]
    for n in (*range(MOST_ATTEMPTS), 5):
        enter(course, theta=n / 1000)
    attempts = course.attempts[CHALLENGE.key]
    assert len({a.parameters for a in attempts}) == len(attempts) == MOST_ATTEMPTS
    assert best.points and best in attempts and attempts[0].parameters.theta == 0.005


def test_a_reload_keeps_everything_but_trusts_no_score():
    before, after = busy_course(), Course()
    after.go_to(6)
    after.restore(json.loads(json.dumps(before.kept())))
    assert after.kept() == before.kept() and after.attempts == before.attempts
    assert after.playback.settings[0].theta == 0.01
    assert "points" not in json.dumps(before.kept())


@pytest.mark.parametrize(
    "damage",
    [
        {"format": 2},
        {"predictions": {"one-game": 7}},
        {"predictions": {}},  # yet revealed
        {"games": {"one-game": ["C", "HH"]}},
        {"attempts": {CHALLENGE.key: [{"size": 4000}]}},
    ],
)
def test_damaged_data_restores_nothing(damage):
    course = Course()
    with pytest.raises((InputError, LookupError, ValueError)):
        course.restore(busy_course().kept() | damage)
    assert course.kept() == Course().kept()


def test_the_reference_stays_hidden_while_a_class_competes():
    alone, in_class = Course(), Course()
    in_class.contested = lambda key: key == CHALLENGE.key
    alone.reveal(CHALLENGE)
    in_class.restore(alone.kept())
    in_class.reveal(CHALLENGE)
    assert (alone.revealed, in_class.revealed) == ({CHALLENGE.key}, set())
    assert "still competing" in in_class.problem
