"""No image in a folder is left out in silence."""

import gzip
import random
import shutil
from pathlib import Path

import pytest

from tests.support import songs, tracks

TELEDISK = b"td\0\x51\x15\0\3\x80\0\2" + bytes(range(256)) * 90
READABLE = ["a.bin", "b.IMD", "c.old", "d", "e.001"]


@pytest.fixture
def box(mtools, write):
    def image(title):
        Path("made").unlink(missing_ok=True)
        return mtools.make("made", {"A.MID": songs.band(title, 900, ord(title[-1]))}).read_bytes()

    write("box/a.bin", image("Song a"))
    write("box/b.IMD", tracks.imd(image("Song b")))
    write("box/c.old", tracks.imd(image("Song c")).replace(b"IMD 1.18:", b"IMD Other,", 1))
    write("box/notes.txt", b"IMD files are in here")
    write("box/d", bytes(512) + image("Song d")[512:])
    write("box/e.001", image("Song e")[512:])
    write("box/photo.jpg", random.Random(1).randbytes(737_280))
    write("box/zeros.bin", bytes(737_280))


def test_an_image_is_found_under_any_name(cli, box):
    for command in (("ls",), ("check",), ("find", "song")):
        found = cli(*command, "box", "--json", code=None)
        assert ([Path(line["image"]).name for line in found.lines], found.err) == (READABLE, "")
    packed = cli("pack", "box", "-o", "stick", "--fill")
    assert [
        note.values["path"][4:] for note in packed.messages if note.code.startswith("pass")
    ] == [
        "notes.txt",
        "photo.jpg",
        "zeros.bin",
    ]
    assert cli.titles(next(Path("stick").glob("*.img"))) == [f"Song {each}" for each in "abcde"]


@pytest.mark.parametrize("command", ["ls", "check", "find song", "pack -o stick"])
def test_one_that_cannot_be_read_is_named_with_the_advice(cli, box, write, command):
    write("box/f.td0", TELEDISK)
    write("box/g.img.gz", gzip.compress(Path("made").read_bytes()))
    for track in ("00.0", "00.1", "01.0"):
        write(f"box/h/track{track}.raw", b"\x0d\4\x60\0name=KryoFlux DiskSystem")
    told = cli(*command.split(), "box", code=int(command != "find song"))
    said = " ".join((told.out + told.err).split())
    assert all(words in said for words in ("f.td0", "old.td0", "g.img.gz", "Unpack it first"))
    assert said.count("KryoFlux") == 1


def test_in_an_archive_too(cli, box, write):
    write("box/f.td0", TELEDISK)
    shutil.make_archive("box", "zip", "box")
    found = cli("ls", "box.zip", "--json", code=1)
    assert [line["image"][8:] for line in found.lines] == ["a.bin", "b.IMD", "c.old", "d", "e.001"]
    assert found.says("container.teledisk")
    assert cli("pack", "box.zip", "-o", "stick", "--fill", code=1).says("container.teledisk")
    assert len(cli.titles(next(Path("stick").glob("*.img")))) == 5


@pytest.mark.parametrize("first", ["a.img", "a.imd"])
@pytest.mark.parametrize("update", [(), ("--update",)])
def test_a_capture_beside_its_image_gives_no_song_twice(cli, mtools, write, first, update):
    image = mtools.make("made", {f"{n}.MID": songs.band(f"Tune {n}", 900, n) for n in (1, 2)})
    both = {"a.img": image.read_bytes(), "a.imd": tracks.imd(image.read_bytes())}
    write(f"box/{first}", both[first])
    cli("pack", "box", "-o", "stick")
    before = {path.name: path.read_bytes() for path in Path("stick").glob("*.img")}
    for name, data in both.items():
        write(f"box/{name}", data)
    assert cli("pack", "box", "-o", "stick", *update).says("passed-over.converted", "a.imd")
    assert {path.name: path.read_bytes() for path in Path("stick").glob("*.img")} == before


def test_put_takes_a_folder_of_images_for_its_disks(cli, box):
    cli("put", "box", "-o", "stick")
    assert [cli.titles(path) for path in sorted(Path("stick").glob("*.img"))] == [
        [f"Song {each}"] for each in "abcde"
    ]


def test_nor_does_one_whose_image_has_been_edited(cli, write):
    tunes = [write(f"{n}.mid", songs.band(f"Tune {n}", 9000, n)) for n in (1, 2, 3)]
    Path("box").mkdir()
    cli("add", "box/piano.img", *tunes, "--for", "MX100B")
    write("box/PIANO.imd", tracks.imd(Path("box/piano.img").read_bytes()))
    cli("rename", "box/piano.img", 2, "Renamed")
    cli("pack", "box", "-o", "stick")
    assert [cli.titles(each) for each in Path("stick").glob("*.img")] == [
        cli.titles("box/piano.img")
    ]
