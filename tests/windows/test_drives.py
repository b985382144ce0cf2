"""Drive letters: an empty floppy or stick, and no floppy at all."""

import os
from pathlib import Path

import pytest

from tests.support import songs


@pytest.fixture
def empty(attach, write):
    write("song.mid", songs.tune("Waltz"))
    Path("floppy").mkdir()
    return attach("floppy")


@pytest.mark.parametrize(
    ("kind", "ending"), [("psr8000", "\\"), ("electone", ""), ("disklavier", "/"), ("stagea", "\\")]
)
def test_the_first_song_on_an_empty_floppy(cli, empty, ending, kind):
    with pytest.raises(FileNotFoundError):
        os.scandir(f"{empty}\\")
    drive = empty + ending
    cli("add", "-i", drive, "song.mid", "--for", kind)
    assert cli.titles(drive) == cli.titles("floppy") == ["Waltz"]
    cli("undo", drive)
    assert cli("ls", "-i", drive, "--json").json["songs"] == []
    cli("undo", drive, "--redo")
    assert cli.titles(drive) == ["Waltz"]


@pytest.mark.parametrize("emulator", ["flashfloppy", "folders", "gotek"])
def test_packing_onto_an_empty_stick(cli, empty, emulator):
    cli("pack", "song.mid", "-o", f"{empty}\\", "--emulator", emulator)
    assert "Waltz" in cli("find", "waltz", f"{empty}\\").out


def test_an_empty_drive_is_empty_and_not_missing(cli, empty):
    for command in (["ls"], ["check"], ["find", "x"], ["add", "a.img"], ["pack", "-o", "out"]):
        assert not cli(*command, f"{empty}\\", code=None).says("no-such-file"), command


@pytest.mark.parametrize("ending", ["\\", ""])
def test_a_drive_that_is_not_there(cli, write, attach, ending):
    drive = attach() + ending
    cli.refuses(
        "add",
        "-i",
        drive,
        write("a.mid", songs.tune()),
        because="no-such-file|system",
        naming=[drive],
    )
    cli.refuses("pack", "a.mid", "-o", drive, because="no-such-file|system", naming=[drive])
    cli.refuses("ls", drive, because="no-such-file|system", naming=[drive])
