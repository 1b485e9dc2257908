import asyncio
import socket

import pytest

from ultimatum_abm import InputError
from ultimatum_abm.cli.launch import check_scripts
from ultimatum_abm.dashboard.server.addresses import find_public_url, network_urls
from ultimatum_abm.dashboard.server.guard import Guard, installed_file

PROXY = "https://Example.org:443/ultimatum/"
SOCKET = "/jupyter/api/kernels/1a-2b/channels"


def passed(path="/", kind="http", public=None, reached="127.0.0.1", **headers):
    """The request as it gets through the guard, or None."""
    seen = []

    async def app(scope, receive, send):
        seen.append(scope)

    async def send(message):
        assert message.get("status", 403) in (403, 404)

    headers = {"host": "127.0.0.1:8765"} | headers
    scope = {"type": kind, "path": path, "server": (reached, 8765)}
    scope["headers"] = [(k.replace("_", "-").encode(), v.encode()) for k, v in headers.items()]
    asyncio.run(Guard(app, public and find_public_url(public))(scope, None, send))
    return seen[0] if seen else None


@pytest.fixture(autouse=True)
def a_machine_called_lectern(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Lectern")


@pytest.mark.parametrize(
    ("host", "on_loopback", "on_network"),
    [
        *[(host, True, True) for host in ("localhost:1", "LOCALHOST.", "[::1]:1", "0.0.0.0:1")],
        *[(host, True, True) for host in ("lectern:1", "lectern.local")],
        *[(host, False, True) for host in ("192.0.2.7:1", "lectern.example.edu")],
        *[(host, False, False) for host in ("other.example", "localhost.other.example", "")],
        *[(host, False, False) for host in ("other.example@localhost", "localhost/x", "[:]")],
    ],
)
def test_hosts(host, on_loopback, on_network):
    assert bool(passed(host=host)) == on_loopback
    assert bool(passed(host=host, reached="::ffff:127.0.0.1")) == on_loopback
    assert bool(passed(host=host, reached="192.0.2.7")) == on_network


@pytest.mark.parametrize(("path", "kind"), [("/", "http"), (SOCKET, "websocket")])
def test_origins(path, kind):
    assert passed(path, kind, origin="http://127.0.0.1:8765")
    for foreign in ("http://other.example", "http://127.0.0.1:8888", "null", ""):
        assert not passed(path, kind, origin=foreign)
        assert not passed(path, kind, PROXY, origin=foreign)


@pytest.mark.parametrize(
    "path",
    [
        "/resourcez",
        "/resourcez\n",
        "/_solara/api/evict/1",
        "/_solara/cdn/requirejs@2.3.6/",
        "/_solara/cdn/a/../../b.js",
        "/static/solara_bootstrap.py",
        "/static/public/marks.svg",
        "/static/assets/marks.png",
    ],
)
def test_what_the_dashboard_does_not_need(path):
    assert not passed(path)
    assert not passed(f"/ultimatum{path}", public=PROXY)


@pytest.mark.parametrize("host", ["example.org", "127.0.0.1:8765"])
@pytest.mark.parametrize("path", [SOCKET, f"/ultimatum{SOCKET}"])
def test_a_proxy_may_keep_or_change_the_host_and_the_prefix(host, path):
    request = {"host": host, "origin": "https://example.org"}
    scope = passed(path, "websocket", PROXY, **request)
    assert (scope["root_path"], scope["path"]) == ("/ultimatum", f"/ultimatum{SOCKET}")
    assert not passed(path, "websocket", **request)


def test_a_visitor_cannot_move_the_dashboard_for_everyone():
    assert passed(x_script_name="//other.example")["headers"] == [(b"host", b"127.0.0.1:8765")]


@pytest.mark.parametrize(
    "typed",
    ["", "*", "example.org", "ftp://x", "http://x:y", "http://u@x", "http://x/?a", "http://x/.."],
)
def test_a_public_url_that_cannot_be_used(typed):
    with pytest.raises(InputError, match="--public-url must be the address that visitors type"):
        find_public_url(typed)


def test_the_flag_comes_before_the_environment(monkeypatch):
    monkeypatch.setenv("ULTIMATUM_PUBLIC_URL", "http://[::1]:81/")
    assert str(find_public_url()) == "http://[::1]:81"
    assert str(find_public_url(PROXY)) == "https://example.org/ultimatum"


def test_addresses_for_other_machines():
    assert network_urls("127.0.0.1", 80) == []
    assert network_urls("192.0.2.7", 80) == ["http://192.0.2.7:80"]
    assert network_urls("0.0.0.0", 80)[-1] == "http://Lectern:80"
    assert not [url for url in network_urls("0.0.0.0", 80) if "//127." in url]


def test_only_files_inside_the_folder_are_found(tmp_path):
    (tmp_path / "cdn/chart.js").mkdir(parents=True)
    for name in ("cdn/chart.js/main.js", "outside.js"):
        (tmp_path / name).touch()
    assert installed_file(tmp_path / "cdn", "chart.js/main.js") == tmp_path / "cdn/chart.js/main.js"
    for path in ("chart.js", "", "missing.js", "../outside.js", str(tmp_path / "outside.js")):
        with pytest.raises(FileNotFoundError):
            installed_file(tmp_path / "cdn", path)
    assert (tmp_path / "cdn/chart.js/main.js").exists()


def test_a_damaged_install_says_how_to_fix_it(tmp_path):
    with pytest.raises(InputError, match="reinstall-package solara-assets"):
        check_scripts(tmp_path)
