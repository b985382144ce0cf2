"""Playlists as players save them."""

import os
import plistlib
import socket
import unicodedata
from pathlib import Path
from urllib.parse import quote

import pytest

import mdrdisk
from mdrdisk.operations import dropping
from tests.support import songs
from tests.support.sticks import listed, titles

NAMES = ["Pop/Für Elise.mid", "Jazz/100% #1.mid", "Pop/a.mid"]


@pytest.fixture(autouse=True)
def music(write):
    for n, name in enumerate(NAMES):
        write(f"Music/{name}", songs.tune(f"Song {n}", key=60 + n))


def here(name):
    return os.path.abspath(f"Music/{name}")


FORMS = {
    "Winamp": (lambda name: name.replace("/", "\\"), "\r\n", "cp1252"),
    "foobar2000": (lambda name: f"..\\Music\\{name}", "\r\n", "utf-8-sig"),
    "VLC": (lambda name: Path(here(name)).as_uri(), "\n", "utf-8"),
    "VLC, relative": (quote, "\n", "utf-8"),
    "Apple Music": (lambda name: unicodedata.normalize("NFD", here(name)), "\r", "utf-8"),
    "old iTunes": (lambda name: f"Macintosh HD:Music:{name.replace('/', ':')}", "\r", "mac_roman"),
    "Notepad": (lambda name: f' "{name.upper()}" \r\n', "\r\n", "utf-16"),
    "another PC": (lambda name: f"Q:\\Users\\A\\Music\\{name}".replace("/", "\\"), "\r\n", "cp850"),
    "a share": (lambda name: f"\\\\nas\\Music\\{name}", "\r\n", "utf-8"),
}


@pytest.mark.parametrize("form", FORMS)
def test_it_becomes_one_disk_in_its_own_order(write, form):
    spell, ending, encoding = FORMS[form]
    lines = [line for name in NAMES for line in ("#EXTINF:-1,Ärger - x", spell(name))]
    write("Music/Wedding.M3U", ending.join(["#EXTM3U", "# mine", *lines]).encode(encoding))
    assert not mdrdisk.pack("Music/Wedding.M3U", "stick").skipped
    assert listed() == [("0001 Wedding.img", n + 1, f"Song {n}", "WEDDING") for n in range(3)]


def test_a_line_that_is_no_local_file_is_named_and_never_fetched(cli, write, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    others = ["http://host.invalid/Pop/a.mid", "file://host.invalid/b.mid", "gone.mid", "Pop"]
    write("Music/a.m3u8", "\n".join([*others, "Pop/a.mid"]).encode())
    told = cli("pack", "Music/a.m3u8", "-o", "stick", code=1)
    assert all(told.says("playlist-line", n, line) for n, line in enumerate(others, 1))
    assert titles() == [["Song 2"]]


def test_it_shares_no_disk_and_counts_only_where_it_is_named(cli, write):
    write("Music/a.m3u", b"Pop/a.mid\nPop/a.mid")
    cli("pack", "Music/Jazz", "Music/a.m3u", "Music/Pop", "-o", "stick", "--fill")
    assert titles() == [["Song 1"], ["Song 2", "Song 2"], ["Song 2", "Song 0"]]
    assert len(mdrdisk.pack("Music", "other", fill=True).disks[0].titles) == 3


def test_a_long_one_goes_on_and_an_endless_one_is_refused(cli, write):
    write("Music/a.m3u", b"Pop/a.mid\n" * 61)
    assert cli("pack", "Music/a.m3u", "-o", "stick").says("playlist-needs-more-disks")
    write("Music/a.m3u", b"Pop/a.mid\n" * 30_000)
    cli.refuses("pack", "Music/a.m3u", "-o", "stick", because="playlist-too-long")
    write("Music/a.m3u", plistlib.dumps({}, fmt=plistlib.FMT_BINARY))
    cli.refuses("pack", "Music/a.m3u", "-o", "stick", because="playlist-line")


@pytest.mark.parametrize("lines", [b"w.evt", b"w.evt\nw.b00", b"w.b00\nw.evt"])
def test_an_organs_song_brings_its_settings(cli, write, mtools, lines):
    write("w.evt", songs.performance("Waltz", 300, 1))
    write("w.b00", songs.b00(1))
    write("w.pdf", b"%PDF")
    cli("add", "a.img", write("a.m3u", lines))
    assert sorted(mtools.files("a.img")) == ["MDR_00.B00", "MDR_00.EVT"]


def test_one_from_the_page_reaches_only_what_came_with_it(write):
    write("up/a.mid", songs.tune("Dropped"))
    lines = [here(NAMES[0]), f"../Music/{NAMES[1]}", "Q:\\x\\a.mid"]
    write("up/list.m3u", "\n".join(lines).encode())
    dropped = [os.path.abspath(f"up/{name}") for name in ("a.mid", "list.m3u")]
    done = mdrdisk.pack(dropped, "stick", base=os.path.join(os.path.abspath("up"), ""))
    assert (titles(), len(done.skipped)) == ([["Dropped"]], 2)
    assert len(dropping.gather(dropped, "a.img").incoming.files) == 1
