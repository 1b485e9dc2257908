import re
from html import escape

import pytest
from courses import HOSTILE, SECRET, write_course
from lecturing import LECTURES

from ultimatum_abm import Investor


def texts(folder):
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


def test_the_stock_site(ultimatum, tmp_path):
    status, out, error = ultimatum("export", "--out", tmp_path / "site")
    assert (status, error) == (0, "") and "index.html" in out
    assert [path.name for path in tmp_path.iterdir()] == ["site"]
    assert sum(path.stat().st_size for path in (tmp_path / "site").iterdir()) < 3_000_000
    pages = texts(tmp_path / "site")
    for lecture in LECTURES:
        handout = pages[f"handout-{lecture.key}.html"]
        assert handout.count("<img") == sum(len(lesson.runs) for lesson in lecture.lessons)
        for lesson in lecture.lessons:
            assert all(escape(text) in handout for text in (lesson.question, *lesson.sources))
            assert escape(lesson.explanation[:40]) not in handout and "the answer" not in handout
        for step in lecture.steps:
            assert step.notes and not any(step.notes[:40] in page for page in pages.values())


def test_notes_and_answers_are_written_only_apart_from_the_site(ultimatum, tmp_path):
    flags = "export", "--course", write_course(tmp_path), "--out", (site := tmp_path / "site")
    status, _, error = ultimatum(*flags, "--answer-key", site / "secret" / "key.html")
    assert status == 2 and "where students could open it" in error and not site.exists()
    status, out, _ = ultimatum(*flags, "--answer-key", tmp_path / "key.html")
    assert status == 0 and "friends.txt: 4 players" in out
    key = (tmp_path / "key.html").read_text("utf-8")
    assert key.count(SECRET) == 2 and re.findall(r">(\w+)[^>]*\(the answer\)", key) == [
        *("Neither", "Bob")
    ]
    assert "The reference, worth 100 points. Watches: " in key
    assert texts(site).keys() == {"index.html", "handout-hawks.html"}
    for page in (*texts(site).values(), key.replace(SECRET, "")):
        assert SECRET not in page and HOSTILE not in page and "<img src=x" not in page


def test_an_export_replaces_only_an_export(ultimatum, tmp_path):
    site = tmp_path / "site"
    ultimatum("export", "--out", site, "--course", "fairness")
    (site / "handout-mine.html").write_text("mine")
    assert ultimatum("export", "--out", site, "--course", write_course(tmp_path))[0] == 0
    assert texts(site).keys() == {"index.html", "handout-hawks.html", "handout-mine.html"}
    (site / "index.html").write_text("my home page")
    before = texts(site)
    status, _, error = ultimatum("export", "--out", site, "--course", "fairness")
    assert status == 2 and "not from an earlier export" in error and texts(site) == before
    assert "is a file" in ultimatum("export", "--out", site / "index.html")[2]


@pytest.mark.parametrize("edited", [False, True])
def test_the_site_says_that_it_has_the_stock_rules(ultimatum, tmp_path, monkeypatch, edited):
    if edited:
        monkeypatch.setattr(Investor, "pay", lambda *_: None)
    own = [] if edited else ["--investor", "never_run.py:Mine"]
    status, _, error = ultimatum("export", "--out", tmp_path, "--course", "fairness", *own)
    assert status == 0 and "The site uses the built-in rules, and not yours" in error
    assert ("Investor.pay has been replaced" if edited else "never_run.py:Mine") in error
    assert "This site uses the built-in rules" in texts(tmp_path)["index.html"]
