"""Real servers. Each gets scripts of its own, so that a failure cannot harm the install."""

from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import pytest
from browsing import serving, solara_run

from ultimatum_abm.cli.launch import greeting

APP = Path(__file__).parents[3] / "app.py"
DIST = "@widgetti/solara-vuetify-app@10.1.1/dist"
PROXY = "https://example.org/game"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def get(address, path, **headers):
    with closing(HTTPConnection(address.removeprefix("http://"))) as connection:
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as response:
            return response.status, response.read().decode()


@pytest.mark.parametrize(
    "started_by", ["ultimatum app", pytest.param("solara run", marks=pytest.mark.slow)]
)
def test_the_server_is_guarded(started_by, tmp_path):
    (tmp_path / DIST / "folder.js").mkdir(parents=True)
    (tmp_path / DIST / "main.js").write_text("a stand-in")
    files = sorted(tmp_path.rglob("*"))
    settings = {"SOLARA_ASSETS_PROXY_CACHE_DIR": str(tmp_path), "SOLARA_ASSETS_PROXY": "true"}
    command = ["-m", "ultimatum_abm", "app", "--no-open", "--port", "0", "--public-url", PROXY]
    if started_by == "solara run":
        command, settings["ULTIMATUM_PUBLIC_URL"] = solara_run(APP), PROXY

    with serving(command, **settings) as (address, _):
        assert get(address, f"/_solara/cdn/{DIST}/main.js") == (200, "a stand-in")
        for path in (f"{DIST}/", f"{DIST}/folder.js", "@widgetti", "", "new@1.0.0/a.js"):
            assert get(address, f"/_solara/cdn/{path}")[0] == 404
        assert sorted(tmp_path.rglob("*")) == files

        assert get(address, "/resourcez?verbose")[0] == 404
        status, text = get(address, "/", Host="other.example")
        assert status == 403 and "--public-url" in text
        status, text = get(address, "/game/", Host="example.org")
        assert status == 200 and '"/game/_solara/cdn/' in text
        origins = {address: 101, "https://example.org": 101, "https://other.example": 403}
        for number, (origin, status) in enumerate(origins.items()):
            path = f"/jupyter/api/kernels/k{number}/channels?session_id=s"
            assert get(address, path, Origin=origin, **UPGRADE)[0] == status


def test_the_warning_names_every_way_in():
    assert greeting("http://localhost:1", []) == [
        "The dashboard is at http://localhost:1 (Ctrl-C stops it)."
    ]
    assert greeting("http://localhost:1", [PROXY, "http://192.0.2.7:1"])[0] == (
        f"There is no login: anyone who reaches {PROXY} or http://192.0.2.7:1 can use it."
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--public-url example.org", "--public-url must be the address"),
        ("--room mine.py", "takes a folder"),
        ("--room=", "needs the name of a folder"),
        ("--investor mine.py:Patient --until soon", "until"),
        ("--until 3", "does not take '--until'"),
    ],
)
def test_mistakes_stop_the_command_before_it_serves(
    ultimatum, tmp_path, monkeypatch, flags, message
):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(
        "from ultimatum_abm import Investor\n\nclass Patient(Investor):\n    until: int = 50\n"
    )
    status, _, err = ultimatum("app", "--port", 0, "--no-open", *flags.split())
    assert status == 2 and message in err
