"""A folder is its owner's: only songs and catalogues are touched there."""

import itertools
import os

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree

KINDS = ["psr8000", "electone", "disklavier", "stagea"]
LOOSE = {
    "PIANO001.FIL": songs.fil(b"", b"Piano"),
    "My piano song.fil": songs.fil(b"", b"Piano"),
    "TRACK1": songs.fil(b"", b"Piano"),
    "MDR_03.EVT": songs.performance("Organ", 500, 1),
    "Sunday.evt": songs.performance("Organ", 500, 1),
    "SONG_001/MDR_000.MID": songs.tune("Stagea"),
    "tune.mid": songs.tune("Tune"),
}


@pytest.mark.parametrize(("kind", "name"), list(itertools.product(KINDS, LOOSE)))
def test_new_refuses_a_folder_that_has_songs(cli, write, kind, name):
    write(f"P/{name}", LOOSE[name])
    cli.refuses("new", "P", "--for", kind, because="folder-holds-songs")


def test_new_with_force_names_what_goes_and_can_be_undone(cli, write):
    write("P/PIANO001.FIL", LOOSE["PIANO001.FIL"])
    write("P/notes.txt", b"mine")
    before = tree("P")
    assert "song 1 (Piano)" in cli("new", "P", "--for", "disklavier", "--force").out
    assert sorted(tree("P")) == ["PIANODIR.FIL", "notes.txt"]
    cli("undo", "P")
    assert tree("P") == before


@pytest.mark.parametrize("kind", KINDS)
def test_new_makes_the_folder(cli, kind):
    cli("new", "P/", "--for", kind)
    assert os.path.isdir("P")


SCORES = {
    f"MDR_{name}": b"%PDF-1.4 mine" for name in ("00.pdf", "00.mp3", "00", "01.txt", "04.JPG")
}


@pytest.fixture
def organ(write):
    write("F/MDR_00.EVT", songs.performance("Organ", 500, 1))
    write("F/MDR_00.B00", songs.b00())
    write("F/MDR_00.V00", b"voices")
    for name, data in SCORES.items():
        write(f"F/{name}", data)


@pytest.mark.parametrize(
    "change",
    [
        "rm F 1",
        "rm F MDR_00",
        "rm F MDR_00.*",
        "mv F 1 5",
        "new F --force",
        "add -i F ./F:1 --at 1 --replace",
    ],
)
def test_a_file_with_a_slots_stem_is_the_owners(cli, organ, change):
    assert cli.songs("F")[0]["files"] == ["MDR_00.B00", "MDR_00.EVT", "MDR_00.V00"]
    cli(*change.split())
    assert tree("F").items() >= SCORES.items()


def test_the_owners_file_takes_no_slot_and_makes_no_disk(cli, organ, write):
    cli("add", "-i", "F", write("a.mid", songs.tune("A")))
    assert [song["number"] for song in cli.songs("F")] == [1, 2]
    write("G/MDR_00.pdf", b"%PDF")
    cli("add", "-i", "G", "a.mid")
    assert cli("ls", "G", "--json").json["kind"] == "psr8000"


def test_a_source_passes_over_the_owners_files(cli, organ, mtools):
    told = cli("add", "n.img", "F")
    assert all(told.says("passed-over.not-a-song", os.path.join("F", name)) for name in SCORES)
    assert sorted(mtools.files("n.img")) == ["MDR_00.B00", "MDR_00.EVT", "MDR_00.V00"]


@pytest.mark.parametrize("name", ["march.pdf", "MARCH.MP3", "march.txt", "march"])
def test_and_so_does_naming_them_with_the_song(cli, write, mtools, name):
    own = {"b00": songs.b00(), "evt": songs.performance("March", 500, 1), "v00": b"voices"}
    files = [write(f"march.{extension}", data) for extension, data in own.items()]
    theirs = write(name, b"%PDF mine".ljust(17_000_000 if "MP3" in name else 0))
    assert cli("add", "n.img", theirs, *files).says("passed-over.not-a-song", name)
    assert sorted(mtools.files("n.img")) == ["MDR_00.B00", "MDR_00.EVT", "MDR_00.V00"]


def test_on_a_floppy_every_file_of_the_stem_is_the_songs(cli, organ, mtools):
    cli("add", "n.img", "F")
    cli("add", "n.img", "--raw", "F/MDR_00.mp3")
    cli("get", "n.img", "-o", "out")
    cli("add", "again.img", "out")
    assert mtools.files("again.img") == mtools.files("n.img")
    assert cli("add", "-i", "H/", "n.img").says("left-out-in-folder", "MDR_00.MP3")
    cli("rm", "n.img", 1)
    assert mtools.files("n.img") == {}


@pytest.fixture(params=KINDS)
def jazz(request, cli, write):
    """A disk whose songs have the names of its owner's things. Gives those things."""
    tunes = [write(f"{n}.mid", songs.tune(t)) for n, t in enumerate(["Jazz", "notes.txt", "Last"])]
    cli("add", "-i", "E/", *tunes, "--for", request.param)
    mine = {
        "Jazz/take 1.mid": songs.tune("Take"),
        "Jazz/a.txt": b"a",
        "notes.txt": b"n",
        "B.TXT": b"b",
    }
    for name, data in mine.items():
        write(f"E/{name}", data)
    return mine.items()


@pytest.mark.parametrize(
    ("word", "left"),
    [("Jazz", ["notes.txt", "Last"]), ("notes.txt", ["Jazz", "Last"]), ("*", [])],
)
def test_a_title_or_a_wildcard_never_means_the_owners_things(cli, jazz, word, left):
    is_nested = word == "*" and os.path.exists("E/SONG_001")
    cli("rm", "E", "*/*" if is_nested else word)
    assert [song.title for song in mdrdisk.open("E").songs if song.slot is not None] == left
    assert tree("E").items() >= jazz


@pytest.mark.parametrize(
    "command",
    [
        "rm E /Jazz",
        "rm E /Jazz --force",
        "rm E b.txt",
        "rm E Jazz/a.txt",
        "add -i E b.txt --raw --replace",
    ],
)
def test_naming_the_owners_things_is_refused(cli, jazz, write, command):
    write("b.txt", b"c")
    cli.refuses(*command.split(), because="folder-not-removed|owners-file")


def test_force_removes_a_file_that_is_named(cli, jazz):
    cli("rm", "E", "b.txt", "--force")
    assert not os.path.exists("E/B.TXT")


def test_on_an_image_a_title_that_is_also_a_name_is_refused(cli, write):
    cli("add", "disk.img", write("a.mid", songs.tune("Jazz")))
    cli("add", "disk.img", "--raw", write("jazz", b"mine"))
    cli.refuses("rm", "disk.img", "Jazz", because="title-and-name", naming=["1", "'/Jazz'"])
    cli("rm", "disk.img", "/Jazz")
    assert cli.titles() == ["Jazz"]


def test_a_file_written_through_the_view_does_not_stop_a_later_edit(cli, jazz):
    with mdrdisk.open("E", write=True) as disk:
        disk.fs.writebytes("B.TXT", b"c")
        disk.remove("Last")
    assert (cli.titles("E"), tree("E")["B.TXT"]) == (["Jazz", "notes.txt"], b"c")
