"""A drive has one path for every floppy. A step belongs to the disk that it was made on."""

import os
import shutil
from pathlib import Path

import pytest

from tests.support import songs
from tests.support.folders import swap, tree

KINDS = ["electone", "psr8000", "disklavier", "stagea"]


@pytest.fixture(params=KINDS)
def fill(request, cli, write):
    def fill(folder, *keys):
        tunes = [write(f"{key}.mid", songs.tune(f"Tune {key}", key=key)) for key in keys]
        os.mkdir(folder)
        cli("new", folder, "--for", request.param)
        if tunes:
            cli("add", "-i", folder, *tunes, "--for", request.param)

    return fill


@pytest.mark.long("electone-theirs1", "psr8000-theirs2")
@pytest.mark.parametrize("change", ["rm A 1", "add -i A 60.mid", "mv A 1 2", "rename A 2 New"])
@pytest.mark.parametrize("theirs", [(), (70,), (70, 61, 72)])
def test_another_floppy_is_left_alone(cli, fill, change, theirs):
    fill("A", 60, 61, 62)
    fill("B", *theirs)
    before = tree("A")
    cli(*change.split())
    swap("A", "B")
    cli.refuses("undo", "A", because="another-disk")
    swap("A", "B")
    cli("undo", "A")
    assert tree("A") == before
    swap("A", "B")
    cli.refuses("undo", "A", "--redo", because="another-disk")


def test_a_disk_that_was_emptied_is_not_any_other(cli, fill):
    fill("A", 60)
    fill("B", 70)
    fill("C")
    cli("rm", "A", 1)
    os.rename("A", "out")
    for other in "BC":
        os.rename(other, "A")
        cli.refuses("undo", "A", because="another-disk")
        os.rename("A", other)
    cli.refuses("undo", "A", because="another-disk")  # the drive is empty
    os.rename("out", "A")
    cli("undo", "A")
    assert cli.titles("A") == ["Tune 60"]


def test_an_emptied_disk_is_known_by_its_other_files(cli, fill, write):
    for folder, keys in ("A", [60]), ("B", []):
        fill(folder, *keys)
        os.utime(write(f"{folder}/notes.txt", b"mine"), (len(keys), len(keys)))
    cli("rm", "A", 1)
    swap("A", "B")
    cli.refuses("undo", "A", because="another-disk")
    swap("A", "B")
    cli("undo", "A")
    assert cli.titles("A") == ["Tune 60"]


def test_the_owners_files_and_a_copy_make_no_difference(cli, fill, write):
    fill("A", 60, 61)
    cli("rm", "A", 1)
    write("A/notes.txt", b"mine")
    os.rename("A", "out")
    shutil.copytree("out", "A")
    cli("undo", "A")
    assert cli.titles("A") == ["Tune 60", "Tune 61"]


def test_a_new_recording_does_not_make_it_another_disk(cli, write):
    cli("add", "-i", "A/", *(write(f"{n}.evt", songs.performance(n, 500, 1)) for n in "XY"))
    cli("rm", "A", 1)
    write("A/MDR_07.EVT", songs.performance("Played", 500, 2))
    cli("undo", "A")
    assert cli.titles("A") == ["X", "Y", "Played"]


def test_force_overrules_it(cli, write):
    cli("add", "-i", "A/", write("x.evt", songs.performance("X", 500, 1)))
    cli("rm", "A", 1)
    Path("A/MDR_07.EVT").write_bytes(songs.performance("Played", 500, 2))
    cli.refuses("undo", "A", because="another-disk")
    cli("undo", "A", "--force")
    assert cli.titles("A") == ["X", "Played"]


def test_each_floppy_can_still_reach_its_own_step(cli, fill):
    fill("A", 60, 61)
    fill("B", 70, 71)
    cli("rm", "A", 1)
    swap("A", "B")
    cli("rm", "A", 2)
    swap("A", "B")
    cli.refuses("undo", "A", because="another-disk", naming=["'rm 2'", "'rm 1'"])
    cli("undo", "A", "--force")
    assert cli.titles("A") == ["Tune 60", "Tune 61"]
    swap("A", "B")
    cli("undo", "A")
    assert cli.titles("A") == ["Tune 70", "Tune 71"]
