"""Every wait is for something that only the server's answer puts on the screen."""

import textwrap

import pytest
from browsing import APP, Tab, serving
from courses import write_course
from lecturing import CHALLENGES, LECTURES, LESSONS, query_of
from rooms import GAME, Phone, Teacher, printed_key, room_alone, room_command

from ultimatum_abm.cli import main
from ultimatum_abm.course.syllabus import read_courses

pytestmark = pytest.mark.browser
LESSON = next(iter(LESSONS.values()))
MARKUP = "<img src=x onerror=f()>"
TWO_PRESSES = """() => [1, 2]
  .map(() => new KeyboardEvent('keydown', { key: 'PageDown', bubbles: true }))
  .forEach((press) => document.body.dispatchEvent(press))"""
TOO_LARGE = """() => [...document.querySelectorAll('.ua-text, .ua-show, .ua-matrices')]
  .filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1)
  .map((e) => e.className)"""


class Screen(Tab):
    def click(self, name):
        self.button(name).click()

    def shows(self, words, within="main"):
        self.page.locator(within).get_by_text(words).locator("visible=true").first.wait_for()

    def text(self, within="main"):
        return self.page.locator(within).inner_text()

    def is_at(self, key, slide, round=""):
        round = round and f'[data-round="{round}"]'
        self.page.wait_for_selector(f'[data-key="{key}"][data-slide={slide}]{round}')

    def wait_out_a_double_click(self):
        self.page.wait_for_timeout(550)

    def next(self, key, slide, press="PageDown"):
        self.wait_out_a_double_click()
        self.page.keyboard.press(press)
        self.is_at(key, slide)

    def back(self, key, slide, round="", press="PageUp"):
        self.page.keyboard.press(press)
        self.is_at(key, slide, round)

    def is_sound(self):
        assert not self.findings()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.fixture
def screen(browser):
    screens = []

    def open_screen(address, width=1024):
        context = browser.new_context(
            viewport={"width": width, "height": 768}, has_touch=width < 500, reduced_motion="reduce"
        )
        screens.append(Screen(context.new_page()))
        screens[-1].page.on("dialog", lambda dialog: dialog.accept())
        screens[-1].page.goto(address)
        return screens[-1]

    yield open_screen
    for each in screens:
        each.page.context.close()
    assert not [fault for each in screens for fault in each.faults]


def joined(screen, room, name):
    phone = screen(f"{room.address}/room", 390)
    phone.field("Your name").fill(name)
    phone.field("Your name").press("Enter")
    phone.shows(name, "header")
    return phone


def test_the_ultimatum_game_twice(room, screen):
    teacher = screen(f"{room.address}/room/teacher#key={room.key}")
    phone = joined(screen, room, MARKUP)
    teacher.shows("1 student joined")
    teacher.shows("192.0.2.7:8765/room")
    assert room.key not in teacher.page.url + teacher.page.content()
    teacher.is_sound()
    teacher.next(GAME, "open")

    phone.shows("but not your name")
    phone.field("I offer").press_sequentially("2,5")
    other = room.join("W" * 24).answer(offer=10, demand=10)
    room.teacher.do("send", "?size=20")
    phone.shows("From the teacher")
    assert phone.field("I offer").input_value() == "2,5"  # news does not disturb typing
    phone.field("The least I accept").fill("10")
    phone.button("Send").tap()
    phone.shows("must be a whole number from 0 to 100, not '2,5'")
    phone.faults[:] = [fault for fault in phone.faults if "400" not in fault]
    phone.field("I offer").fill("50")
    phone.button("Send").tap()
    phone.shows("Saved: you offer 50 and accept 10")
    phone.page.reload()
    phone.shows("Saved: you offer 50 and accept 10")
    phone.is_sound()

    teacher.shows("2 of 2 answered")
    teacher.next(GAME, "revealed")
    phone.shows("You earn 30.0 points a game: number 2 of 2")
    assert MARKUP not in teacher.text() and "WWW" not in teacher.text() + phone.page.content()
    teacher.next(GAME, "open")
    teacher.click("Show names in this round")
    phone.shows("The class will see your name")
    other.answer(offer=20, demand=10)
    phone.field("I offer").fill("40")
    phone.field("The least I accept").fill("10")
    phone.button("Send").tap()
    teacher.shows("Round 2: 2 of 2 answered")
    teacher.next(GAME, "revealed")
    for words in (MARKUP, "The mean offer is 30.0", "Round 1", "Round 2"):
        teacher.shows(words, ".columns")
    phone.shows("In round 1 you earned 30.0")
    teacher.is_sound()
    teacher.next(GAME, "concluded")
    teacher.shows("2 of 2 strategies left")
    teacher.field("Generation").press("End")
    teacher.shows("1 of 2 strategies left")
    teacher.is_sound()
    for slide, round in (("revealed", 2), ("open", 2), ("revealed", 1), ("open", 1)):
        teacher.back(GAME, slide, round)
    teacher.back("", "join")


def test_a_lesson_with_a_clicker_and_notes(room, screen):
    lesson = LESSONS["safety-in-numbers"]
    key = lesson.key
    teacher = screen(f"{room.address}/room/teacher?question={key}#key={room.key}")
    notes = screen(f"{room.address}/room/notes#key={room.key}", 390)
    phone = joined(screen, room, "Ada")
    notes.shows("Keep this window off the projector")
    assert lesson.notes not in notes.text()
    notes.click("Show my notes")
    notes.shows(lesson.notes)
    teacher.is_at(key, "setting")
    teacher.is_sound()

    teacher.page.locator(".ua-next").dblclick()
    phone.button(lesson.options[0]).tap()
    teacher.shows("1 of 1 answered")
    teacher.is_at(key, "open")
    assert len(set(phone.pictures("main"))) == 2
    assert phone.pictures("main") == teacher.pictures("main")
    assert phone.text(".ua-matrix") == teacher.text(".ua-matrix")
    notes.shows("1 · 100%")
    assert "100%" not in teacher.text()
    for each in (phone, notes):
        each.is_sound()

    teacher.wait_out_a_double_click()
    teacher.page.evaluate(TWO_PRESSES)
    teacher.shows("Two quick presses count as one")
    phone.shows("1 · 100%")
    teacher.is_at(key, "revealed")
    start = teacher.settle().pictures("main")
    teacher.page.locator("canvas").first.click()  # which must not keep the arrows
    teacher.next(key, "running", "ArrowRight")
    teacher.reach(10)
    assert teacher.settle().pictures("main") != start
    assert "the answer" not in teacher.text(".ua-slide") + phone.text()
    notes.page.keyboard.press("PageDown")
    teacher.shows("✓ the answer")
    phone.shows("✓ the answer")
    assert teacher.generation() == 10 and lesson.notes not in teacher.page.content()
    teacher.is_sound()

    teacher.back(key, "running")
    assert "the answer" not in teacher.text(".ua-slide")
    teacher.back(key, "revealed", press="ArrowLeft")
    assert teacher.settle().pictures("main") == start
    teacher.page.reload()
    teacher.is_at(key, "revealed")
    teacher.back(key, "open", press="ArrowUp")
    phone.button(lesson.options[1]).tap()
    phone.shows(f"Saved: {lesson.options[1]}")
    teacher.click("New round")
    teacher.shows("Round 2: 0 of 1 answered")
    teacher.next(key, "revealed", "ArrowDown")
    teacher.shows("Round 1", ".ua-tally")


def test_a_game_with_a_matrix(room, screen):
    key = f"{GAME}:snowdrift"  # T = 1.6 and S = 0.4
    teacher = screen(f"{room.address}/room/teacher?question=snowdrift#key={room.key}")
    phone = joined(screen, room, "Ada")
    teacher.is_at("snowdrift", "setting")
    room.teacher.show("snowdrift", "concluded")
    teacher.is_at("snowdrift", "concluded")
    teacher.next(key, "open")
    teacher.next("cooperation-challenge", "open")  # as nobody has played
    teacher.back(key, "open")
    for name in ("Bo", "Cy", "Dee"):
        room.join(name).answer(option="D" if name == "Bo" else "C")
    phone.button("C: cooperates").tap()
    teacher.shows("4 of 4 answered")
    teacher.next(key, "revealed")
    phone.shows("You picked C, and earned 0.80 a game")
    teacher.shows("1.60", ".ranking")
    teacher.next(key, "open")
    teacher.next(key, "concluded")  # as nobody has played again
    for each in (teacher, phone):
        each.page.wait_for_selector(".ua-run-view")
        assert each.settle().number("fairness").inner_text() == "75.0%"
        each.is_sound()
    phone.click("Play")
    phone.reach(3)

    counter = phone.number("generation").element_handle()
    room.teacher.show(LESSON.key, "open")
    phone.shows(LESSON.question)
    phone.settle()
    stopped_at = counter.text_content()
    phone.page.wait_for_timeout(500)  # five generations, if the run were playing on unseen
    assert counter.text_content() == stopped_at


def test_a_challenge_and_the_list_of_students(room, screen):
    challenge = CHALLENGES["fairness-challenge"]
    teacher = screen(f"{room.address}/room/teacher#key={room.key}")
    phone = joined(screen, room, MARKUP)
    teacher.field("Go to").select_option(challenge.key)
    phone.field("Team").fill("Owls")
    for name, value in challenge.reference().values.items():
        control = phone.page.locator(f"[name={name}]")
        (control.select_option if name in ("scheme", "target") else control.fill)(value)
    phone.button("Enter").tap()
    phone.shows("100 points.", "#receipt")
    phone.field("Team").fill(MARKUP)
    phone.button("Enter").tap()
    phone.shows("You were alone in Owls")
    teacher.shows(MARKUP[:10], ".plot")
    teacher.is_sound()
    phone.is_sound()
    teacher.next(challenge.key, "revealed")
    teacher.next(challenge.key, "concluded")
    teacher.shows("The reference, worth 100 points")
    assert teacher.button("End of the lecture").is_disabled()

    teacher.click("Students")
    for words in ("Download the answers", "Download a row for each student"):
        with teacher.page.expect_download() as download:
            teacher.click(words)
        assert download.value.path().read_text("utf-8").count(MARKUP) == 2
    teacher.click(f"Give back {MARKUP}")
    teacher.shows("may rejoin")
    teacher.is_sound()
    second = joined(screen, room, MARKUP)
    second.shows("Welcome back")
    phone.shows("gave it to another browser")
    teacher.click(f"Remove {MARKUP}")
    second.shows("The teacher removed your name")


@pytest.fixture(params=["app", "site"])
def with_no_room(request, screen, tmp_path):
    """The presenter of a teacher's own course, reached from its first lesson."""
    course = "--course", str(write_course(tmp_path))
    if request.param == "site":
        assert main(["export", "--out", str(tmp_path / "site"), *course]) == 0
        teacher = screen((tmp_path / "site/index.html").as_uri())
        teacher.click("Present")
        yield teacher
        return
    with serving([*APP, *course]) as (address, _):
        learn = screen(f"{address}/?tab=learn&lecture=hawks").ready()
        link = learn.page.get_by_role("link", name="Present").evaluate("link => link.href")
        learn.page.close()
        teacher = screen(link)
        yield teacher
        teacher.page.close()


def test_a_show_of_hands(with_no_room):
    teacher = with_no_room
    teacher.is_at("contest", "setting")
    assert teacher.button("Back").is_disabled()
    teacher.next("contest", "open")
    teacher.field("Hands for Hawks").press_sequentially("12")
    teacher.field("Hands for Doves").press_sequentially("4,")
    teacher.shows("a whole number")
    teacher.field("Hands for Doves").press("Backspace")
    teacher.next("contest", "revealed", "ArrowRight")
    teacher.shows("12 · 75%")
    teacher.is_sound()
    teacher.next("contest", "running")
    teacher.page.reload()
    teacher.is_at("contest", "running")
    teacher.reach(2)
    teacher.next("contest", "concluded")
    teacher.shows("✓ the answer")

    teacher.field("Go to").select_option("hawks/a-poll")
    teacher.is_at("hawks/a-poll", "open")  # it has no setting, no run and no answer
    teacher.next("hawks/a-poll", "revealed")
    teacher.next("hawks/challenge", "open")
    teacher.next("hawks/challenge", "concluded")
    teacher.shows("The reference is")
    teacher.back("hawks/challenge", "open")
    assert "The reference is" not in teacher.settle().text()
    teacher.back("hawks/a-poll", "revealed")


LARGE = f"""
title = "Large"
[[lesson]]
key = "large"
title = "Long names"
question = "Who wins?"
options = ["One", "Another"]
explanation = "{"Each strategy does well where it is rare, and so all of them last. " * 45}"
[[lesson.run]]
game = "Always escalate: -1 2 0.5 / Display then retreat: 0 1 0.5 / Bourgeois convention: 0 1.5 1"
size = 10
"""


def test_a_large_lesson_fits_and_an_edit_of_it_reaches_open_pages(screen, tmp_path):
    def serve(text, port=0):
        syllabus = read_courses([write_course(tmp_path, text)], with_stock=False)
        return room_alone(tmp_path / "room", port, syllabus=syllabus)

    with serve(LARGE) as (address, desk):
        key = desk.room.store.key
        teacher = screen(f"{address}/room/teacher#key={key}")
        for question in ("large", f"{GAME}:large"):
            for slide in ("revealed", "concluded", "open"):
                Teacher(address, key).show(question, slide)
                teacher.is_at(question, slide)
                assert teacher.settle().page.evaluate(TOO_LARGE) == [], (question, slide)
    with serve(LARGE.replace("Who wins?", "Who loses?"), int(address.rpartition(":")[2])):
        Teacher(address, key).show("large", "open")
        teacher.shows("Who loses?")
        teacher.page.close()
    teacher.faults[:] = [fault for fault in teacher.faults if "net::ERR_" not in fault]


@pytest.mark.slow
@pytest.mark.parametrize("lecture", LECTURES, ids=lambda lecture: lecture.key)
def test_every_slide_fits_a_small_projector(room, screen, lecture):
    teacher = screen(f"{room.address}/room/teacher#key={room.key}")
    room.join("Ada")
    for lesson in lecture.lessons:
        for slide in ("open", "concluded"):
            room.teacher.show(lesson.key, slide)
            teacher.is_at(lesson.key, slide)
            assert teacher.settle().page.evaluate(TOO_LARGE) == [], (lesson.key, slide)


def test_an_answer_given_with_no_signal_arrives_later(room, screen):
    room.teacher.do("ask", LESSON.key)
    phone = screen(f"{room.address}/room", 390)
    phone.field("Your name").fill("Ada")
    phone.click("Join")
    phone.shows(LESSON.question)
    phone.page.context.set_offline(True)
    phone.click(LESSON.options[0])
    phone.shows("Not sent yet")
    assert room.teacher.view()["question"]["answered"] == 0
    phone.page.context.set_offline(False)
    phone.shows("Saved:")
    assert room.teacher.view()["question"]["tally"][0] == 1
    phone.faults[:] = [fault for fault in phone.faults if "net::ERR_" not in fault]


@pytest.mark.slow
def test_the_command_with_an_own_investor_and_after_a_kill(screen, tmp_path):
    (tmp_path / "mine.py").write_text(
        textwrap.dedent("""
            from ultimatum_abm import Investor
            from ultimatum_abm.dashboard import Dashboard  # as app.py does

            class Flat(Investor):
                wage: float = 1

                def payment(self, seen):
                    return self.wage
        """)
    )
    command = room_command(tmp_path / "room")
    own = ["--investor", f"{tmp_path / 'mine.py'}:Flat", "--wage", "0.5"]
    with serving([*command, *own]) as (address, process):
        key = printed_key(process)
        student = screen(f"{address}/?size=9&seed=1").ready()
        student.shows("Join the room", ".ua-room")
        teacher = screen(f"{address}/room/teacher#key={key}")
        teacher.shows("Only this computer can reach")
        teacher.shows("The slides use the built-in rules")
        teacher.open(f"{address}/").press("Step")
        teacher.reach(1)
        assert teacher.number("cost").inner_text() == "5,000"
        teacher.open(f"{address}/?size=10&wage=2&seed=1").click("Send this to everyone")
        teacher.shows("Sent: 10 × 10", ".ua-room")
        student.page.wait_for_function("location.search.includes('wage=2')")
        student.settle().press("Step")
        student.reach(1)
        assert student.number("cost").inner_text() == "200"
        assert not student.findings()
        student.page.go_back()
        student.shows("--size 9", ".ua-page")
        Teacher(address, key).do("send", query_of("fairness-challenge"))
        student.button("Show the reference").wait_for()
        student.settle().press("Show the reference")
        student.shows("still competing", ".ua-page")
        for each in (student, teacher):
            each.page.close()

        ada = Phone(address).join("Ada").answer(offer=40, demand=20)
        process.kill()
        process.wait()
        assert "Traceback" not in process.log.read_text()
    with room_alone(tmp_path / "room") as (ada.address, _):
        assert ada.view()["question"]["mine"] == [40, 20]
        assert Teacher(ada.address, key).view()["students"] == ["Ada"]
