"""A step of undo is whole, or it is not there. Nothing is lost for want of one."""

import errno
import os
import sys
from pathlib import Path

import pytest

from mdrdisk.computer import state
from tests.support import faults, songs
from tests.support.folders import tree


@pytest.fixture(params=["here/A/", "here/a.img"])
def disk(request, cli, write):
    write("here/mine.txt", b"mine")
    for n in (1, 2):
        files = (
            write("a.evt", songs.performance(f"Song {n}", 2000, n)),
            write("a.b00", songs.b00(n)),
        )
        cli("add", "-i", request.param, *files)
    return request.param


def no_room_anywhere(room=0):
    return faults.nearly_full(room, state.folder(), state.spare_folder())


@pytest.mark.parametrize("room", [0, 300, 700, 5000])
def test_a_move_that_was_not_recorded_is_not_offered(cli, disk, room):
    with no_room_anywhere(room):
        assert cli("mv", disk, 1, 5).says("not-undoable")
        cli.refuses("undo", disk, because="changed-since|another-disk")
    assert [(song["number"], len(song["files"])) for song in cli.songs(disk)] == [(2, 2), (5, 2)]


@pytest.mark.parametrize(
    "command",
    [
        "rm DISK 1",
        "rename DISK 1 New",
        "add -i DISK a.evt --at 1 --replace",
        "new DISK --force",
        "set DISK:1 registration.1.tempo=99",
        "convert DISK:1 a.evt --force",
        "undo DISK",
    ],
)
def test_without_a_history_nothing_is_taken_away(cli, disk, command):
    with no_room_anywhere():
        cli.refuses(*command.replace("DISK", disk).split(), because="history-needed")


def test_without_a_history_a_song_can_still_be_added(cli, disk):
    with no_room_anywhere():
        assert cli("add", "-i", disk, "a.evt").says("not-undoable")
    assert cli.titles(disk) == ["Song 1", "Song 2", "Song 2"]


def test_without_a_history_a_disk_is_renamed_unless_it_has_steps_to_take_along(cli, write):
    cli("add", "a.img", write("a.mid", songs.tune("A")))
    write("b.img", Path("a.img").read_bytes())
    with no_room_anywhere():
        cli.refuses("mvdisk", "a.img", "c", because="history-needed")
        assert cli("mvdisk", "b.img", "c").says("not-undoable")
    assert (cli.titles("c.img"), Path("b.img").exists()) == (["A"], False)


def test_the_temporary_folder_stands_in_for_a_full_state_folder(cli, disk):
    before = tree("here")
    with faults.nearly_full(500, state.folder()):
        assert cli("rm", disk, 1).says("history-in-temporary-folder")
        after = tree("here")
        for option, expected in ([], before), (["--redo"], after), ([], before):
            cli("undo", disk, *option)
            assert tree("here") == expected
        cli.refuses("undo", disk, because="history-needed")  # which would take song 2 away
    cli("undo", disk)
    assert cli.titles(disk) == ["Song 1"]


def test_a_state_folder_that_cannot_be_made_is_only_a_warning(cli, disk, write, monkeypatch):
    monkeypatch.setenv("MDRDISK_STATE", write("not-a-folder", b""))
    assert cli("rm", disk, 1).says("history-in-temporary-folder")
    assert cli.titles(disk) == ["Song 2"]
    cli("undo", disk)
    assert cli.titles(disk) == ["Song 1", "Song 2"]


@pytest.mark.skipif(sys.platform == "win32", reason="each user has a temporary folder there")
def test_a_spare_folder_that_someone_else_made_is_not_used(cli, disk):
    os.mkdir("theirs")
    state.spare_folder().symlink_to(Path("theirs").absolute())
    with faults.nearly_full(0, state.folder()):
        cli.refuses("rm", disk, 1, because="history-needed")


def test_several_files_are_written_all_or_none(cli, disk, write):
    write("out/MDR_00.B00", b"mine")
    write("out/MDR_01.EVT", b"mine too")
    failures = 0
    for turn in range(30):
        before = tree("out")
        with faults.failing(turn, "once"):
            told = cli("get", disk, "-o", "out", "--force", code=None).err
        if "error" in told:
            failures += 1
        else:
            cli("undo", "out")
        assert tree("out") == before
        cli.refuses("undo", "out", because="nothing-to-take-back", naming=["undo"])
    assert failures >= 12


@pytest.mark.parametrize("stuck", ["SONG_001.MID", "SONG_003.MID", "MDRDISK.JNL"])
def test_a_file_that_will_not_move_leaves_the_folder_as_it_was(cli, write, monkeypatch, stuck):
    """As one that is locked in the Finder."""
    Path("A").mkdir()
    cli("add", "-i", "A", *(write(f"{title}.mid", songs.tune(title)) for title in "XYZ"))
    real = os.replace

    def replace(source, target):
        if Path(source).name == stuck:
            raise OSError(errno.EBUSY, "Busy")
        real(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", replace)
        cli.refuses("rm", "A", 1, 3, because="system")
    assert "add" in cli("undo", "A").out
