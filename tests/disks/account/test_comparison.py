"""An instrument's code is made to go wrong, and the account has to notice."""

from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.contracts.song import entries_of
from mdrdisk.floppy import directory
from mdrdisk.lookup import disk_kinds
from tests.support import songs

PLACES = ["disk.img", "Gig/"]
KINDS = ["psr8000", "electone", "disklavier", "midi"]
DISKS = [(kind, place) for kind in KINDS for place in PLACES] + [("stagea", "Gig/")]


def last_file(disk):
    return entries_of(disk.songs[-1])[0]


def notes_file(disk):
    return disk.store.find("NOTES.TXT")


SLIPS = {
    "changed.unlisted": lambda disk, editor: disk.remove(
        editor, list(entries_of(disk.songs[-1])), disk.songs[-1:]
    ),
    "changed.contents": lambda disk, editor: editor.overwrite(
        last_file(disk), editor.salvage(last_file(disk)).data + b"\xf6"
    ),
    "changed.file-gone": lambda disk, editor: editor.remove(notes_file(disk)),
    "changed.name": lambda disk, editor: editor.rename(
        notes_file(disk), directory.raw_name("WORDS.TXT")
    ),
    "changed.file-new": lambda disk, editor: editor.create("MORE.TXT", b"more"),
}


@pytest.fixture
def make(cli, write):
    def make(kind, place, count=3):
        tunes = [
            write(f"{n}.mid", songs.tune(f"Tune {n}", key=60 + n)) for n in range(1, count + 1)
        ]
        cli("add", "-i", place, *tunes, "--for", kind)
        cli("add", "-i", place, "--raw", write("notes.txt", b"mine"))

    return make


def slipping(monkeypatch, kind, slip):
    """Its `rename` does something more."""
    real = (instrument := disk_kinds.named(kind)).rename

    def rename(self, editor, song, title):
        number = real(self, editor, song, title)
        monkeypatch.setattr(instrument, "rename", real)
        slip(instrument(editor), editor)
        return number

    monkeypatch.setattr(instrument, "rename", rename)


@pytest.mark.long("psr8000", "midi-Gig", "unlisted")
@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.parametrize(("kind", "place"), DISKS)
def test_a_difference_that_nobody_asked_for_fails(cli, make, monkeypatch, kind, place, slip):
    make(kind, place)
    slipping(monkeypatch, kind, SLIPS[slip])
    cli.refuses("rename", "-i", place, 1, "New", because=f"change-not-asked-for {slip}")


@pytest.mark.parametrize("kind", ["psr8000", "disklavier"])
def test_so_does_another_songs_title(cli, make, monkeypatch, kind):
    make(kind, "disk.img")
    slipping(monkeypatch, kind, lambda disk, editor: disk.rename(editor, disk.songs[2], "Other"))
    cli.refuses("rename", 1, "New", because="change-not-asked-for changed.title")


def test_so_does_another_kind(cli, make, monkeypatch):
    make("midi", "disk.img")
    slipping(monkeypatch, "midi", lambda _, editor: disk_kinds.named(None)(editor).format(editor))
    cli.refuses("rename", 1, "New", because="change-not-asked-for changed.kind")


def test_so_does_the_albums_title(cli, make, monkeypatch):
    def slip(disk, editor):
        data = editor.salvage(disk.file).data
        editor.overwrite(disk.file, data[:0x12D0] + b"Other" + data[0x12D5:])

    make("disklavier", "disk.img")
    slipping(monkeypatch, "disklavier", slip)
    cli.refuses("rename", 1, "New", because="change-not-asked-for changed.album")


def test_a_program_can_go_on_after_such_a_failure(make, monkeypatch):
    make("psr8000", "disk.img")
    slipping(monkeypatch, "psr8000", SLIPS["changed.file-gone"])
    with mdrdisk.open("disk.img", write=True) as disk:
        with pytest.raises(mdrdisk.MdrError) as refusal:
            disk.rename(1, "New")
        disk.rename(2, "Second")
    disk = mdrdisk.open("disk.img")
    assert refusal.value.code == "change-not-asked-for"
    assert [song.title for song in disk.songs] == ["Tune 1", "Second", "Tune 3"]
    assert disk.other_files == ["NOTES.TXT"]


@pytest.mark.parametrize(("kind", "place"), DISKS)
def test_what_was_asked_for_needs_no_note(cli, make, kind, place):
    make(kind, place)
    for command in ("mv 1 2", "rename 2 New", "add 1.mid --as-is", "rm 1", "rebuild --compact"):
        told = cli(*command.split(), "-i", place)
        assert [each for each in told.messages if each.code.startswith("changed.")] == []


def test_a_song_that_fills_a_gap_says_that_others_move(cli, make):
    make("psr8000", "disk.img", count=6)
    cli("rm", 5)
    assert cli("add", "1.mid").says("changed.number", "song 5 (Tune 6)", 6)
    cli("rm", 1)
    assert cli("add", "1.mid").says("changed.numbers", "1-5", "2-6")


def test_a_swap_names_the_other_song(cli, make):
    make("electone", "disk.img")
    assert cli("mv", 1, 3).says("changed.number", "song 3 (Tune 3)", 1)


def test_removing_a_catalogue_says_what_goes_with_it(cli, make):
    make("psr8000", "disk.img")
    cli("rename", 2, "Only in the catalogue")
    told = cli("rm", "SONG_N.MNG", "DISK.MNG")
    assert told.says("changed.title", "Only in the catalogue", "Tune 2")
    assert told.says("changed.kind", "Plain", "PSR-8000")


def test_a_raw_file_that_changes_the_kind_says_so(cli, make, write):
    make("midi", "disk.img")
    told = cli("add", "--raw", write("MDR_00.EVT", songs.performance("Organ", 500, 1)))
    assert told.says("changed.kind", "Electone", "MIDI")


def test_the_filesystem_view_tells_the_same(make):
    make("psr8000", "disk.img")
    with mdrdisk.open("disk.img", write=True) as disk:
        disk.rename(1, "Only in the catalogue")
        disk.fs.remove("SONG_N.MNG")
    assert [note.code for note in disk.coded_notes] == ["changed.title"]


@pytest.mark.parametrize("place", PLACES)
def test_replacing_names_just_what_went(write, place):
    files = [write("a.evt", songs.performance("Waltz", 500, 1)), write("a.b00", songs.b00())]
    mdrdisk.add(place, files)
    Path("a.b00").write_bytes(songs.b00(1))
    (gone,) = mdrdisk.add(place, "a.b00", at=1, replace=True).gone
    assert (gone.code, gone.values["names"]) == ("thing.files-of-song", "MDR_00.B00")
