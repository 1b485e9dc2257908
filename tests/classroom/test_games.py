"""The class's games: which are offered, what they pay, and who learns what."""

import pytest
from courses import write_course
from rooms import GAME, refusal

from ultimatum_abm.classroom.matrix_games import earnings
from ultimatum_abm.classroom.questions import questions_of
from ultimatum_abm.course.syllabus import STOCK_SYLLABUS, read_courses
from ultimatum_abm.dashboard.state.links import read_query
from ultimatum_abm.game import dilemma, trust

DILEMMA = f"{GAME}:dilemma"  # T = 1.3 and S = -0.1


def test_each_matrix_is_offered_and_each_kind_of_game_is_on_the_way():
    """Rooms store answers under these keys."""
    questions, games = questions_of(STOCK_SYLLABUS, with_games=True)
    assert [(game.step, game.name, questions[key].optional) for key, game in games.items()] == [
        ("dilemma", "the prisoner's dilemma", False),
        ("kaleidoscope", "the prisoner's dilemma", True),
        ("snowdrift", "snowdrift", False),
        ("cooperation-challenge", "the prisoner's dilemma", True),
        ("one-game", "the Ultimatum Game with four strategies", True),
        ("hub", "the prisoner's dilemma", False),
        ("hubs", "the prisoner's dilemma", True),
        ("pay-hubs", "the prisoner's dilemma", True),
        ("trust", "the trust game", False),
    ]
    assert all(key == f"{GAME}:{game.step}" for key, game in games.items())
    fairness = [key for key, question in questions.items() if question.lecture == "fairness"]
    assert fairness[:3] == [GAME, "one-game", f"{GAME}:one-game"]


def test_a_teachers_own_game_comes_after_its_lesson(tmp_path):
    syllabus = read_courses([write_course(tmp_path)], with_stock=False)
    first, second, *_, last = questions_of(syllabus, with_games=True)[0].values()
    assert (first.key, second.title) == ("contest", "The class plays Hawk and Dove")
    assert (last.key, last.optional) == (GAME, True)
    assert {q.kind for q in questions_of(syllabus, False)[0].values()} == {"vote", "challenge"}


def test_earnings_worked_out_on_paper():
    assert earnings(dilemma(1.3, -0.1), {"C": 3, "D": 2}) == {
        "C": pytest.approx((2 * 1 + 2 * -0.1) / 4),
        "D": pytest.approx((3 * 1.3 + 0) / 4),
    }
    assert earnings(trust(), {"TR": 1, "TK": 0, "NR": 0, "NK": 1}) == {"TR": 0, "NK": 2}
    assert earnings(trust(), {"TR": 1, "TK": 0, "NR": 0, "NK": 0}) == {}


def test_two_rounds_of_a_matrix_and_their_evolution(room):
    ada, bo, cy = map(room.join, ("Ada", "Bo", "Cy"))
    room.teacher.show(DILEMMA)
    assert "one of the options" in refusal(ada.send("answer", option="HH"))
    ada.answer(option="C"), bo.answer(option="C"), cy.answer(option="D")
    assert not {"tally", "earned", "query"} & ada.view()["question"].keys()
    room.teacher.show(DILEMMA, "revealed")
    assert ada.view()["question"]["earned"] == {"C": 0.45, "D": 1.3}

    room.teacher.show(DILEMMA, "open", 2)
    ada.answer(option="D"), bo.answer(option="C"), cy.answer(option="D")
    room.teacher.show(DILEMMA, "concluded")
    seen = ada.view()["question"]
    assert (seen["earlier"]["mine"], seen["earlier"]["tally"]) == ("C", [2, 1])
    assert (seen["mine"], seen["tally"], seen["earned"]) == ("D", [1, 2], {"C": -0.1, "D": 0.65})
    (given,) = read_query(seen["query"]).settings
    assert (given.start, given.temptation, given.sucker) == ("C=0.333 D=0.667", 1.3, -0.1)
    assert seen["runs"][0]["settings"]["start"] == given.start
    rows = [(r["round"], r["vote"], r["earnings"]) for r in room.teacher.download()]
    assert (rows[0], rows[3]) == (("1", "C", "0.45"), ("2", "D", "0.65"))


def test_no_phone_learns_whose_an_offer_is(room):
    ada = room.join("Ada").answer(offer=50, demand=10)
    room.join("Bo").answer(offer=10, demand=10)
    assert "new round" in refusal(room.teacher.request("/api/teacher/names", {"what": "shown"}))
    room.teacher.show(GAME, "revealed")
    assert ada.view()["question"]["earnings"] == [["", 10, 10, 70], ["Ada", 50, 10, 30]]

    room.teacher.do("reset", GAME)
    room.teacher.do("names", "shown")
    assert "see your name" in refusal(ada.send("answer", offer=1, demand=1, named=False))
    ada.answer(offer=1, demand=1, named=True)
    cy = room.join("Cy")
    room.teacher.show(GAME, "revealed")
    seen = cy.view()["question"]
    assert seen["earnings"] == [["Ada", 1, 1, None]]
    assert [row[0] for row in seen["earlier"]["earnings"]] == ["", ""]
    room.teacher.do("names", "hidden")
    assert "Ada" not in str(cy.view())
