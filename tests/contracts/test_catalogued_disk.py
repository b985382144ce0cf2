"""A repair never drops a title that an unlisted file could own."""

import os
from pathlib import Path

import pytest

from tests.support import cvp, songs


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("psr8000", "SONG_002.MID", "A new name.mid"),
        ("psr8000", "SONG_002.MID", "MINE.MID"),
        ("psr8000", "SONG_002.MID", "Old/SONG_002.MID"),
        ("disklavier", "PIANO002.FIL", "A new name.fil"),
        ("disklavier", "PIANO002.FIL", "Old/PIANO002.FIL"),
        ("stagea", "SONG_002", "Mine"),
        ("stagea", "SONG_002", "SONG_009"),
        ("stagea", "SONG_002/MDR_000.MID", "SONG_002/take 2.mid"),
    ],
)
def test_a_renamed_file_keeps_its_title_alive(cli, write, kind, old, new):
    tunes = [write(f"{n}.mid", songs.tune(f"Tune {n}", key=60 + n)) for n in (1, 2)]
    cli("add", "-i", "F/", *tunes, "--for", kind)
    cli("rename", "F", 2, "Only here")
    os.renames(f"F/{old}", f"F/{new}")
    for _ in range(2):
        assert new in " ".join(cli("check", "F", "--repair", code=1).out.split())
    os.renames(f"F/{new}", f"F/{old}")
    assert (cli.titles("F"), cli.codes("F")) == (["Tune 1", "Only here"], [])


def test_long_names_that_cannot_be_told_apart_keep_their_titles(cli, write):
    write("F/DISK.MNG", cvp.DISK)
    write("F/SONG_N.MNG", cvp.catalogue({b"MYSONG~1MID": b"One", b"MYSONG~2MID": b"Two"}))
    for key in (60, 61):
        write(f"F/My song {key}.mid", songs.tune(key=key))
    cli("check", "F", "--repair", code=1)
    cli("rebuild", "F")
    assert cli.titles("F")[:2] == ["One", "Two"]


def test_a_later_disklaviers_title_stays(cli, write):
    write("F/PSONG.MNG", songs.psong({b"01      MID": b"Nocturne"}))
    write("F/MINE.MID", songs.tune())
    cli("check", "F", "--repair", code=1)
    assert cli.titles("F")[0] == "Nocturne"


def test_a_title_that_no_file_could_own_is_dropped(cli, write):
    cli("add", "-i", "F/", write("a.mid", songs.tune("A")), write("b.mid", songs.tune("B")))
    Path("F/SONG_002.MID").unlink()
    write("F/BAND.MID", songs.tune("Band", channels=(1, 2)))
    write("F/A long letter.txt", b"mine")
    cli("check", "F", "--repair")
    assert cli.titles("F") == ["A", "Band"]
