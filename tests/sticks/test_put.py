"""Whole disks, put on a stick."""

import os
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree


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
