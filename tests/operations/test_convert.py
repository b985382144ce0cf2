"""What `convert` says that it wrote, and how it ends."""

import os
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import sector_filler
from mdrdisk.operations.fetch import fetch
from tests.support import songs
from tests.support.folders import tree


@pytest.fixture(params=["psr8000", "electone", "disklavier"])
def worn(request, cli, write):
    """A disk whose first song has a bad sector."""
    tunes = write("a.mid", songs.band("Long", 9000, 0)), write("b.mid", songs.tune("Sound"))
    cli("add", "worn.img", *tunes, "--for", request.param)
    disk, image = mdrdisk.open("worn.img"), Path("worn.img").read_bytes()
    at = image.index(disk.read(disk.songs[0].files[0])[2048:2560])
    write("worn.img", image[:at] + sector_filler.SECTOR + image[at + 512 :])


def test_a_damaged_song_is_marked_and_fails(cli, worn):
    assert cli("convert", "worn.img", "out/*.mid", code=1).says("converted-in-part", "worn.img:1")
    assert sorted(tree("out")) == ["01 Long (partial).mid", "02 Sound.mid"]
    assert cli("convert", "worn.img:1", "one.mid", code=1).says("converted-in-part", "one.mid")
    cli("convert", "worn.img:2", "two.mid")
    assert list(fetch("worn.img", 1, ".mid").files) == ["Long (partial).mid"]


def test_so_is_a_damaged_file_among_others(cli, write):
    write("in/a.evt", songs.performance("Cut", 3000, 1)[:1500])
    write("in/b.evt", songs.performance("Whole", 3000, 1))
    cli("convert", "in/*.evt", "out/*.mid", code=1)
    assert sorted(tree("out")) == ["a (partial).mid", "b.mid"]


@pytest.fixture
def disks(cli, write):
    for name in "ac":
        cli("add", f"{name}.img", write("x.mid", songs.tune(name.upper())))
    write("b.img", b"junk" * 999)


@pytest.mark.parametrize(
    ("out", "names"),
    [
        ("out/*.mid", ["a 01 A.mid", "c 01 C.mid"]),
        ("out/*/*.mid", ["a/01 A.mid", "c/01 C.mid"]),
        ("out/* songs/* GM.mid", ["a songs/01 A GM.mid", "c songs/01 C GM.mid"]),
        ("out/*/disk.hfe", ["a/disk.hfe", "c/disk.hfe"]),
    ],
)
def test_junk_stops_nothing_and_a_star_is_the_sources_name(cli, disks, out, names):
    assert "b.img" in cli("convert", "*.img", out, code=1).err
    assert sorted(tree("out")) == names


def test_with_nothing_to_write_it_is_an_error(cli, disks):
    cli.refuses("convert", "b*.img", "out/*.mid", because="not-an-image.but", naming=["b.img"])


def test_other_output_folders_take_a_star_too(cli, disks):
    cli("get", "a.img", 1, "-o", "out/*")
    cli("recover", "c.img", "-o", "out/*")
    assert sorted(os.listdir("out")) == ["a", "c"]


def test_a_dump_gives_the_paths_of_its_images(cli, write):
    for name in "AB":
        write(f"in/{name}/a.mid", songs.tune(name))
    cli("pack", "in", "-o", "dump.bin", "--emulator", "gotek")
    written = mdrdisk.convert("dump.bin", "out").written
    assert written == tuple(os.path.join("out", name) for name in sorted(os.listdir("out")))
    assert [title for path in written for title in cli.titles(path)] == ["A", "B"]
    assert Path(mdrdisk.convert("dump.bin", "*").written[0]).parent == Path("dump")


def test_settings_become_a_sheet_under_their_songs_title(cli, write):
    write("waltz.b00", songs.b00())
    cli("add", "disk.img", "waltz.b00", write("waltz.evt", songs.evt([], b"<b>Air</b>")))
    cli("add", "disk.img", write("other.evt", songs.evt([], b"No settings")))
    cli("convert", "waltz.b00", "Sheet.HTML")
    assert "<h1>waltz</h1>" in Path("Sheet.HTML").read_text(encoding="utf-8")
    cli("convert", "disk.img:1", "sheet.htm")
    assert "<h1>&lt;b&gt;Air&lt;/b&gt;</h1>" in Path("sheet.htm").read_text(encoding="utf-8")
    assert cli("convert", "disk.img", "sheets/*.html").says("passed-over.unusable")
    assert [path.read_bytes() for path in Path("sheets").iterdir()] == [
        Path("sheet.htm").read_bytes()
    ]
    cli.refuses("convert", "disk.img:2", "a.html", because="has-no-sheet")
    cli("convert", "waltz.b00", "a.html", "--gm", code=2)
