"""A stick that was written for the wrong emulator."""

from itertools import permutations
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.operations import stick_care
from mdrdisk.sticks.emulators import Layout
from tests.support import songs
from tests.support.folders import tree

LAYOUTS = {
    "screen": ("flashfloppy", False),
    "digits": ("indexed", False),
    "hxc": ("indexed", True),
    "folders": ("folders", False),
}


@pytest.fixture(autouse=True)
def music(write):
    for n, folder in enumerate(("Hymns", "Jazz")):
        write(f"Music/{folder}/a.mid", songs.band(folder, 3000, n))


def pack(stick, layout):
    emulator, hfe = LAYOUTS[layout]
    return mdrdisk.pack("Music", stick, model="EL-90", emulator=emulator, hfe=hfe)


def disks_on(stick):
    found = (mdrdisk.open(match.image) for match in mdrdisk.find("mdr", stick))
    return [{name: disk.read(name) for song in disk.songs for name in song.files} for disk in found]


@pytest.mark.parametrize(("old", "new"), list(permutations(LAYOUTS, 2)))
def test_it_becomes_the_stick_that_the_right_answer_would_have_given(cli, old, new):
    pack("stick", old)
    expected = pack("expected", new)
    cli("rename", "-i", mdrdisk.find("jazz", "stick")[0].image, 1, "Mine")
    before, disks = tree("stick"), disks_on("stick")
    assert stick_care.needs_relaying("stick", *LAYOUTS[new])
    shown = stick_care.relay("stick", *LAYOUTS[new]).shown
    assert [name[:3] for name in shown] == [name[:3] for name in expected.shown]
    assert disks_on("stick") == disks
    assert tree("stick").get("FF.CFG") == tree("expected").get("FF.CFG")
    assert mdrdisk.survey("stick") == mdrdisk.survey("expected")
    assert not stick_care.needs_relaying("stick", *LAYOUTS[new])
    assert mdrdisk.pack("Music", "stick", dry_run=True).already == 2
    mdrdisk.undo("stick")
    assert tree("stick") == before


def test_an_image_keeps_its_bytes_and_the_owners_settings_stay(mtools):
    pack("stick", "screen")
    with open("stick/FF.CFG", "ab") as settings:
        settings.write(b"step-volume = 3\r\n")
    before, relaid = tree("stick"), stick_care.relay("stick", *LAYOUTS["digits"])
    assert Path("stick/DSKA0001.IMG").read_bytes() == before["0002 Jazz.img"]
    assert mtools.complaints("stick/DSKA0001.IMG") == []
    assert Path("stick/FF.CFG").read_bytes() == before["FF.CFG"]
    assert [note.code for note in relaid.coded_notes] == ["settings-lacking"]


@pytest.mark.parametrize("fault", ["too large", "unreadable"])
def test_one_disk_that_cannot_follow_stops_it_all(cli, write, fault):
    pack("stick", "screen")
    cli("new", "stick/0003.img", "--size", "1440k")
    if fault == "unreadable":
        write("stick/0003.img", bytes(range(256)) * 99)
    before = tree("stick")
    with pytest.raises(mdrdisk.FormatError, match="0003"):
        stick_care.relay("stick", *LAYOUTS["folders"])
    assert tree("stick") == before


def test_the_index_shows_the_disks_as_they_are_now(cli):
    pack("stick", "screen")
    assert stick_care.index_of("stick").page == Path("stick/index.html").read_bytes()
    cli("rename", "stick/0002 Jazz.img", 1, "<Mine>")
    assert b"&lt;Mine&gt;" in stick_care.index_of("stick").page


def test_a_second_try_after_a_failed_write_makes_no_second_copy(monkeypatch):
    pack("stick", "screen")
    disks, real = disks_on("stick"), Layout.write

    def write_only_the_first(self, name, *rest):
        if name != "DSKA0000.IMG":
            raise mdrdisk.MdrError("stick-pulled-out")
        real(self, name, *rest)

    with monkeypatch.context() as patch, pytest.raises(mdrdisk.MdrError):
        patch.setattr(Layout, "write", write_only_the_first)
        stick_care.relay("stick", *LAYOUTS["digits"])
    assert disks_on("stick") == [*disks, disks[0]]
    stick_care.relay("stick", *LAYOUTS["digits"])
    assert disks_on("stick") == disks
    assert Path("stick/index.csv").read_text(encoding="utf-8").count("DSKA0000.IMG") == 1


@pytest.mark.parametrize("ending", [b"\n", b"\r", b"\r\n\r\n"])
def test_settings_that_were_only_corrected_are_rewritten_with_the_correction(ending):
    pack("stick", "screen")
    lines = Path("stick/FF.CFG").read_bytes().replace(b"jppc-hdout", b"shugart").splitlines()
    Path("stick/FF.CFG").write_bytes(ending.join(lines))
    assert stick_care.relay("stick", *LAYOUTS["digits"]).notes == ()
    assert b"interface = shugart\r\nnav-mode = indexed" in Path("stick/FF.CFG").read_bytes()
