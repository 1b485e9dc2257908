"""Sweeps of other games and networks, of users' files and of users' classes."""

import csv
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from folders import contents

from ultimatum_abm import InputError, Investor, Player, UltimatumModel, load_results, sweep
from ultimatum_abm.parameters import RELEASED_NAMES
from ultimatum_abm.text.errors import Note

HERE = Path(__file__).parent
SMALL = {"size": 6, "generations": 8, "replicates": 2}


@pytest.fixture
def study(tmp_path):
    """A plan, with the network, game and investor that it uses."""
    return shutil.copytree(HERE / "format_2_inputs", tmp_path / "study")


@pytest.fixture
def run(ultimatum, study):
    def command(out, *flags):
        own = "--investor", f"{study / 'early.py'}:Early", "--history-every", 4
        return ultimatum("sweep", study / "plan.toml", "--out", out, *own, *flags)

    return command


def test_each_row_of_any_game_and_network_replays_on_the_agents(tmp_path):
    plan = {"game": ["dilemma", "ultimatum", "trust"], "network": ["moore", "scale_free"]}
    runs, summary = sweep(SMALL | plan | {"scheme": "hubs", "scores": "summed"}, tmp_path)
    shares = ["C", "D", "HH", "HL", "LH", "LL", "TR", "TK", "NR", "NK"]
    names = [*RELEASED_NAMES, "game", "network"]
    assert list(runs) == [*names, "replicate", "seed", *shares, "fairness", "cost"]
    for row in runs.to_dict("records"):
        model = UltimatumModel(**{name: row[name] for name in (*names, "seed")})
        model.run_model()
        assert model.result().items() <= row.items()
        assert sum(pd.notna(row[name]) for name in shares) == len(model.shares)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "runs.csv"), runs)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "summary.csv"), summary)


@pytest.mark.parametrize(
    ("change", "needed"),
    [
        ({"scheme": "population", "target": "HH+LH", "game": "ultimatum"}, 1),
        ({"scheme": "population", "target": "LL"}, 2),
        ({"scheme": "hubs"}, 2),
        ({"update": "proportional"}, 2),
        ({"self_play": "yes"}, 2),
    ],
)
def test_format_1_is_written_whenever_the_first_release_could_read_it(tmp_path, change, needed):
    sweep(SMALL | change, tmp_path)
    assert json.loads((tmp_path / "sweep.json").read_text())["format"] == needed


def test_format_1_grows_into_format_2(tmp_path, batched):
    shutil.copytree(HERE / "format_1", tmp_path / "grown")
    plan = tmp_path / "plan.toml"
    plan.write_text((HERE / "format_1.toml").read_text() + 'network = ["lattice", "ring"]\n')
    sweep(plan, tmp_path / "grown")
    assert {job.scenario.network for job in batched} == {"ring"}
    sweep(plan, tmp_path / "fresh")
    assert contents(tmp_path / "grown") == contents(tmp_path / "fresh")


def test_a_folder_of_format_2_opens_whole_and_needs_no_new_run(tmp_path, run, batched):
    stored = shutil.copytree(HERE / "format_2", tmp_path / "stored")
    opened = load_results(stored)
    assert (run(stored)[0], batched) == (0, [])
    run(tmp_path / "fresh")
    fresh = load_results(tmp_path / "fresh")
    assert opened.runs.equals(fresh.runs)
    assert opened.histories.equals(fresh.histories)


def test_a_folder_resumes_without_the_files(tmp_path, study, run):
    run(tmp_path / "fresh", "--replicates", 3)
    run(tmp_path / "grown")
    (study / "friends.txt").unlink()
    (study / "hawks.csv").unlink()
    status, _, err = run(tmp_path / "grown", "--replicates", 3)
    assert (status, "friends.txt" in err, "hawks.csv" in err) == (0, True, True)
    assert contents(tmp_path / "grown") == contents(tmp_path / "fresh")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("friends.txt", "ann bo", "ann di", "friends.txt has been edited"),
        ("hawks.csv", "4", "5", "hawks.csv has been edited"),
        ("early.py", "0.5", "0.25", "Early has been edited"),
    ],
)
def test_an_edited_file_is_never_mixed_in(tmp_path, study, run, name, old, new, message):
    run(tmp_path / "out")
    before = contents(tmp_path / "out")
    (study / name).write_text((study / name).read_text().replace(old, new))
    status, _, err = run(tmp_path / "out")
    assert (status, message in err) == (2, True)
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize("content", [None, b"", b"PK\3\4 cut short"])
def test_a_lost_copy_of_a_network_is_named(tmp_path, content):
    folder = shutil.copytree(HERE / "format_2", tmp_path / "stored")
    (copy,) = (folder / "networks").iterdir()
    copy.unlink() if content is None else copy.write_bytes(content)
    with pytest.raises(InputError, match=r"copy of friends\.txt#\w+, is missing or damaged"):
        load_results(folder)


def test_no_code_is_run_from_a_folder(tmp_path):
    folder = shutil.copytree(HERE / "format_2", tmp_path / "stored")
    manifest = json.loads((folder / "sweep.json").read_text())
    assert "seen.generation <= self.until" in manifest["rules"]["investor"]["source"]
    manifest["rules"]["investor"]["source"] = "raise SystemExit"
    (folder / "sweep.json").write_text(json.dumps(manifest))
    summary = load_results(folder).summary
    assert summary.cost.tolist() == [5 * 0.5 * until for until in summary.until] == [2.5, 7.5]
    assert (summary.attrs["investor"], summary.attrs["own_investor"]) == ("Early", ["until"])


def test_users_names_stay_text_in_a_spreadsheet(tmp_path):
    game = pd.DataFrame([[1, 0], [2, 0]], ["=cmd()", "@a,{b}"], ["=cmd()", "@a,{b}"])
    (tmp_path / "-net.txt").write_text("a b\nb c\n")
    plan = {"generations": 2, "game": game, "network": tmp_path / "-net.txt", "replicates": 1}
    runs = sweep(plan, tmp_path / "out", history_every=1).runs
    assert (runs.target[0], "@a,{b}" in runs) == ("=cmd()", True)
    for path in (tmp_path / "out").glob("*.csv"):
        cells = [cell for row in csv.reader(path.read_text().splitlines()) for cell in row]
        assert "'=cmd()" in cells
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert sweep(tmp_path / "out" / "runs.csv").runs.equals(runs)


class Stubborn(Player):
    patience: int = 0

    def chance_of_copying(self, other):
        return super().chance_of_copying(other) * (self.model.generation >= self.patience)


def test_classes_of_no_module_run_on_several_cores():
    class First(Investor):
        few: int = 1

        def choose(self, players):
            return players[: self.few]

    plan = SMALL | {"few": [1, 3], "patience": [0, 99], "mutation_rate": 0, "theta": 1}
    with pytest.warns(Note, match="agent"):
        runs = sweep(plan, workers=2, investor_class=First, player_class=Stubborn).runs
    assert runs.cost.tolist() == (8 * runs.few).tolist()
    for row in runs.to_dict("records"):
        given = {name: row[name] for name in (*RELEASED_NAMES, "few", "patience", "seed")}
        model = UltimatumModel(investor_class=First, player_class=Stubborn, **given)
        model.run_model()
        assert model.fairness == model.history().fairness[0] or not row["patience"]
        assert model.result().items() <= row.items()


def test_the_built_in_classes_do_not_go_on_with_anothers_runs(tmp_path):
    sweep(SMALL, tmp_path, player_class=Stubborn, engine="agents")
    with pytest.raises(InputError, match="the player was Stubborn, not the built-in one"):
        sweep(SMALL, tmp_path)
