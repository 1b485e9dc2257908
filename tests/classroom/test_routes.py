import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from lecturing import CHALLENGES, LESSONS
from rooms import GAME, Phone, Teacher, refusal, until

from ultimatum_abm.classroom import roster
from ultimatum_abm.classroom.rates import Rate
from ultimatum_abm.classroom.routes import ACTIONS

LESSON = next(iter(LESSONS.values()))
CHALLENGE = CHALLENGES["fairness-challenge"]
FOR_THE_TEACHER = ("answers.csv", "students.csv", "content", "notes")


def test_only_the_key_opens_the_teachers_routes(room):
    ada = room.join("Ada").answer(offer=40, demand=20)
    before = room.teacher.view()
    for visitor in (ada, Teacher(room.address, room.key[:-1]), Teacher(room.address, "é")):
        for action in ACTIONS:
            what = {"remove": "Ada", "send": "?size=9", "door": "closed"}.get(action, GAME)
            assert visitor.request(f"/api/teacher/{action}", {"what": what})[0] == 403
            assert visitor.request(f"/api/{action}", {"what": what})[0] in (403, 404)
        for what in ("state", "film", "plot", "addresses", "syllabus", *FOR_THE_TEACHER):
            assert visitor.request(f"/api/teacher/{what}")[0] == 403
    assert room.teacher.request("/api/teacher/join", {})[0] == 404
    assert room.teacher.view() == before
    for path in ("/teacher", "/api/teacher/state", "/api/teacher/addresses"):
        assert room.key not in str(room.teacher.ok(path))


def test_a_vote_counts_once_and_is_secret_until_revealed(room):
    first, second = LESSON.options[:2]
    ada, bo = room.join("Ada"), room.join("Bo")
    room.teacher.do("ask", LESSON.key)
    ada.answer(option=first).answer(option=second)
    bo.answer(option=second)
    assert "one of the options" in refusal(bo.send("answer", option=["x"]))
    assert room.teacher.view()["question"]["tally"][:2] == [0, 2]
    assert not {"tally", "answer", "explanation"} & ada.view()["question"].keys()

    room.teacher.do("reveal", LESSON.key)
    assert "not counted" in refusal(ada.send("answer", option=first))
    assert ada.view()["question"]["tally"][:2] == [0, 2]
    assert "answer" not in ada.view()["question"]
    room.teacher.do("conclude", LESSON.key)
    assert ada.view()["question"]["answer"] == LESSON.answer
    assert room.teacher.download()[0]["correct"] == str(int(LESSON.answer == 1))


def test_the_game_from_answers_to_evolution(room):
    assert "Nobody has played" in refusal(
        room.teacher.request("/api/teacher/conclude", {"what": GAME})
    )
    fair = room.join("Fair").answer(offer=50, demand=10)
    room.join("Mean").answer(offer="10", demand="10")
    idle = room.join("Idle")
    assert not {"earnings", "offers"} & fair.view()["question"].keys()
    room.teacher.do("reveal", GAME)
    assert idle.view()["question"]["earnings"] == [["", 10, 10, 70], ["", 50, 10, 30]]
    room.teacher.do("conclude", GAME)
    film = until(lambda: room.teacher.ok("/api/teacher/film"))
    assert film["pairs"] == [[10, 10], [50, 10]]
    fate = fair.view()["question"]["evolution"]
    assert (fate["began"], fate["ended"]) == ("50%", "0%")  # LL exploits HL


def test_a_reset_starts_a_round_that_no_late_answer_gets_into(room):
    ada = room.join("Ada").answer(offer=40, demand=20)
    room.teacher.do("reveal", GAME)
    room.teacher.do("reset", GAME)
    late = {"question": GAME, "round": 1, "offer": 1, "demand": 1}
    assert "moved on" in refusal(ada.request("/api/answer", late))
    assert ada.view()["question"]["mine"] is None
    ada.answer(offer=45, demand=0)
    assert [(row["round"], row["offer"]) for row in room.teacher.download()] == [
        ("1", "40"),
        ("2", "45"),
    ]


def test_the_board_has_each_teams_best_and_keeps_its_investor_secret(room):
    ada, bo, cy = map(room.join, ("Ada", "Bo", "Cy"))
    room.teacher.do("ask", CHALLENGE.key)
    best = CHALLENGE.reference().values
    assert "Payment θ" in refusal(ada.send("enter", team="Owls", values=best | {"theta": "x"}))
    assert "team's name" in refusal(ada.send("enter", team=" ", values=best))
    for _ in range(2):  # as when a reply is lost
        ada.send("enter", team="Owls", values=best)
    bo.send("enter", team="OWLS", values=best | {"theta": "0"})
    cy.send("enter", team="Rude", values=best | {"theta": "0"})
    seen = cy.view()["question"]
    assert [(row["team"], row["points"]) for row in seen["board"]] == [("Owls", 100), ("Rude", 0)]
    assert "investor" not in seen["board"][0] and "reference" not in seen
    assert len(room.teacher.download()) == 3
    plot = json.dumps(room.teacher.ok("/api/teacher/plot"))
    assert "Owls" in plot and "Rude" in plot

    assert room.teacher.do("remove_team", "Rude")["teams"] == ["Owls"]
    assert "Rude" not in str([cy.view(), room.teacher.download()])
    room.teacher.do("conclude", CHALLENGE.key)
    reference = until(lambda: room.teacher.view()["question"].get("reference"))
    assert reference["investor"] == cy.view()["question"]["board"][0]["investor"]

    other = next(challenge for challenge in CHALLENGES.values() if challenge is not CHALLENGE)
    room.teacher.do("ask", other.key)
    ada.send("enter", team="Larks", values=other.values_of(other.opening))
    assert {row["team"] for row in room.teacher.download() if row["name"] == "Ada"} == {
        "Owls",
        "Larks",
    }


def test_a_removed_student_leaves_no_trace(room, tmp_path):
    rude = room.join("Unprintable").answer(offer=1, demand=1)
    room.join("Ada").answer(offer=40, demand=20)
    view = room.teacher.do("remove", "Unprintable")
    assert (view["students"], view["question"]["answered"]) == (["Ada"], 1)
    assert rude.request("/api/answer", {})[0] == 403
    kept = b"".join(file.read_bytes() for file in tmp_path.glob("room.*"))
    assert b"Ada" in kept and b"Unprintable" not in kept and b"127.0.0.1" not in kept


def test_names_stay_text_in_the_download(room):
    for name in ("=1+1", 'Zoë, "Z"'):
        room.join(name).answer(offer=50, demand=50)
    assert [row["name"] for row in room.teacher.download()] == ["'=1+1", 'Zoë, "Z"']


def test_joining(room, monkeypatch):
    def joining(name):
        return Phone(room.address).request("/api/join", {"name": name})

    assert room.join(" Ada\n L ").join("Again").view()["name"] == "Ada L"
    assert "already" in refusal(joining("ADA  l"))
    for name in ("", "x" * 25, "a\0", "\u202eabc", 7, None):
        assert "1 to 24" in refusal(joining(name))
    room.teacher.do("door", "closed")
    assert "closed" in refusal(joining("Bo"))
    room.teacher.do("door", "open")
    monkeypatch.setattr(roster, "MAX_STUDENTS", 2)
    room.join("Bo")
    assert "full" in refusal(joining("Cy"))


def test_what_is_no_answer(room):
    ada = room.join("Ada")
    for offer in (-1, 101, 0.5, "2,5", "2 5", "", None, True, [1], "nan", 10**400):
        assert "Your offer" in refusal(ada.send("answer", offer=offer, demand=1))
    for body in (b"", b"[]", b"\xff", b"[" * 4000, b'{"name": "\\ud800"}'):
        assert ada.request("/api/join", body)[0] == 400
    assert ada.request("/api/answer", b" " * 5000)[0] == 413
    assert "not a challenge" in refusal(ada.send("enter", team="Owls", values={}))
    assert room.teacher.view()["question"]["answered"] == 0


def test_a_sent_scenario_is_checked_and_never_leads_elsewhere(room):
    ada = room.join("Ada")
    room.teacher.do("send", "https://other.example/?scheme=population&size=20#top")
    assert ada.view()["sent"]["query"] == "scheme=population&size=20"
    for bad in ("?theta=-1", "?network=/etc/passwd", "?network=a.txt%231a2b3c4d", "hello"):
        assert room.teacher.request("/api/teacher/send", {"what": bad})[0] == 400
    room.teacher.do("withdraw")
    assert ada.view()["sent"] is None


def test_a_class_behind_one_address_loses_no_answer(room):
    with ThreadPoolExecutor(20) as pool:
        list(pool.map(lambda n: room.join(f"No. {n}").answer(offer=n, demand=0), range(100)))
    assert sorted(int(row["offer"]) for row in room.teacher.download()) == list(range(100))


def test_one_hasty_student_holds_up_nobody_else(room):
    now = [0]
    room.desk.writes = Rate(2, 1, lambda: now[0])
    ada, bo = room.join("Ada"), room.join("Bo")
    assert [ada.send("answer", offer=1, demand=1)[0] for _ in range(3)] == [200, 200, 429]
    bo.answer(offer=1, demand=1)
    now[0] += 1
    assert [ada.send("answer", offer=1, demand=1)[0] for _ in range(2)] == [200, 429]


def test_an_answer_that_cannot_be_stored_is_not_confirmed(room):
    ada = room.join("Ada")
    room.desk.room.store._database.execute("PRAGMA query_only = ON")
    assert ada.send("answer", offer=1, demand=1)[0] == 503
    assert ada.view()["question"]["mine"] is None


@pytest.mark.parametrize(("typed", "points"), [("40%", 40), ("100 %", 100), (" 7,0", 7), ("５", 5)])
def test_an_offer_as_people_type_it(room, typed, points):
    assert room.join("Ada").answer(offer=typed, demand=0).view()["question"]["mine"] == [points, 0]


def test_a_name_given_back_comes_with_its_answers(room, tmp_path):
    old = room.join("Ada").answer(offer=40, demand=20)
    room.join("Bo")
    room.teacher.do("door", "closed")
    new = Phone(room.address)
    assert "ask your teacher" in refusal(new.request("/api/join", {"name": "Ada"}))
    assert "Nobody here" in refusal(room.teacher.request("/api/teacher/give_back", {"what": "Cy"}))
    assert room.teacher.do("give_back", "Ada")["given_back"] == ["Ada"]
    assert "ask your teacher" in refusal(new.request("/api/join", {"name": "Bo"}))

    view = new.ok("/api/join", {"name": "ADA"})
    assert (view["name"], view["question"]["mine"]) == ("Ada", [40, 20])
    assert "Welcome back" in view["remark"] and "name" not in old.view()
    assert "ask your teacher" in refusal(old.request("/api/join", {"name": "Ada"}))  # only once
    new.answer(offer=45, demand=20)
    assert [(row["name"], row["offer"]) for row in room.teacher.download()] == [("Ada", "45")]

    assert room.teacher.do("give_back_all")["given_back"] == ["Ada", "Bo"]
    assert room.join("Bo").view()["name"] == "Bo"
    view = room.teacher.do("give_back_all", "stop")
    assert (view["students"], view["given_back"]) == (["Ada", "Bo"], [])


def test_a_team_keeps_the_entries_of_one_who_leaves(room):
    ada, bo = room.join("Ada"), room.join("Bo")
    room.teacher.do("ask", CHALLENGE.key)
    best = CHALLENGE.reference().values
    poor = best | {"theta": "0"}

    def enter(phone, team, values):
        view = phone.send("enter", team=team, values=values)[1]
        return view["remark"], {row["team"]: row["points"] for row in view["question"]["board"]}

    assert enter(ada, "Olws", best) == ("", {"Olws": 100})
    remark, board = enter(ada, "Owls", poor)
    assert "now count for Owls" in remark and board == {"Owls": 100}
    enter(bo, "Owls", poor)
    remark, board = enter(ada, "Larks", poor)
    assert "stay with Owls" in remark and board == {"Owls": 100, "Larks": 0}
    assert [row["team"] for row in room.teacher.download()] == ["Owls", "Owls", "Larks", "Owls"]
    assert room.teacher.do("remove_team", "Owls")["teams"] == ["Larks"]
    assert "Owls" not in str([ada.view(), room.teacher.download()])


def test_a_row_for_each_student(room):
    ada, bo = room.join("ada").answer(offer=50, demand=10), room.join("Bo")
    room.join("=Idle")
    bo.answer(offer=10, demand=10)
    room.teacher.do("ask", "one-game")
    ada.answer(option="HL")
    room.teacher.do("reset", "one-game")
    ada.answer(option="LL")
    room.teacher.do("ask", CHALLENGE.key)
    best = CHALLENGE.reference().values
    for values in (best, best | {"theta": "0"}):
        bo.send("enter", team="Owls", values=values)

    def offer(*cells):
        return dict(
            zip(
                (f"{GAME} 1 {n}" for n in ("offer", "least_accepted", "earnings")),
                cells,
                strict=True,
            )
        )

    assert room.teacher.download("students.csv") == [
        {"name": "'=Idle", "answered": "0", "correct": "0"},
        {"name": "ada", "answered": "3", "correct": "1"}
        | offer("50", "10", "30.0")
        | {"one-game 1 vote": "HL", "one-game 1 correct": "0"}
        | {"one-game 2 vote": "LL", "one-game 2 correct": "1"},
        {"name": "Bo", "answered": "2", "correct": "0"}
        | offer("10", "10", "70.0")
        | {"fairness-challenge 1 team": "Owls", "fairness-challenge 1 points": "100"},
    ]
