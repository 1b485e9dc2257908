"""Moving the presenter, as the server sees it."""

from browsing import APP, serving
from lecturing import CHALLENGES, LESSONS
from rooms import GAME, Phone, Teacher, Visitor, printed_key, refusal, room_alone

LESSON = LESSONS["safety-in-numbers"]


def test_going_back_undoes_each_step_and_loses_no_vote(room):
    ada, (first, second, _) = room.join("Ada"), LESSON.options

    def seen_at(slide):
        room.teacher.show(LESSON.key, slide)
        return {"tally", "answer", "explanation"} & ada.view()["question"].keys()

    assert not seen_at("setting")
    assert "not open" in refusal(ada.send("answer", option=first))
    assert not seen_at("open")
    ada.answer(option=first)
    assert seen_at("revealed") == seen_at("running") == {"tally"}
    assert seen_at("concluded") == {"tally", "answer", "explanation"}
    assert seen_at("running") == {"tally"}
    assert not seen_at("open")
    assert ada.view()["question"]["mine"] == first
    ada.answer(option=second)
    assert room.teacher.show(LESSON.key, "revealed")["tally"] == [0, 1, 0]


def test_a_question_opens_where_it_was_left(room):
    assert room.teacher.view()["joining"]
    room.teacher.show("one-game", "concluded")
    assert room.teacher.show(LESSON.key)["slide"] == "setting"
    assert room.teacher.show("one-game")["slide"] == "concluded"
    room.teacher.show(LESSON.key, "open")
    assert room.teacher.do("invite")["joining"]
    assert room.teacher.show(LESSON.key)["slide"] == "open"
    assert not room.teacher.view()["joining"]


def test_a_rehearsal_leaves_no_answer_in_the_way(room):
    room.teacher.show("one-game", "open")
    room.join("Trial").answer(option="LL")
    room.teacher.do("reset", "one-game")
    room.teacher.show("one-game", "concluded")
    room.teacher.do("remove", "Trial")
    room.teacher.show("lone-invader", "setting", jump=True)
    asked = room.teacher.show("one-game")
    assert (asked["slide"], asked["round"]) == ("setting", 1)


def test_coming_to_a_challenge_again_does_not_reopen_it(room):
    challenge = CHALLENGES["fairness-challenge"]
    room.teacher.show(challenge.key, "concluded")
    assert room.teacher.show(challenge.key, "start")["slide"] == "open"  # nobody had entered
    room.join("Ada").send("enter", team="Owls", values=challenge.reference().values)
    room.teacher.show(challenge.key, "concluded")
    assert "the reference" in str(room.teacher.ok("/api/teacher/plot"))
    room.teacher.show("one-game", jump=True)
    assert room.teacher.show(challenge.key, "start", jump=True)["slide"] == "revealed"
    assert "the reference" not in str(room.teacher.ok("/api/teacher/plot"))


def test_the_place_outlasts_a_restart(tmp_path):
    with room_alone(tmp_path) as (address, desk):
        Teacher(address, desk.room.store.key).show(LESSON.key, "running")
    with room_alone(tmp_path) as (address, desk):
        view = Teacher(address, desk.room.store.key).view()
    assert (view["current"], view["question"]["slide"]) == (LESSON.key, "running")


def test_rounds_are_never_overwritten(room):
    ada = room.join("Ada").answer(offer=1, demand=1)
    room.teacher.show(GAME, "open", 2)
    ada.answer(offer=2, demand=2)
    assert room.teacher.show(GAME, "revealed", 1)["earnings"] == [["Ada", 1, 1, None]]
    assert room.teacher.do("reset", GAME)["question"]["round"] == 3
    room.teacher.show(GAME, "concluded", 2)
    room.teacher.do("remove", "Ada")  # as after a rehearsal
    asked = room.teacher.show(GAME)
    assert (asked["round"], asked["slide"]) == (1, "open")


def test_a_move_that_makes_no_sense(room):
    for move, words in (
        ({"what": "nothing"}, "no question"),
        ({"what": GAME, "slide": "last"}, "A slide is one of"),
        ({"what": GAME, "round": 2}, "round must be"),
    ):
        assert words in refusal(room.teacher.request("/api/teacher/show", move))


def test_notes_go_only_to_the_page_for_notes(room):
    ada = room.join("Ada")
    room.teacher.show(LESSON.key, "concluded")
    assert room.teacher.ok("/api/teacher/notes")["notes"][LESSON.key] == LESSON.notes
    projected = [room.teacher.ok(f"/api/teacher/{n}") for n in ("state", "syllabus", "content")]
    assert LESSON.notes not in str([projected, ada.view()])
    assert LESSON.question not in str(ada.ok("/api/vocabulary"))


def test_with_no_room_nobody_joins(tmp_path):
    with room_alone(tmp_path, phones=False) as (address, desk):
        view = Teacher(address, desk.room.store.key).view()
        assert Phone(address).request("/api/join", {"name": "Ada"})[0] == 404
    assert (view["current"], view["question"]["slide"]) == ("one-game", "setting")
    assert not view["joining"]


def test_with_no_room_a_page_that_others_reach_needs_a_key():
    with serving([*APP, "--public-url", "https://class.example"]) as (address, process):
        assert Visitor(address).request("/api/teacher/notes")[0] == 403
        assert Teacher(address, printed_key(process)).ok("/api/teacher/notes")["notes"]
