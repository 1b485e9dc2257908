import shlex

import pandas as pd

RUN = ("run", "--generations", 2, "--seed", 1, "--engine", "agents")


def test_chosen_columns_are_stated_and_replayed(ultimatum, tmp_path):
    (file := tmp_path / "log.txt").write_text("20 11 12\n40 12 13\n60 13 11\n80 13 14\n")
    status, _, said = ultimatum(*RUN, "--network", file)
    assert status and "The first row is '20 11 12'" in said and "log.txt:2,3" in said
    status, printed, said = ultimatum(*RUN, "--network", f"{file}:2,3")
    assert not status and "from columns 2 and 3; the first link joins 11 and 12." in said
    replay = shlex.split(printed.partition("Replay")[2])[1:]
    assert ultimatum(*replay, "--engine", "agents")[1] == printed


def test_excel_is_told_of_accents_and_pandas_sees_the_same_columns(ultimatum, tmp_path):
    marked = {}
    for name in ("Zoe", "Zoë"):
        (tmp_path / "a.txt").write_text(f"Ida {name}\n", encoding="utf-8")
        ultimatum(*RUN, "--network", tmp_path / "a.txt", "--nodes-out", out := tmp_path / "n.csv")
        table = pd.read_csv(out)
        assert list(table) == ["player", "label", "degree", "strategy", "score", "paid"]
        assert list(table["label"]) == ["Ida", name]
        marked[name] = out.read_bytes().startswith(b"\xef\xbb\xbf")
    assert marked == {"Zoe": False, "Zoë": True}
