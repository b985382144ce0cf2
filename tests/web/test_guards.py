"""Nobody else gets in. Each guard is tried on a server that the test starts, on loopback."""

import os
import socket
import sys
from pathlib import Path
from urllib.parse import urlencode

import psutil
import pytest

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.basics.messages import Message
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from tests.support import page, songs, tools
from tests.support.client import Client


@pytest.fixture
def client(cli, write):
    Path("served").mkdir()
    cli("add", "served/a.img", write("a.mid", songs.tune("Inside")))
    cli("add", "outside.img", write("a.mid", songs.tune("Secret")))
    with page.serving("served") as address:
        yield Client(address)


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_every_request_needs_the_token_or_its_cookie(client):
    for path in (
        "/",
        "/static/main.js",
        "/api/disks",
        "/absent",
        "/?token=wrong",
        "/?token=%C3%A9",
    ):
        for headers in ({}, {"Cookie": f"mdrdisk-{client.port}=wrong"}):
            response = client.send("GET", path, headers=headers)
            assert (response.status, response.getheader("Set-Cookie")) == (403, None)
    response = client.send("GET", f"/?token={client.token}", headers={})
    assert response.getheader("Set-Cookie").startswith(f"{client.cookie['Cookie']}; HttpOnly")
    assert "SameSite=Strict" in response.getheader("Set-Cookie")
    policy = response.getheader("Content-Security-Policy")
    assert (policy.startswith("default-src 'none'"), "unsafe" in policy) == (True, False)


def test_it_answers_at_no_other_address_of_this_computer(client):
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", client.port), timeout=3).close()


@pytest.mark.skipif(tools.UNDER_WINE, reason="Wine does not say whose a socket is")
def test_it_listens_on_loopback_only(client):
    sockets = [
        c
        for child in psutil.Process().children()
        if child.is_running() and child.status() != "zombie"
        for c in child.net_connections()
    ]
    assert [
        c.laddr.ip for c in sockets if c.status == "LISTEN" and c.laddr.port == client.port
    ] == ["127.0.0.1"]


def test_another_host_or_origin_is_refused(client):
    before = snapshot()
    form = client.cookie | {"Content-Type": "application/x-www-form-urlencoded"}
    body = urlencode(client.songs()[0])
    for header in (
        {"Host": f"other.example:{client.port}"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{client.port + 1}"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert client.send("POST", "/api/remove", body, form | header).status == 403
    assert snapshot() == before
    assert client.post("remove", client.songs()[0])["disk"]["songs"] == []
    assert snapshot() != before


@pytest.mark.skipif(sys.platform == "win32", reason="making links needs a privilege")
def test_no_path_or_link_leads_outside(client):
    Path("served/link.img").symlink_to(Path("outside.img").resolve())
    Path("served/up").symlink_to(Path.cwd(), target_is_directory=True)
    Path("served/stick").mkdir()
    Path("served/stick/index.csv").symlink_to(Path("victim.csv").resolve())
    before = sorted(os.listdir()), Path("outside.img").read_bytes()
    assert [disk["name"] for disk in client.get("disks")["disks"]] == ["a.img"]
    assert client.get("search", words="secret")["total"] == 0
    client.post("collect", {}, {"a.mid": songs.tune()})
    for name in (
        "../outside.img",
        Path("outside.img").resolve(),
        "link.img",
        "up/outside.img",
        "..",
        "up",
    ):
        assert client.get("disk", disk=name)["error"]["code"] == "no-such-disk"
        assert "error" in client.post("copy", client.songs()[0] | {"target": name})
        assert "error" in client.post("write", {"folder": name})
        assert "error" in client.post("write", {"folder": "new", "source": f"folder:{name}"})
        assert "error" in client.post("relay", {"folder": name, "emulator": "indexed"})
        assert "error" in client.get("index", folder=name)
    for name in ("../new", Path("new").resolve(), "up/new", "link.img"):
        assert "error" in client.post("new", {"name": name, "kind": "psr8000"})
    refusal = client.post("write", {"folder": "stick"})["error"]
    assert refusal["code"] == "link-leaves-served-folder"
    assert client.send("GET", "/static/../server.py").status == 404
    assert (sorted(os.listdir()), Path("outside.img").read_bytes()) == before


def test_no_step_is_taken_that_would_change_files_elsewhere(cli, client, write):
    cli("add", "served/b.img", write("b.mid", songs.tune("Other")))
    with Lock(".") as lock:
        change = Change(lock, Heading("get"))
        change.write_all({Path("served/b.img"): b"new", Path("outside.img"): b"new"})
    step, before = repr(mdrdisk.history("served/b.img").undo.time), snapshot()
    assert client.get("outline", disk="b.img")["steps"]["undo"] is None
    assert client.post("undo", {"disk": "b.img", "step": step})["error"]["stale"]
    assert snapshot() == before


def test_an_uploads_name_is_only_a_name(client):
    names = ("../../../../up.mid", Path("absolute.mid").resolve().as_posix(), "..\\\\back.mid")
    before = set(snapshot())
    disk = client.post("add", client.current(), dict.fromkeys(names, songs.tune()))["disk"]
    assert sorted(song["title"] for song in disk["songs"][1:]) == [
        "absolute.mid",
        "back.mid",
        "up.mid",
    ]
    assert set(snapshot()) == before


def test_a_title_stays_text_in_a_download_header(cli, client):
    cli("rename", "served/a.img", 1, 'a"; filename="../x.exe')
    response = client.send("GET", f"/api/download?{urlencode(client.songs()[0])}&as=stored")
    assert (
        response.getheader("Content-Disposition")
        == 'attachment; filename="a_; filename=_.._x.exe.MID"'
    )


def test_a_large_upload_is_refused_before_it_is_sent(client):
    headers = client.cookie | {"Content-Length": str(limits.UPLOAD_BYTES + 1)}
    assert client.send("POST", "/api/upload", None, headers).status == 413


def test_content_types_never_come_from_the_machine():
    misled = (
        "import mimetypes; from mdrdisk.cli import main\n"
        "for ending in ('.js', '.css', '.html', '.json', '.svg'):\n"
        "    mimetypes.add_type('text/plain', ending)\n"
        "main()"
    )
    static = Path(mdrdisk.__file__).parent / "web" / "static"
    with page.serving(".", ("-c", misled)) as address:
        answers = {
            (
                file.suffix,
                Client(address)
                .send("GET", f"/static/{file.relative_to(static).as_posix()}")
                .getheader("Content-Type")
                .partition(";")[0],
            )
            for file in static.rglob("*.*")
        }
        assert Client(address).send("GET", "/").getheader("Content-Type").startswith("text/html")
    assert answers == {
        (".js", "text/javascript"),
        (".css", "text/css"),
        (".html", "text/html"),
        (".json", "application/json"),
        (".svg", "image/svg+xml"),
    }


def test_notes_and_errors_come_with_codes_and_values_that_show_no_path(client):
    song = songs.tune("A title that is too long for the keyboard")
    answer = client.post("add", client.current(), {"long.mid": song})
    assert answer["disk"]["additions"]["songs"][0]["notes"] == [Message("title-cut", longest=30)]
    title = answer["disk"]["songs"][1]["title"]
    assert answer["onSongs"]["coded_notes"] == [
        {"code": "title-cut", "values": {"longest": 30}, "file": title}
    ]
    answer = client.post("add", client.current(), {"bad.mid": b"<html>", "in/a.txt": b"x"})
    assert answer["unusable"][0].startswith(f"bad.mid: {Message('kind.web-page')}")
    assert answer["unusable"][1] == Message("passed-over.not-a-song", path=Path("in/a.txt"))
    error = client.post("rename_disk", client.current() | {"name": "a"})["error"]
    assert (error["code"], error["file"]) == ("disk-name-taken", "a.img")
    assert error["coded_remedy"]["code"] == "disk-name-taken.remedy"


@pytest.mark.parametrize(
    ("path", "is_admitted", "words"),
    [
        ("/api/disk?disk=%3Cb%3E.img", True, "&lt;b&gt;.img: "),
        ("/api/disks", True, 'href="/"'),
        ("/api/move", True, 'href="/"'),
        ("/static/words/en.json", True, 'href="/"'),
        ("/absent", True, 'href="/"'),
        ("/", False, Message("token-needed")),
    ],
)
def test_no_address_shows_json_to_a_person(client, path, is_admitted, words):
    browser = {"Accept": "text/html,*/*;q=0.8"} | (client.cookie if is_admitted else {})
    response = client.send("GET", path, headers=browser)
    assert response.getheader("Content-Type").startswith("text/html")
    assert response.getheader("Content-Security-Policy").startswith("default-src 'none'")
    assert (words in response.data.decode(), b"{" in response.data) == (True, False)


def test_a_ticket_is_carried_out_once_however_late_it_comes_again(cli, client):
    cli("add", "served/a.img", "a.mid", "a.mid")
    step = client.songs()[0] | {"by": 1, "ticket": "mine"}
    assert client.post("move", step) == client.post("move", step)
    for _ in range(60):
        client.post("dismiss", client.current())
    assert client.post("move", step)["error"]["code"] == "job-gone"
    assert cli.titles("served/a.img") == ["Secret", "Inside", "Secret"]
