import re
import warnings

import pytest
from courses import COURSE, HOSTILE, SECRET, write_course

from ultimatum_abm import CompiledModel, InputError, Parameters
from ultimatum_abm.course.reading import read_lecture
from ultimatum_abm.course.saving import lesson_file
from ultimatum_abm.course.syllabus import read_courses
from ultimatum_abm.text.errors import Note
from ultimatum_abm.web.presets import presets_for

HAWKS = "Hawk: -1 2 / Dove: 0 1"
BARE = 'title = "Käse"\n[[lesson]]\ntitle = "Ä"\nquestion = "Wie?"\noptions = ["Ja", "Nö"]\n'


def test_a_course_is_read_with_the_files_beside_it(tmp_path):
    lecture = read_lecture(write_course(tmp_path))
    contest, friends, poll = lecture.lessons
    assert (lecture.key, lecture.language) == ("hawks", "de")
    assert [step.key for step in lecture.steps] == [
        *("contest", "hawks/friends", "hawks/a-poll", "hawks/challenge")
    ]
    assert contest.setting == f"Zwei Tiere treffen sich.\n\n{HOSTILE}"
    assert (contest.answer, contest.notes, poll.answer, poll.runs) == (2, SECRET, None, ())
    assert contest.runs == (("", Parameters(game=HAWKS, size=30), 1),)
    assert (contest.speed, contest.sliders) == (40, ("noise",))
    assert {*contest.show} == {"play", "step", "views", "seeds", "paint", "payoffs", "shares"}
    assert [(run.name, run.seed, run.parameters.players) for run in friends.runs] == [
        ("update fermi, μ 0.01", 7, 4),
        ("update deterministic, μ 0", 1, 4),
    ]


def test_the_reference_is_the_cheapest_on_the_grid_that_reaches_the_goal(tmp_path):
    challenge = read_courses([write_course(tmp_path)], with_stock=False).opening.challenge

    def means(investor):
        fixed = {"game": HAWKS, "goal": "Dove", "size": 10, "generations": 40}
        models = [CompiledModel(**fixed, **investor, rng=seed) for seed in range(1, 21)]
        results = [model.run_model() or model.result() for model in models]
        return [sum(result[name] for result in results) / 20 for name in ("cost", "fairness")]

    assert len(challenge.grid) == 18 and {each["target"] for each in challenge.grid} == {"Dove"}
    least = min(cost for cost, share in map(means, challenge.grid) if share >= 0.9)
    assert challenge.reference().cost == pytest.approx(least)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (BARE, "utf-8-sig"),
        (BARE, "utf-16"),
        (BARE.replace("\n", "\r\n"), "utf-8"),
        (re.sub('"(.*?)"', r"“\1”", BARE), "utf-8"),
        (re.sub('"(.*?)"', r"„\1“", BARE).replace(" = ", "\xa0=\xa0"), "utf-8"),
        (BARE.replace("title", "Title").replace("[[lesson]]", "[Lesson]"), "utf-8"),
    ],
)
def test_a_file_as_people_save_it(tmp_path, text, encoding):
    clean = read_lecture(write_course(tmp_path, BARE))
    assert read_lecture(write_course(tmp_path, text, "hawks.toml.txt", encoding)) == clean


def test_a_text_keeps_its_quotes_lists_and_unspaced_lines(tmp_path):
    setting = 'setting = """\n  Sie sagt „ja“:\n- eins\n  und\n- zwei\n\n鷹と\n鳩"""\n'
    text = BARE.replace('title = "Ä"', "title\xa0= „Ä“") + setting + "task = '\\theta'"
    (lesson,) = read_lecture(write_course(tmp_path, text)).lessons
    assert lesson.setting.split("\n\n") == ["Sie sagt „ja“:", "- eins und", "- zwei", "鷹と鳩"]
    assert (lesson.title, lesson.task) == ("Ä", "\\theta")


def test_what_an_editor_did_to_the_file_is_named(tmp_path):
    with pytest.raises(InputError, match="saved as rich text"):
        read_lecture(write_course(tmp_path, r"{\rtf1\ansi " + BARE))
    write_course(tmp_path, BARE, "hawk.toml.txt")
    with pytest.raises(InputError, match=r"Did you mean hawk\.toml\.txt"):
        read_lecture(tmp_path / "hawk.toml")


def test_a_guessed_encoding_gets_a_note(tmp_path):
    with pytest.warns(Note, match="not UTF-8"):
        assert read_lecture(write_course(tmp_path, BARE, encoding="cp1252")).title == "Käse"


def test_values_as_people_type_them(tmp_path):
    text = BARE + 'answer = "nö"\nsliders = "Mutation rate"\n[lesson.run]\n"θ" = "0,5"\n'
    (lesson,) = read_lecture(write_course(tmp_path, text + 'Scheme = "Neighborhood"')).lessons
    assert (lesson.answer, lesson.sliders) == (1, ("mutation_rate",))
    assert lesson.runs[0].parameters == Parameters(scheme="neighbourhood", theta=0.5)


FIRST, SECOND = r"lesson 1 \('A contest'\): ", r"lesson 2 \('Friends'\): "


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('question = "Who takes over?"', "", FIRST + "question is missing"),
        ("explanation", "explaination", FIRST + "'explaination' is not a key. Did you mean expl"),
        ('answer = "Bob"', 'answer = "Bobby"', SECOND + "answer: 'Bobby' is not one of 'Ann'"),
        ('answer = "Bob"', "answer = 2", SECOND + "answer: '2' is not one of"),
        ('["Ann", "Bob"]', '["Bob", "Bob"]', SECOND + "options: 'Bob' is listed twice"),
        ('["Ann", "Bob"]', '"Ann, Bob"', SECOND + "options: give two or more"),
        ('["Ann", "Bob"]', str([*"abcdefghi"]), SECOND + "options: there are 9, and the limit"),
        ('"Who takes over?"', "true", FIRST + "question: it must be text"),
        ("Who takes over?", "?" * 5001, FIRST + "question: it has 5,001 characters"),
        ('"Who takes over?"', "Who takes over?", "See lesson 1: question. .*Text needs quotes"),
        ('"מי ינצח?"', '"Who "wins"?"', "See lesson 2: question"),
        ('"contest"', '"a/b"', FIRST + "key: it must be 1 to 60 letters"),
        ("size = 30", "size = 301", FIRST + "run 1: size must be a whole number from 3 to 300"),
        ("size = 30", "size = [10, 20]", FIRST + "run 1: size must be"),
        ("size = 30", "sise = 30", FIRST + "run 1: Unknown parameter 'sise'. Did you mean size"),
        ("size = 30", 'notes = "late"', FIRST + "run 1: notes is not a parameter. Move it above"),
        ("size = 30", 'network = "small_world"\nnodes = 1000\ndegree = 998', "nearly complete"),
        ("size = 30", "replicates = 3", FIRST + "run 1: replicates cannot be set here"),
        ("size = 30", 'investor = "a.py:A"', FIRST + "run 1: investor: a course cannot load code"),
        ('sliders = ["noise"]', "noise = 1", FIRST + "noise is a parameter, so it belongs under"),
        ('["noise"]', '["nois"]', FIRST + "sliders: 'nois' is not one of .*Did you mean noise"),
        ('["noise"]', '["theta"]', FIRST + "sliders: theta has no effect with this run's scheme"),
        ('"friends.txt"', '"enemies.txt"', SECOND + "run 1: .*enemies.txt"),
        ('follow = "Ann"', 'follow = "Anne"', SECOND + "follow: .* no player 'Anne'. Did you mean"),
        ("Who takes over?", r"Is \theta large?", FIRST + "question: .* Write each backslash twice"),
        (
            '[[lesson]]\ntitle = "Friends"',
            'title = "Friends"',
            FIRST + "run 1: .*a new lesson with",
        ),
        ("seed = 7", "seed = -7", SECOND + "run 1: seed must be"),
        ("seed = 7", "generations = 7", SECOND + "run: two runs .* the same generations"),
        ("seed = 7", "[[lesson.run]]", SECOND + "run: there are 3, and the limit is 2"),
        ('follow = "Ann"', "follow = 4", SECOND + "follow: it must be a whole number from 0 to 3"),
        ('follow = "Ann"', 'show = ["theory"]', SECOND + "show: theory is for a single run"),
        ('follow = "Ann"', 'partners = ["HH"]', SECOND + "partners: 'HH' is not one of 'Hawk'"),
        ('"A dove"]', '"A dove"]\nspeed = 3', "lesson 3 .*speed needs a run"),
        ('"de"', '"German"', "language: it must be a language code"),
        ('language = "de"', "format = 2", "this release reads format 1"),
        ("size = 10", "theta = 1", "challenge: run: theta is the student's choice"),
        ("size = 10", "size = 200", "challenge: run: players × generations is 1,600,000"),
        ("[1, 5]", "[0.001]", "challenge: reach: no investor on the grid reaches 90% share of"),
        ("[1, 5]", str([*range(1, 30)]), "challenge: .*261 investors"),
        ("[1, 5]", "[]", "challenge: thetas: the list is empty"),
        ("[1, 5]", "[1]\nthresholds = { none = [1] }", "challenge: thresholds: 'none' is not"),
        (
            "[1, 5]",
            '[1]\nreference = { scheme = "population", threshold = 0, theta = 1 }',
            r"challenge: reference: it reaches only \d+\.\d%, but needs 90%",
        ),
        ("[1, 5]", "[1]\nreach = 0.01", "challenge: reach: the players reach .* with no investor"),
    ],
    ids=lambda text: text[:25],
)
def test_a_mistake_is_named_with_its_file_lesson_and_key(tmp_path, old, new, message):
    assert old in COURSE
    with pytest.raises(InputError, match=rf"hawks\.toml: .*{message}"):
        read_courses([write_course(tmp_path, COURSE.replace(old, new))], with_stock=False)


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "empty"), ('title = "A"', "lesson is missing"), ("#" * 2_000_001, "past the limit")],
    ids=["empty", "no lesson", "too long"],
)
def test_what_is_no_course(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_lecture(write_course(tmp_path, text))


def test_a_parameter_that_cannot_act_gets_a_note_unless_a_slider_can_wake_it(tmp_path):
    text = COURSE.replace("size = 30", "theta = 2")
    with pytest.warns(Note, match=FIRST + "run 1: theta has no effect when scheme is none"):
        read_lecture(write_course(tmp_path, text))
    with warnings.catch_warnings(action="error"):
        read_lecture(write_course(tmp_path, text.replace('"noise"', '"scheme", "theta"')))


def test_a_saved_lesson_has_the_run_that_it_was_saved_from(tmp_path):
    odd = Parameters(game='"a\\": 1 0 / ζ: 0 1e-9', start=[[0, 1, 0]] * 3, scheme="hubs", budget=5)
    for given in (*presets_for().values(), odd):
        (lesson,) = read_lecture(write_course(tmp_path, lesson_file(given, 2**64 - 1))).lessons
        assert lesson.runs == (("", given.without_unused(), 2**64 - 1),)
