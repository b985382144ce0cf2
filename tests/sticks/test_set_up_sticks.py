"""Sticks that are already set up."""

import os
from pathlib import Path

import pytest

from tests.support import songs

STRIDE = 1536 * 1024


def music(write, *folders):
    for folder in folders:
        write(f"in/{folder}/a.mid", songs.tune(folder))
    return "in"


def disks(cli, place):
    found = cli("ls", place, "--json").lines
    return {os.path.basename(d["image"]): [s["title"] for s in d["songs"]] for d in found}


def test_a_factory_dump_is_filled_and_never_grows(cli, write, mtools):
    blank, used = (
        mtools.make(n, files, 1440).read_bytes() for n, files in (("b", {}), ("u", {"X": b"x"}))
    )
    dump = b"".join(disk.ljust(STRIDE, b"\xff") for disk in (blank, used, blank))[:-5]
    write("dump.bin", dump)
    cli("pack", music(write, "A", "B"), "-o", "dump.bin")
    assert list(disks(cli, "dump.bin").values()) == [["A"], [], ["B"]]
    assert cli("pack", music(write, "C"), "-o", "dump.bin", code=1).says("stick-full")
    after = Path("dump.bin").read_bytes()
    assert (len(after), after[1_474_560 : 2 * STRIDE]) == (len(dump), dump[1_474_560 : 2 * STRIDE])
    cli("undo", "dump.bin")
    assert Path("dump.bin").read_bytes() == dump


def test_a_nalbantovs_blank_disks_come_first(cli, write, mtools):
    cli("convert", mtools.make("blank.img", {}), "blank.hfe")
    blank = bytearray(Path("blank.hfe").read_bytes())
    blank[16] = 7  # its maker's choice of interface
    for n in range(3):
        write(f"stick/DSKA{n:04}.HFE", blank)
    write("stick/HXCSDFE.CFG", b"HXCFECFGV1.0")
    cli("add", "--raw", "stick/DSKA0001.HFE", write("note.txt", b"mine"))
    mine = Path("stick/DSKA0001.HFE").read_bytes()
    assert "720k" in cli("pack", music(write, "A", "B", "C"), "-o", "stick").out
    assert disks(cli, "stick") == {
        f"DSKA000{n}.HFE": titles for n, titles in enumerate((["A"], [], ["B"], ["C"]))
    }
    assert (
        Path("stick/DSKA0001.HFE").read_bytes(),
        Path("stick/DSKA0000.HFE").read_bytes()[16],
    ) == (mine, 7)


def test_a_disk_with_deleted_files_is_not_blank(cli, write, mtools):
    write("stick/x", b"")
    mtools.make("stick/DSKA0000.IMG", {"ONLY.MID": songs.tune()})
    mtools.run("mdel", "-i", "stick/DSKA0000.IMG", "::ONLY.MID")
    cli("pack", music(write, "A"), "-o", "stick")
    assert disks(cli, "stick") == {"DSKA0000.IMG": [], "DSKA0001.IMG": ["A"]}


@pytest.mark.long("DSKA0000.HFE-put")
@pytest.mark.parametrize("verb", ["pack", "put"])
@pytest.mark.parametrize("first", ["DSKA0000.IMG", "DSKA0000.HFE", "stick.img#0"])
def test_nor_is_one_whose_songs_outlasted_a_quick_format(cli, write, mtools, verb, first):
    erased = mtools.make("erased.img", {"ONLY.MID": songs.tune("Only copy")}, 1440)
    mtools.run("mformat", "-f", "1440", "-i", erased, "::")
    blank = mtools.make("blank.img", {}, 1440)
    os.mkdir("stick")
    if first == "stick.img#0":
        write("stick/stick.img", b"".join(d.read_bytes().ljust(STRIDE) for d in (erased, blank)))
        second = "stick.img#1"
    else:
        second = first.replace("0.", "1.")
        cli("convert", erased, f"stick/{first}")
        cli("convert", blank, f"stick/{second}")
    cli("add", "A.img", music(write, "A"), "--size", "1440k")
    assert cli(verb, "A.img", "-o", "stick").says("erased-disk-kept", first)
    assert disks(cli, "stick") == {first: [], second: ["A"]}
    cli("recover", f"stick/{first}", "-o", "saved.img", "--disk")
    assert cli.titles("saved.img") == ["Only copy"]


@pytest.mark.long("options2-None-002")
@pytest.mark.parametrize(
    ("options", "config", "second"),
    [
        (("--hfe", "--size", "720k"), None, "0002 B.hfe"),
        (("--emulator", "indexed", "--hfe"), None, "DSKA0001.HFE"),
        (("--emulator", "folders"), None, "002"),
        (("--emulator", "gotek"), None, "stick.img#1"),
        ((), b'nav-mode indexed\nindexed-prefix = ""\n', "0001.IMG"),
        ((), b"nav-mode=indexed\rindexed-prefix=EL_\r", "EL_0001.IMG"),
    ],
)
def test_a_second_pack_follows_the_stick(cli, write, options, config, second):
    if config:
        write("stick/FF.CFG", config)
    cli("pack", music(write, "A"), "-o", "stick", *options)
    cli("pack", music(write, "B"), "-o", "stick")
    assert list(disks(cli, "stick").items())[1:] == [(second, ["B"])]
    assert len({disk["size"] for disk in cli("ls", "stick", "--json").lines}) == 1


@pytest.mark.parametrize(
    ("line", "why"),
    [
        (b"\xef\xbb\xbfinterface = ibmpc", "byte-order-mark"),
        (b"Interface = ibmpc", "name-case"),
        (b"interface = IBMPC", "value-case"),
        (b"interfase = ibmpc", "misspelt"),
        (b'interface\t"ibmpc" # fine', None),
    ],
)
def test_a_line_that_the_firmware_ignores_is_reported(cli, write, line, why):
    write("stick/FF.CFG", line + b"\r\n# Comment\r\nhost = pc98\r\n")
    told = cli("pack", music(write, "A"), "-o", "stick")
    assert told.says(f"ignored.{why}", "FF.CFG") == bool(why)
    assert told.says("settings-lacking", "'interface = ibmpc'") == bool(why)
    assert len(told.messages) == (2 if why else 0)


@pytest.mark.parametrize(
    ("lines", "codes"),
    [
        ("interface = akai-s950", []),
        ("interface = jppc\npin02 = dens", []),
        ("pin02 = dens\npin34 = rdy", []),
        ("interface = jppc-hdout\npin02 = auto\npin34 = rdy", []),
        ("interface = jppc-hdout\npin34 = chg", ["interface-overruled"]),
        ("interface = ibmpc\npin02 = low", ["settings-lacking", "interface-overruled"]),
        ("interface = jc", ["settings-lacking"]),
    ],
)
def test_the_interface_is_judged_by_its_pins(cli, write, lines, codes):
    write("stick/FF.CFG", lines.encode())
    told = cli("pack", music(write, "A"), "-o", "stick", "--for", "EL-90")
    assert [note.code for note in told.messages if "FF.CFG" in note] == codes


@pytest.mark.parametrize(("model", "is_assumed"), [("MX100B", True), ("EL-90", False)])
def test_a_jumper_says_how_sure_it_is(cli, write, model, is_assumed):
    told = cli("pack", music(write, "A"), "-o", "stick", "--for", model)
    assert told.says("set-the-jumper", "S0")
    assert told.says("jumper-assumed") == is_assumed


def hxc(mode):
    return (b"HXCFECFGV2.0".ljust(31, b"\0") + bytes([mode])).ljust(8192, b"\0")


@pytest.mark.parametrize(
    ("mode", "own", "options", "new", "nav_mode"),
    [
        (0xFF, [], [], "DSKA0000.IMG", "indexed"),
        (0, [], [], "0001 A.img", None),
        (0, ["Mine.hfe"], [], "0001 A.hfe", None),
        (0, ["Mine.hfe"], ["--emulator", "indexed"], "DSKA0000.HFE", None),
        (0, ["DSKA0000.HFE", "DSKA0001.HFE", "Mine.hfe"], [], "DSKA0002.HFE", None),
    ],
)
def test_an_hxcs_mode_is_read_and_never_overruled(cli, write, mode, own, options, new, nav_mode):
    write("stick/HXCSDFE.CFG", hxc(mode))
    for name in own:
        cli("new", f"stick/{name}")
    for _ in range(2):
        told = cli("pack", music(write, "A"), "-o", "stick", *options)
        assert told.says("hxc-slots") == (nav_mode is None)
        assert not told.says("settings-lacking")
    assert disks(cli, "stick")[new] == ["A"]
    lines = [line for line in Path("stick/FF.CFG").read_text().splitlines() if "nav-mode" in line]
    assert lines == ([f"nav-mode = {nav_mode}"] if nav_mode else [])


def test_named_images_get_settings_that_list_them_all(cli, write):
    write("stick/hxcsdfe.cfg", b"")
    notes = cli("pack", music(write, "A"), "-o", "stick", "--emulator", "flashfloppy")
    assert notes.says("hxc-configuration")
    assert b"nav-mode = native\r\nfolder-sort = small\r\n" in Path("stick/FF.CFG").read_bytes()


@pytest.mark.parametrize("filler", [b"\0", b"\xf6", b"\xff", b""])
def test_an_unformatted_slot_points_to_new(cli, write, filler):
    write("DSKA0000.IMG", filler * 737_280)
    cli.refuses("add", "DSKA0000.IMG", write("a.mid", songs.tune()), because="unformatted")
    cli("new", "DSKA0000.IMG", "--force")
