"""A disk's title goes where its songs go, or a note says that it did not."""

import csv
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.operations import stick_care
from tests.support import songs

TITLE = "Quiet Evenings"


@pytest.fixture(autouse=True)
def _album(cli, write):
    write("in/a.mid", songs.tune("A"))
    write("in/b.mid", songs.tune("B", key=62))
    cli("add", "disk07.img", "in", "--for", "MX100B", "--album", TITLE)


def albums(cli, place):
    return [disk["album"] for disk in cli("ls", place, "--json").lines]


@pytest.mark.parametrize(
    ("command", "album", "code"),
    [
        ("pack disk07.img -o out", TITLE, None),
        ("pack disk07.img -o out --emulator folders", TITLE, None),
        ("pack copied -o out", TITLE, None),
        ("pack disk07.img -o out --for psr8000", "QUIET EVENI", "album-stored-as"),
        ("pack disk07.img -o out --for psr8000 --emulator folders", None, "album-left-out"),
        ("pack disk07.img -o out --for HS", None, "album-left-out"),
        ("pack disk07.img -o out --for stagea", None, "album-left-out"),
        ("put disk07.img -o out --emulator folders", TITLE, None),
        ("add out/a.img disk07.img", TITLE, None),
        ("add out/a.img copied", TITLE, None),
        ("add out/a.img disk07.img --album Mine", "Mine", None),
        ("add out/a.img disk07.img:1", None, None),
        ("add out/a.img disk07.img --for EL-90", "QUIET EVENI", "album-stored-as"),
        ("add -i out/a/ disk07.img --for psr8000", None, "album-left-out"),
        ("recover disk07.img --disk -o out/a.img", TITLE, None),
    ],
)
def test_it_travels(cli, command, album, code):
    cli("get", "disk07.img", "-o", "copied")
    Path("out").mkdir()
    told = [note.code for note in cli(*command.split()).messages if "album" in note.code]
    assert (albums(cli, "out"), told) == ([album], [code] if code else [])


def test_a_label_travels_too_but_not_into_a_folder(cli):
    cli("add", "gig.img", "in", "--album", "Gig", "--size", "720k")
    cli("recover", "gig.img", "--disk", "-o", "saved.img")
    cli("pack", "saved.img", "-o", "stick")
    assert albums(cli, "stick") == ["GIG"]
    assert cli("put", "gig.img", "-o", "gotek", "--emulator", "folders").says("album-left-out")


def test_it_outlasts_the_loss_of_the_directory(cli, write):
    data = Path("disk07.img").read_bytes()
    write("wiped.img", data[:512] + bytes(13 * 512) + data[14 * 512 :])
    cli("recover", "wiped.img", "--disk", "-o", "saved.img")
    assert albums(cli, "saved.img") == [TITLE]


def test_a_disk_that_exists_keeps_its_own(cli):
    cli("add", "mine.img", "in", "--for", "MX100B")
    cli("add", "mine.img", "disk07.img")
    assert albums(cli, "mine.img") == [None]


def test_of_two_on_one_disk_the_second_is_named(cli):
    cli("add", "other.img", "in/a.mid", "--for", "MX100B", "--album", "Other")
    for command in (
        "pack disk07.img other.img --fill -o out",
        "add out/a.img disk07.img other.img",
    ):
        assert cli(*command.split()).says("album-left-out", "Other")
    assert albums(cli, "out") == [TITLE, TITLE]


@pytest.mark.parametrize(("model", "album"), [("MX80", "Fur Anna, 1998"), ("EL-90", "FUR ANNA 19")])
def test_a_folder_gives_its_name(cli, mtools, model, album):
    Path("in").rename("Für Anna, 1998")
    done = mdrdisk.pack("Für Anna, 1998", "stick", model=model)
    assert (done.albums, albums(cli, "stick")) == ((album,), [album])
    assert not [note for note in done.coded_notes if "album" in note.code]
    assert mtools.complaints(f"stick/{done.disks[0].name}") == []


@pytest.mark.parametrize("verb", [mdrdisk.pack, mdrdisk.put])
def test_a_disk_that_has_only_a_number_is_named_after_it(verb):
    assert verb("disk07.img", "stick").disks[0].name == f"0001 {TITLE}.img"


def test_the_index_shows_each_disks_title_as_text(cli):
    cli("pack", "disk07.img", "-o", "stick", "--emulator", "indexed")
    cli("rename", "stick/DSKA0000.IMG", "--album", "=1+1 <b>")
    cli("add", "other.img", "in/a.mid", "--for", "MX100B", "--album", "Other")
    cli("put", "other.img", "-o", "stick")
    stick_care.relay("stick", "folders", hfe=False)
    with open("stick/index.csv", encoding="utf-8-sig", newline="") as table:
        shown = [(row["disk"], row["album"]) for row in csv.DictReader(table)]
    assert shown == [("001", "'=1+1 <b>"), ("001", "'=1+1 <b>"), ("002", "Other")]
    for page in (Path("stick/index.html").read_bytes(), stick_care.index_of("stick").page):
        assert b"<th>001</th><th>=1+1 &lt;b&gt;</th>" in page


def test_a_disk_with_a_new_label_is_not_taken_for_the_old_one(cli):
    cli("add", "gig.img", "in", "--album", "Gig")
    cli("put", "gig.img", "-o", "stick")
    assert cli("put", "gig.img", "-o", "stick").says("disk-on-stick-already")
    cli("rename", "gig.img", "--album", "Wedding")
    cli("put", "gig.img", "-o", "stick")
    assert albums(cli, "stick") == ["GIG", "WEDDING"]
