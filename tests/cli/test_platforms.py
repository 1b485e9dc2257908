"""What Windows and macOS do otherwise than Linux, acted out so that it is tested everywhere."""

import errno
import io
import json
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ultimatum_abm import InputError
from ultimatum_abm.cli import main, ports
from ultimatum_abm.parameters import DEFAULTS
from ultimatum_abm.simulation import describing

TINY = ["run", "--size", "3", "--generations", "1"]
WINDOWS = SimpleNamespace(platform="win32")


@pytest.mark.parametrize(
    ("path", "quoted"),
    [
        (r"data\links.txt", r'"data\links.txt"'),
        (r"\\host\c$\R&D's new!.txt", r'''"\\host\c$\R&D's new!.txt"'''),
        ("C:\\ends\\", r'"C:\ends\\"'),
        (r"a\"b", r'"a\\""b"'),
    ],
)
def test_the_replay_line_on_windows_has_double_quotes(monkeypatch, path, quoted):
    monkeypatch.setattr(describing, "sys", WINDOWS)
    line = describing.command_line(DEFAULTS.replace(network="ring"), 1, {"network": path})
    assert line == f"ultimatum run --network {quoted} --seed 1"


def test_this_systems_shell_replays_a_run_with_a_file(ultimatum, tmp_path):
    file = tmp_path / "R&D's $1" / "links.txt"
    file.parent.mkdir()
    file.write_text("a b\nb c\n")
    replay = ultimatum("run", "--network", file, "--seed", 1)[1].split("ultimatum run")[1].strip()
    (tmp_path / "words.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    words = subprocess.check_output(
        f'"{sys.executable}" words.py {replay}', shell=True, cwd=tmp_path
    )
    assert json.loads(words) == ["--network", str(file), "--seed", "1"]


@pytest.mark.parametrize(
    ("chosen", "encoding", "expected"),
    [("", "utf-8", ["μ = 0.01", "Ж: 1"]), ("cp1252", "cp1252", ["mu = 0.01", r"\u0416: 1"])],
)
def test_piped_output_loses_no_sign(monkeypatch, chosen, encoding, expected):
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)  # as Windows opens it
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    assert main([*TINY, "--game", "Ж: 1 0 / B: 0 1", "--start", "Ж=100%"]) == 0
    printed = pipe.buffer.getvalue().decode(encoding)
    assert "?" not in printed and all(text in printed for text in expected)


@pytest.mark.parametrize(("first", "second"), [("127.0.0.1", "0.0.0.0"), ("0.0.0.0", "127.0.0.1")])
def test_a_port_held_on_an_overlapping_address_is_taken(monkeypatch, first, second):
    class Lenient(socket.socket):
        """Refuses only the very same address, as Microsoft documents. Nothing really listens."""

        def bind(self, address):
            if (address[0] or "0.0.0.0", address[1]) == (first, 8765):
                raise OSError(errno.EADDRINUSE, "in use")

        def listen(self, *_):
            pass

    monkeypatch.setattr(socket, "socket", Lenient)
    monkeypatch.setattr(ports, "sys", WINDOWS)
    with pytest.raises(InputError, match="Port 8765 is taken"):
        ports.listen(second, 8765)
    ports.listen(second, 8766).close()


def test_a_tilde_means_home_though_the_shell_leaves_it(ultimatum, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "plan.toml").write_text("size = 3\ngenerations = 1\nreplicates = 1")
    for command in (
        [*TINY, "--out", "~/history.csv", "--nodes-out", "~/nodes.csv"],
        ["sweep", "~/plan.toml", "--out", "~/parts/1"],
        ["merge", "~/parts/*", "--out", "~/all"],
        ["report", "~/all"],
    ):
        assert ultimatum(*command)[0] == 0
    made = {path.name for path in tmp_path.iterdir()}
    assert made == {"plan.toml", "history.csv", "nodes.csv", "parts", "all"}


def test_a_tilde_before_an_unknown_name_is_part_of_the_path(ultimatum):
    status, _, said = ultimatum(*TINY, "--investor", "~no_such_user/mine.py:Mine")
    assert status == 2 and "there is no file" in said
