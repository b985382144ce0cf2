"""A request reaches only a drive that was listed and then chosen. The tests start the server."""

import os
import sys
from pathlib import Path

import pytest

from tests.support import page, songs
from tests.support.client import Client
from tests.support.folders import tree


@pytest.fixture
def client(cli, drives, write):
    Path("served").mkdir()
    drives.plug_in("USB")
    cli("add", "USB/a.img", write("a.mid", songs.tune("On the stick")))
    cli("add", "outside.img", write("a.mid", songs.tune("Secret")))
    with page.serving("served", drives.PROGRAM) as address:
        yield Client(address)


def key_of(client):
    (drive,) = client.get("drives")["drives"]
    assert os.getcwd() not in str(drive).replace("\\\\", "\\")
    return drive["key"]


def refusals(client, key):
    disk = {"disk": f"{key}//a.img"}
    answers = [
        client.get("disks", drive=key),
        client.get("search", drive=key, words="stick"),
        client.get("disk", **disk),
        client.post("delete_disk", disk),
        client.post("add_to_new", {"drive": key, "name": "new"}, {"a.mid": songs.tune()}),
        client.post("read", {"drive": key, "name": "copy"}),
        client.post("read_again", {"drive": key, "disk": "a.img"}),
        client.get("floppy_command", drive=key, request="read_again", disk="a.img"),
        client.post("look_at_floppy", {"drive": key, "disk": "a.img"}),
        client.post("write_floppy", {"drive": key, "disk": "a.img", "look": "none"}),
        client.get("survey", drive=key),
        client.get("index", drive=key),
        client.post("write", {"drive": key}),
        client.post("write", {"drive": key, "source": "disk:a.img"}),
        client.post("relay", {"drive": key, "emulator": "indexed"}),
    ]
    return {answer.get("error", {}).get("code") for answer in answers}


def test_a_drive_has_to_be_listed_and_chosen(client, drives):
    before, key = tree("USB"), key_of(client)
    assert refusals(client, key) == {"no-such-drive"}
    for path in (os.path.realpath("USB"), "/dev/USB", "USB", "../USB", os.getcwd()):
        assert client.post("choose", {"drive": path})["error"]["code"] == "no-such-drive"
        assert refusals(client, path) == {"no-such-drive"}
    assert client.post("choose", {"drive": key}) == {}
    assert client.get("disk", disk=f"{key}//a.img")["disk"]["songs"][0]["title"] == "On the stick"
    assert client.post("read", {"drive": key, "name": "x"})["error"]["code"] == "not-a-drive"
    drives.pull_out("USB")
    Path("USB").mkdir()  # as a system may leave it, and before the server has listed again
    assert (refusals(client, key), os.listdir("USB")) == ({"no-such-drive", "not-a-drive"}, [])
    assert client.get("drives")["drives"] == []
    Path("USB").rmdir()
    drives.plug_in("USB")
    assert (key_of(client), refusals(client, key)) == (key, {"no-such-drive"})
    assert tree("USB") == before


def test_another_stick_in_the_same_socket_has_not_been_chosen(client, drives):
    client.post("choose", {"drive": (first := key_of(client))})
    drives.plug_in("USB", serial="OTHER")
    assert key_of(client) != first
    assert refusals(client, first) == refusals(client, key_of(client)) == {"no-such-drive"}


@pytest.mark.skipif(sys.platform == "win32", reason="making links needs a privilege")
def test_no_link_on_a_stick_is_followed_out_of_it(cli, client):
    cli("add", "-i", "USB/folder/", "a.mid", "--title", "Kept")
    for link, target in (("link.img", "outside.img"), ("up", "."), ("folder/OUT.MID", "a.mid")):
        Path("USB", link).symlink_to(Path(target).resolve())
    client.post("choose", {"drive": (key := key_of(client))})
    assert [disk["label"] for disk in client.get("disks", drive=key)["disks"]] == [
        "a.img",
        "folder",
    ]
    assert client.get("search", drive=key, words="secret")["total"] == 0
    for name in ("link.img", "up/outside.img", "../outside.img", os.path.realpath("outside.img")):
        assert "error" in client.get("disk", disk=f"{key}//{name}")
    assert client.get("download_disk", disk=f"{key}//folder")["error"]["code"] == "link-not-a-disk"
    made = client.post("add_to_new", {"drive": key, "name": "new"}, {"a.mid": songs.tune()})
    assert made["error"]["code"] == "link-leaves-served-folder"
    assert client.post("write", {"drive": key})["error"]["code"] == "link-leaves-served-folder"
