"""A song travels whole, and a result says what went."""

import os
import shutil
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.fat import Image

TITLES = ["Zebra: a/b?", "Twin", "Twin", "plain.mid"]


@pytest.fixture
def blocks(cli, write):
    """A disk whose titles are only in its catalogue. Song 1 was recorded on the keyboard."""
    for n, title in enumerate(TITLES):
        cli("add", "old.img", write("a.mid", songs.tune("Own", key=60 + n)), "--title", title)
    with mdrdisk.open("old.img", write=True) as disk:
        data = bytearray(disk.read("SONG_N.MNG"))
        data[0x80 + 0x30 : 0x80 + 0x38], data[0x80 + 0xA0] = b"PSR-8000", ord("U")
        disk.fs.writebytes("SONG_N.MNG", bytes(data))
    return bytes(data)


@pytest.mark.long("here-way0")
@pytest.mark.parametrize("way", [("get",), ("get", "--titles"), ("recover",)])
@pytest.mark.parametrize("then", ["here", "moved", "zipped"])
def test_a_catalogue_beside_the_files_gives_their_blocks(cli, blocks, way, then):
    cli(way[0], "old.img", "-o", "out", *way[1:])
    source = {
        "here": lambda: "out",
        "moved": lambda: shutil.move("out", "elsewhere"),
        "zipped": lambda: shutil.make_archive("set", "zip", ".", "out"),
    }[then]()
    cli("add", "new.img", source)
    assert mdrdisk.open("new.img").read("SONG_N.MNG") == blocks
    cli("pack", source, "-o", "stick")
    assert [song["title"] for song in cli("ls", "stick", "--json").json["songs"]] == TITLES


def test_one_song_keeps_its_title_without_the_catalogue_until_it_is_changed(cli, write, blocks):
    cli("get", "old.img", 1, "-o", "out")
    cli("add", "new.img", "out/SONG_001.MID")
    cli("add", "new.img", write("out/SONG_001.MID", songs.tune("Another")))
    assert os.listdir("out") == ["SONG_001.MID"]
    assert [(s["title"], s["standard"]) for s in cli.songs("new.img")] == [
        (TITLES[0], "user"),
        ("Another", None),
    ]


def test_replace_names_what_it_removed(cli, write, blocks):
    assert "Replaced song 2 (Twin)" in cli("add", "old.img", "a.mid", "--at", 2, "--replace").out
    cli("add", "organ.img", write("w.evt", songs.evt([], b"Waltz")), write("w.b00", songs.b00()))
    command = ("add", "organ.img", "--at", 1, "--replace")
    assert "Would replace MDR_00.EVT of song 1 (Waltz)" in cli(*command, "a.mid", "--dry-run").out
    assert "Replaced song 1 (Waltz)" in cli(*command, "w.evt", "w.b00").out


def test_a_performance_on_one_side_is_a_difference(cli, write):
    cli("add", write("w.evt", songs.evt([], b"Waltz")), write("w.b00", songs.b00()))
    cli("add", "w.b00")
    assert cli("diff", "disk.img:1", "disk.img:2", code=1).out == "evt: MDR_00.EVT -> absent\n"
    cli("diff", "disk.img:MDR_00.B00", "disk.img:2")
    cli("diff", "w.b00", "disk.img:1")


@pytest.mark.parametrize("fate", ["emptied", "unreadable", "wiped sector"])
def test_songs_that_a_packed_disk_has_lost_are_packed_again(cli, write, fate):
    write("in/a.mid", songs.band("A", 3000, 1))
    cli("pack", "in", "-o", "stick")
    first = Path("stick/0001 in.img")
    image = Image(first.read_bytes())
    if fate == "emptied":
        cli("new", first, "--force")
    else:
        sector = image.sectors("SONG_001.MID")[2] * 512
        image.zero(*(0, 99_999) if fate == "unreadable" else (sector, sector + 512))
        write(first, image.data)
    before = first.read_bytes()
    assert cli("pack", "in", "-o", "stick").says("songs-lost-from-stick", "0001 in.img", "1 song")
    assert (first.read_bytes(), cli.titles("stick/0002 in.img")) == (before, ["A"])
    assert "0 songs" in cli("pack", "in", "-o", "stick").out


@pytest.mark.parametrize("fault", ["zeros", "crossed", "checksum"])
def test_ls_get_and_check_agree_on_damage(cli, write, fault):
    if fault == "checksum":
        cli("add", write("a.b00", songs.b00()))
    else:
        cli("add", *(write(f"{n}.mid", songs.band("A", 3000, 1)) for n in range(2)))
    image = Image(Path("disk.img").read_bytes())
    name = "MDR_00.B00" if fault == "checksum" else "SONG_001.MID"
    at = image.sectors(name)[2] * 512
    if fault == "crossed":
        image.link(image.first(name), image.first("SONG_002.MID") + 1)
    else:
        image.zero(at, at + (512 if fault == "zeros" else 3))
    write("disk.img", image.data)
    found = {n for p in cli("check", "--json", code=1).json["problems"] for n in p["songs"]}
    assert {song["number"] for song in cli.songs() if song["damaged"]} == found >= {1}
    assert name in cli("get", 1, code=1).err


def test_an_index_that_its_owner_wrote_in_is_kept(cli, write):
    cli("pack", write("in/a.mid", songs.tune("A")), "-o", "stick")
    assert not cli("pack", write("in/b.mid", songs.tune("B")), "-o", "stick").says("index-edited")
    mine = Path("stick/index.csv").read_bytes() + b",,play this slowly,\r\n"
    write("stick/index.csv", mine)
    assert cli("pack", "in", "-o", "stick").says("index-edited", "index (yours).csv")
    assert Path("stick/index (yours).csv").read_bytes() == mine
    assert b"slowly" not in Path("stick/index.csv").read_bytes()


def test_folders_too_deep_are_named(cli, write):
    deep = write("in/" + "d/" * 33 + "a.mid", songs.tune("Deep"))
    write("in/b.mid", songs.tune())
    cli.refuses("add", "in", because="too-deep", naming=["32"])
    assert cli("pack", "in", "-o", "stick", code=1).says("too-deep", "32")
    cli("add", Path(deep).with_name("a.img"), deep)
    assert cli("find", "deep", "in", code=1).says("too-deep", "32")


def test_a_dump_is_read_past_its_thousandth_disk(cli, write):
    cli("add", write("a.mid", songs.tune("Last")))
    with Path("dump.bin").open("wb") as dump:
        for number in (0, 1000):
            dump.seek(number * 1536 * 1024)
            dump.write(Path("disk.img").read_bytes())
    assert [m["image"] for m in cli("find", "last", "dump.bin", "--json").lines] == [
        "dump.bin#0",
        "dump.bin#1000",
    ]
