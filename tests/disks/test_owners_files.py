"""A folder is its owner's: only songs and catalogues are touched there."""

import itertools
import os

import pytest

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
    cli.refuses("new", "P", "--for", kind, saying=["already holds songs"])


def test_new_with_force_names_what_goes_and_can_be_undone(cli, write):
    write("P/PIANO001.FIL", LOOSE["PIANO001.FIL"])
    write("P/notes.txt", b"mine")
    before = tree("P")
    assert "song 1 (Piano)" in "".join(cli("new", "P", "--for", "disklavier", "--force"))
    assert sorted(tree("P")) == ["PIANODIR.FIL", "notes.txt"]
    cli("undo", "P")
    assert tree("P") == before


@pytest.mark.parametrize("kind", KINDS)
def test_new_makes_the_folder(cli, kind):
    cli("new", "P/", "--for", kind)
    assert os.path.isdir("P")
