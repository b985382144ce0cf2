"""A stick remembers how it was packed, from before its first disk."""

import os
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.sticks.emulators import Layout
from tests.support import songs
from tests.support.faults import Killed
from tests.support.folders import tree
from tests.support.sticks import indexed, listed

OPTIONS = [
    "--for EL-90 --assign upper=2",
    "--for EL-90 --as-is",
    "--for PSR-8000 --smf0 --size 720k",
    "--for EL-900 --midi",
    "--for EL-90 --transpose -3 --tempo 0,8 --loudness 90% --mute 2,pedals --trim",
    "--for MX100B --title-from name --emulator indexed --hfe",
]


def duet(n):
    return songs.smf(
        [(0, songs.meta(3, b"Song %d" % n)), *songs.note(0, 480, 70 + n)],
        [*songs.note(0, 480, 50 + n, 1), *songs.note(480, 960, 40, 5)],
    )


@pytest.fixture(autouse=True)
def music(write, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    for n in range(3):
        write(f"Music/{n}/tune {n}.mid", duet(n))


def disks(stick):
    return {name: data for name, data in tree(stick).items() if name != "index.jsonl"}


@pytest.mark.parametrize("options", OPTIONS)
def test_a_plain_pack_goes_on_in_the_same_way(cli, options):
    cli("pack", "Music", "-o", "whole", *options.split())
    cli("pack", Path("Music", "0"), "-o", "stick", *options.split())
    assert cli("pack", "Music", "-o", "stick").says("packed-as-before")
    assert disks("stick") == disks("whole")


@pytest.mark.parametrize("written", [0, 2])
@pytest.mark.parametrize("options", [*OPTIONS, "--for EL-90"])
def test_so_does_one_after_a_kill(cli, monkeypatch, options, written):
    cli("pack", "Music", "-o", "whole", *options.split())
    real, turns = Layout.write, iter(range(9))

    def write(*arguments):
        if next(turns) == written:
            raise Killed
        real(*arguments)

    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Layout, "write", write)
        cli("pack", "Music", "-o", "stick", *options.split())
    with open("stick/index.pending", "ab") as journal:
        journal.write(b'{"disk": "cut sh')
    cli("pack", "Music", "-o", "stick")
    assert disks("stick") == disks("whole")


def test_a_pack_that_is_stopped_lists_the_disks_that_it_finished(write):
    write("Music/3/a.mid", duet(3))

    def stop(done, _):
        if done == 4:
            raise mdrdisk.MdrError("job-cancelled")

    with pytest.raises(mdrdisk.MdrError):
        mdrdisk.pack("Music", "stick", progress=stop)
    assert (indexed() == listed(), len(listed())) == (True, 1)
    mdrdisk.undo("stick")
    assert os.listdir("stick") == []


def test_naming_the_instrument_starts_afresh(cli):
    cli("pack", "Music/0", "-o", "stick", "--for", "PSR-8000", "--smf0")
    assert not cli("pack", "Music/1", "-o", "stick", "--for", "PSR-8000").says("packed-as-before")
    assert [cli.songs(path)[0]["smf"] for path in sorted(Path("stick").glob("*.img"))] == [0, 1]


def test_the_sticks_model_outlasts_its_disks_and_outranks_the_owners(cli):
    cli("pack", "Music/0", "-o", "stick", "--for", "EL-900")
    cli("rmdisk", "stick/0001 0.img")
    cli("models", "--mine", "EL-90")
    assert mdrdisk.pack("Music", "stick", mine=True).instrument == "EL-900"
