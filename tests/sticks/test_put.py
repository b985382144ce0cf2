"""Whole disks, put on a stick."""

import os
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree
from tests.support.sticks import indexed, listed, titles


@pytest.fixture(autouse=True)
def organ(cli, write):
    write("Old/old.evt", songs.performance("Old", 300, 1))
    cli("add", "Gig.img", write("a.evt", songs.performance("Waltz", 300, 2)), "--at", 7)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ([], "0002 Gig.img"),
        (["--emulator", "indexed"], "DSKA0001.IMG"),
        (["--emulator", "indexed", "--hfe"], "DSKA0001.HFE"),
        (["--emulator", "folders"], "002"),
    ],
)
def test_it_follows_the_stick_and_keeps_what_is_there(cli, mtools, options, name):
    cli("pack", "Old", "-o", "stick", *options)
    before = {path: data for path, data in tree("stick").items() if not path.startswith("index")}
    assert name in cli("put", "Gig.img", "-o", "stick").out
    assert tree("stick").items() > before.items()
    cli("convert", f"stick/{name}", "back.img")
    assert (mtools.files("back.img"), mtools.complaints("back.img")) == (
        mtools.files("Gig.img"),
        [],
    )
    assert f"{name},7,Waltz,Gig.img" in Path("stick/index.csv").read_text(encoding="utf-8")
    after = tree("stick")
    assert cli("put", "Gig.img", "-o", "stick").says("disk-on-stick-already", name)
    assert tree("stick") == after
    assert mdrdisk.pack("Old", "stick").already == 1


def test_an_image_arrives_to_the_byte_and_a_blank_disk_makes_way(cli, mtools):
    os.mkdir("stick")
    mtools.make("stick/DSKA0000.IMG", {"MDR_00.EVT": songs.performance("Mine", 300, 3)})
    mtools.make("stick/DSKA0001.IMG", {})
    assert mdrdisk.put("Gig.img", "stick").shown == ("001",)
    assert Path("stick/DSKA0001.IMG").read_bytes() == Path("Gig.img").read_bytes()
    assert cli.titles("stick/DSKA0000.IMG") == ["Mine"]


def test_a_dump_and_song_folders(cli, write):
    cli("add", "big.img", write("b.mid", songs.tune("Big")), "--size", "1440k")
    cli("put", "big.img", "-o", "dump.bin", "--emulator", "gotek")
    assert cli.titles("dump.bin") == ["Big"]
    cli("add", "-i", "Concert", "b.mid", "--for", "stagea")
    cli("put", "Concert", "-o", "stick")
    assert tree("stick/Concert") == tree("Concert")


def test_no_disk_is_written_if_one_cannot_be(cli, drives):
    cli("new", "big.img", "--size", "1440k")
    folders = ("-o", "stick", "--emulator", "folders")
    cli.refuses("put", "Gig.img", "big.img", *folders, because="emulator-size")
    drives.plug_in("USB", free=500_000)
    cli.refuses("put", "Gig.img", "-o", "USB", because="stick-too-small")
    cli("put", "Gig.img", "-o", "stick", "--dry-run")
    assert not os.path.exists("stick")


def test_no_name_on_a_disk_leads_out_of_its_folder(cli, mtools, write):
    image = mtools.make("odd.img", {"ESCAPE.TXT": b"x"}).read_bytes()
    write("odd.img", image.replace(b"ESCAPE  TXT", rb"..\..\X TXT"))
    cli.refuses("put", "odd.img", "-o", "s", "--emulator", "folders", because="name-not-for-stick")


def test_the_owners_model_is_named_once(cli):
    cli("models", "--mine", "EL-90")
    notes = mdrdisk.put("Gig.img", "stick", mine=True).coded_notes
    assert [note.code for note in notes].count("for-your-model") == 1


@pytest.mark.parametrize("first", ["pack", "put"])
@pytest.mark.parametrize("second", ["pack", "put"])
def test_a_disk_for_another_instrument_is_warned_of_and_no_advice_harms_the_first(
    cli, write, first, second
):
    cli("add", "piano.img", write("p.mid", songs.tune("Piano")), "--for", "MX100B")
    cli("add", "keys.img", write("k.mid", songs.tune("Keys")), "--for", "PSR-8000")
    assert not cli(first, "piano.img", "-o", "stick", "--for", "MX100B").says(
        "not-for-sticks-model"
    )
    settings = Path("stick/FF.CFG").read_bytes()
    for rehearsal in (["--dry-run"], []):
        result = cli(second, "keys.img", "-o", "stick", "--for", "PSR-8000", *rehearsal)
        assert result.says("not-for-sticks-model", "MX100B", "PSR-8000")
        assert not result.says("settings-lacking")
    assert Path("stick/FF.CFG").read_bytes() == settings
    assert mdrdisk.survey("stick").model == "MX100B"
    os.remove("stick/FF.CFG")
    cli("put", "Gig.img", "-o", "stick")
    assert b"ibmpc-hdout" not in Path("stick/FF.CFG").read_bytes()


def test_a_disk_of_the_right_kind_but_too_large_is_warned_of(cli):
    cli("pack", "Old", "-o", "stick", "--for", "EL-60")
    cli("add", "large.img", "a.evt", "--size", "1440k")
    assert not cli("put", "Gig.img", "-o", "stick").says("not-for-sticks-model")
    assert cli("put", "large.img", "-o", "stick").says("not-for-sticks-model", "EL-60")


def test_the_plan_has_the_numbers_that_the_instrument_shows(cli):
    cli("add", "Gig.img", "Old", "--at", 12)
    assert mdrdisk.put("Gig.img", "stick", dry_run=True).numbers == ((7, 12),)
    assert mdrdisk.pack("Gig.img", "stick", dry_run=True).numbers == ((1, 2),)


def test_a_disk_from_another_stick_loses_its_old_number(cli):
    cli("pack", "Old", "-o", "first")
    cli("cpdisk", "Gig.img", "1999 Hits.img")
    put = mdrdisk.put(["1999 Hits.img", "first/0001 Old.img"], "second")
    assert put.shown == ("0001 1999 Hits.img", "0002 Old.img")


def test_no_second_copy_is_made_within_one_command(cli):
    cli("cpdisk", "Gig.img", "Copy.img")
    cli("convert", "Gig.img", "Gig.hfe")
    told = cli("put", "Gig.img", "Copy.img", "Gig.hfe", "Gig.img", "-o", "stick")
    assert told.says("disk-on-stick-already", "Copy.img", "0001 Gig.img")
    assert titles() == [["Waltz"]]


@pytest.mark.parametrize(
    ("options", "typed"),
    [
        ("", "0001 gig"),
        ("", "stick/0001 Gig.img"),
        ("--emulator indexed --hfe", "000"),
        ("--emulator folders", "1"),
        ("--emulator gotek", "stick.img#0"),
    ],
)
def test_a_newer_version_takes_the_old_ones_place(cli, write, options, typed):
    size = "1440k" if "gotek" in options else "720k"
    cli("new", "Gig.img", "--for", "electone", "--size", size, "--force")
    cli("add", "Gig.img", "a.evt", "Old")
    cli("put", "Gig.img", "-o", "stick", *options.split())
    cli("pack", write("b.evt", songs.performance("Next", 300, 5)), "-o", "stick")
    before = tree("stick")
    cli("rm", "Gig.img", 1)
    cli("rename", "Gig.img", 2, "Older")
    for rehearsal in (["--dry-run"], []):
        assert tree("stick") == before
        told = cli("put", "Gig.img", "-o", "stick", "--replace", typed, *rehearsal)
        assert told.says("replacement-lacks", "Waltz")
        assert not told.says("replacement-lacks", "Old'")
    assert (titles(), indexed()) == ([["Older"], ["Next"]], listed())
    assert not mdrdisk.check("stick").problems
    cli("undo", "stick")
    assert tree("stick") == before


def test_what_cannot_be_replaced(cli, write):
    cli("put", "Gig.img", "-o", "stick")
    write("stick/001 Other.img", b"unreadable")
    replace = ("put", "Gig.img", "-o", "stick", "--replace")
    cli.refuses(*replace, "7", because="no-such-disk-on-stick")
    cli.refuses(*replace, "../Gig.img", because="no-such-disk-on-stick")
    cli.refuses(*replace, "1", because="which-disk")
    cli.refuses(*replace, "001 Other", because="replacement-is-there")
    cli(*replace, "1", "Gig.img", code=2)
    cli("add", "Gig.img", "Old")
    cli(*replace, "001 Other")
    assert Path("stick/001 Other.img").read_bytes() == Path("Gig.img").read_bytes()


def test_songs_that_pack_put_on_a_replaced_disk_stay_its_own(cli, write):
    cli("pack", "Old", "a.evt", "-o", "stick", "--fill")
    cli("cpdisk", "stick/0001 Old.img", "copy.img")
    cli("rm", "copy.img", 2)
    cli("put", "copy.img", "-o", "stick", "--replace", "1")
    write("Old/old.evt", songs.performance("Newer", 300, 9))
    cli("pack", "Old", "a.evt", "-o", "stick", "--update")
    assert titles() == [["Newer"]]


def test_an_update_puts_no_song_on_the_stranger_that_replaced_its_disk(cli):
    cli("pack", "Old", "-o", "stick")
    old = titles()
    cli("put", "Gig.img", "-o", "stick", "--replace", "1")
    cli("pack", "Old", "-o", "stick", "--update")
    assert Path("stick/0001 Old.img").read_bytes() == Path("Gig.img").read_bytes()
    assert titles()[1:] == old
