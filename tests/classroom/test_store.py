import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from ultimatum_abm import InputError
from ultimatum_abm.classroom import views
from ultimatum_abm.classroom.downloads import answers_csv
from ultimatum_abm.classroom.room import Room
from ultimatum_abm.classroom.store import open_store


def refusal(folder):
    with pytest.raises(InputError) as caught, open_store(folder):
        pass
    return str(caught.value)


def test_a_room_of_format_1_opens_whole(tmp_path):
    shutil.copy(Path(__file__).with_name("format_1.sqlite"), tmp_path / "room.sqlite")
    with open_store(tmp_path) as store:
        room = Room(store)
        view = views.student_view(room, room.roster.student("a" * 32))
        assert (view["name"], view["sent"]["query"]) == ("Zoë", "scheme=population")
        assert view["question"]["earnings"] == [["", 10, 10, 70], ["Zoë", 50, 10, 30]]
        asked = views.teacher_view(room, room.current)["question"]
        assert asked["earnings"] == [["=Bo", 10, 10, 70], ["Zoë", 50, 10, 30]]
        assert (asked["slide"], asked["earlier"]["earnings"]) == (
            "revealed",
            [["Zoë", 40, 20, None]],
        )
        assert views.board(room, "fairness-challenge")["Owls"]["points"] == 80
        assert answers_csv(room).decode("utf-8-sig").splitlines()[1:] == [
            "a-lesson-since-dropped,1,Zoë,,,,Neither,,,,,,",
            'fairness-challenge,1,Zoë,,,,,,Owls,"population, HH",0.95,3500.0,80',
            "the-class-plays,1,Zoë,40,20,,,,,,,,",
            "the-class-plays,2,Zoë,50,10,30.0,,,,,,,",
            "the-class-plays,2,'=Bo,10,10,70.0,,,,,,,",
        ]


def test_the_key_stays_until_its_file_is_deleted(tmp_path):
    def key():
        with open_store(tmp_path / "new/room") as store:
            return store.key

    first = key()
    assert len(first) == 32 and key() == first
    (tmp_path / "new/room/teacher.key").write_text("1234")
    assert "Delete it for a new key" in refusal(tmp_path / "new/room")
    (tmp_path / "new/room/teacher.key").unlink()
    assert key() != first


def test_one_server_a_room(tmp_path):
    with open_store(tmp_path):
        assert "Another `ultimatum` is using" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("change", "message"),
    [("user_version = 2", "has format 2"), ("application_id = 7", "another program's")],
)
def test_a_database_that_is_not_ours_is_left_alone(tmp_path, change, message):
    with open_store(tmp_path):
        pass
    with closing(sqlite3.connect(tmp_path / "room.sqlite")) as database:
        database.execute(f"PRAGMA {change}")
    before = (tmp_path / "room.sqlite").read_bytes()
    assert message in refusal(tmp_path)
    assert (tmp_path / "room.sqlite").read_bytes() == before


def test_files_in_the_way(tmp_path):
    (tmp_path / "room.sqlite").write_text("notes " * 50)
    assert "cannot be opened" in refusal(tmp_path)
    assert "takes a folder" in refusal(tmp_path / "room.sqlite")
