"""What real Disklavier disks have: titles of two lines, odd totals, bare names and bad sectors."""

import os

import pytest

from tests.support import songs
from tests.support.folders import tree

NOTE = b"\x90\x3c\x40\xf4\0\3\x90\x3c\0"


@pytest.mark.long("Sonata Opus No 101-Sonata Opus No 101")
@pytest.mark.parametrize(
    ("field", "title"),
    [
        ("Moonlight SonataFirst movement", "Moonlight Sonata First movement"),
        ("Rhapsody on a Theme of Somebody", "Rhapsody on a Theme of Somebody"),
        ("Moonlight SonataSecond movements", "Moonlight Sonata Second movements"),
        ("  Symphony No.40Finale", "Symphony No.40 Finale"),
        ("Nocturne in E,Op9 No.2", "Nocturne in E,Op 9 No.2"),
        ("Arabesque No. 1,Debussy", "Arabesque No. 1, Debussy"),
        ("Over the Rainbow(live)", "Over the Rainbow (live)"),
        ("Songs by Paul McCartney", "Songs by Paul McCartney"),
        ("RHAPSODY ON A THEME", "RHAPSODY ON A THEME"),
        ("Sonata Opus No 101", "Sonata Opus No 101"),
        ("The Entertainer's Rag", "The Entertainer's Rag"),
    ],
)
def test_a_titles_two_lines_are_joined_with_judgement(cli, write, mtools, field, title):
    song = songs.fil(NOTE, field.encode())
    mtools.make("disk.img", {"A.FIL": song, "PIANODIR.FIL": songs.pianodir({b"A       FIL": song})})
    write("later/PSONG.MNG", songs.psong({b"A       MID": field.encode()}))
    assert cli.titles() == cli.titles("later") == [title]
    assert cli("find", title, "disk.img", "--json").json["number"] == 1
    cli("convert", "disk.img", "out/*.mid")
    assert os.listdir("out") == [f"01 {title}.mid"]
    cli("add", "again.img", "out", "--for", "disklavier")
    cli("rename", "later", 1, title)
    assert cli.titles("again.img") == cli.titles("later") == [title]


@pytest.mark.parametrize(
    ("total", "codes"), [(0xFFFF, []), (0, []), (80_000 - 0x10000, []), (5, ["catalogue-counts"])]
)
def test_a_factorys_total_may_be_zero_or_wrapped(cli, write, total, codes):
    song = songs.fil(NOTE, b"Long")
    song = song[:0x3D] + (40_000).to_bytes(2, "little") + song[0x3F:]
    catalogue = songs.pianodir({b"A       FIL": song, b"B       FIL": song})
    catalogue = catalogue[:0x1314] + total.to_bytes(2, "little") + catalogue[0x1316:]
    for name, data in ("A.FIL", song), ("B.FIL", song), ("PIANODIR.FIL", catalogue):
        write(f"F/{name}", data)
    assert cli.codes("F") == codes
    cli("rebuild", "F")
    assert (tree("F")["PIANODIR.FIL"] == catalogue) == (not codes)


@pytest.mark.parametrize("name", ["TRACK1", "TRACK1.P01", "TRACK1.001", "TRACK1.FIL"])
@pytest.mark.parametrize(("size", "code"), [(0x7C, "eseq-cut-off"), (5, "not-a-song")])
def test_a_song_is_checked_whatever_its_name(cli, mtools, name, size, code):
    song, (stem, _, extension) = songs.fil(NOTE, b"Bare"), name.encode().partition(b".")
    catalogue = songs.pianodir({stem.ljust(8) + extension.ljust(3): song})
    mtools.make("whole.img", {name: song, "PIANODIR.FIL": catalogue})
    mtools.make("disk.img", {name: song[:size], "PIANODIR.FIL": catalogue})
    assert (cli.codes("whole.img"), cli.codes()) == ([], [code])
    assert (cli.songs("whole.img")[0]["seconds"], cli.songs()[0]["damaged"]) == (0.5, True)
    cli("get", "disk.img", "-o", "out", code=1)


def test_bare_names_make_a_disklaviers_disk_without_a_catalogue(cli, mtools):
    mtools.make("disk.img", {"TRACK1": songs.fil(NOTE, b"Bare")})
    assert cli.titles() == ["Bare"]
