"""Whether a stick will do, and what happens when it is pulled out."""

import os
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree

EMULATORS = [[], ["--emulator", "indexed", "--hfe"], ["--emulator", "folders"]]


@pytest.fixture(autouse=True)
def music(write):
    for name in "ABCD":
        write(f"Music/{name}/1.mid", songs.tune(name) + bytes(200_000))


@pytest.mark.long("options0")
@pytest.mark.parametrize("options", [*EMULATORS, ["--emulator", "gotek"]])
def test_a_stick_is_refused_only_if_the_disks_would_not_fit(cli, drives, options):
    cli("pack", "Music", "-o", "measured", *options)
    needed = sum(map(len, tree("measured").values()))
    drives.plug_in("USB", free=needed - 20_000)
    for more in ([], ["--dry-run"]):
        refused = cli("pack", "Music", "-o", "USB", *options, *more, code=1)
        assert (refused.says("stick-too-small"), os.listdir("USB")) == (True, [])
    drives.plug_in("USB", free=round(needed * 1.02) + 60_000)
    cli("pack", "Music", "-o", "USB", *options)
    assert tree("USB").keys() == tree("measured").keys()
    drives.plug_in("USB", free=0)
    assert "4 already there" in cli("pack", "Music", "-o", "USB").out


@pytest.mark.parametrize(
    ("free", "options", "passes"),
    [(1 << 30, {}, 1), (7 << 20, {}, 2), (7 << 20, {"is_planned": True}, 1)],
)
def test_it_rehearses_only_where_room_is_in_doubt(drives, free, options, passes):
    drives.plug_in("USB", free=free)
    steps = []
    packed = mdrdisk.pack("Music", "USB", progress=lambda done, _: steps.append(done), **options)
    assert (steps, len(packed.disks)) == ([1, 2, 3, 4] * passes, 4)


def test_a_read_only_stick_is_refused(cli, drives):
    drives.plug_in("USB", read_only=True)
    cli.refuses("pack", "Music", "-o", "USB", because="stick-read-only")


def test_a_wrong_format_is_a_warning_or_a_refusal(cli, drives):
    drives.plug_in("USB", filesystem="NTFS")
    because = "stick-not-fat advice.format-stick"
    cli.refuses("pack", "Music", "-o", "USB", "--only-fat", because=because)
    assert cli("pack", "Music", "-o", "USB").says("stick-not-fat")


def test_no_command_advises_formatting_a_backup_drive(cli, drives):
    drives.plug_in("USB", filesystem="NTFS", is_stick=False)
    refused = cli("pack", "Music", "-o", "USB", "--only-fat", code=1)
    for told in (refused, cli("drives"), cli("pack", "Music", "-o", "USB")):
        assert told.says("no-stick")
        assert not told.says("advice.format-stick")


def test_a_gpt_is_only_a_warning(cli, drives):
    drives.plug_in("USB", has_gpt=True)
    for told in (cli("drives"), cli("pack", "Music", "-o", "USB", "--only-fat")):
        assert told.says("stick-has-gpt")
        assert not told.says("advice.format-stick")
    assert Path("USB/0001 A.img").exists()


@pytest.mark.long("folders-1-True")
@pytest.mark.parametrize("leaves_folder", [False, True])
@pytest.mark.parametrize("turn", [1, 3, 4])
@pytest.mark.parametrize("emulator", ["flashfloppy", "indexed", "folders"])
def test_starting_again_finishes_a_stick_that_was_pulled_out(drives, emulator, turn, leaves_folder):
    def pull(done, _):
        if done == turn:
            drives.pull_out("USB")
            if leaves_folder:
                Path("USB").mkdir()

    drives.plug_in("USB")
    with pytest.raises(mdrdisk.MdrError) as error:
        mdrdisk.pack("Music", "USB", emulator=emulator, progress=pull)
    assert error.value.code == "stick-pulled-out"
    if leaves_folder:
        Path("USB").rmdir()  # which fails if anything went onto the computer's own drive
    drives.plug_in("USB")
    mdrdisk.pack("Music", "USB", emulator=emulator)
    assert [match.song.title for match in mdrdisk.find("", "USB") if match.song] == list("ABCD")
    assert len(Path("USB/index.csv").read_bytes().splitlines()) == 1 + 4


@pytest.mark.parametrize(
    ("emulator", "shown"),
    [("flashfloppy", "0001 A.img"), ("indexed", "000"), ("folders", "001"), ("gotek", "000")],
)
def test_the_result_says_what_to_choose_on_the_emulator(emulator, shown):
    assert mdrdisk.pack("Music/A", "stick", emulator=emulator).shown == (shown,)


@pytest.mark.parametrize(
    ("files", "emulator", "hfe"),
    [
        (["photo.jpg"], None, False),
        (["Jazz.img"], "flashfloppy", False),
        (["dska0000.hfe"], "indexed", True),
        (["HXCSDFE.CFG"], "indexed", True),
        (["001/A.MID"], "folders", False),
    ],
)
def test_what_a_stick_says_about_itself(cli, write, files, emulator, hfe):
    for name in files:
        write(f"stick/{name}", b"")
    found = cli("drives", "stick", "--json").json
    assert (found["emulator"], found["hfe"], found["model"]) == (emulator, hfe, None)


def test_a_packed_stick_knows_its_model(cli):
    cli("pack", "Music/A", "-o", "stick", "--for", "EL-90", "--emulator", "indexed")
    assert mdrdisk.survey("stick").model == "EL-90"
    assert "1 disk, laid out for --emulator indexed" in cli("drives", "stick").out
