"""Disks as they really arrive: made by mtools, then roughed up."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.fat import FILLER, Image

CONTENTS = {
    "HIDDEN.MID": songs.band("Hidden", 3000, 1),
    "A long name, with ü.mid": songs.tune(),
    "lower.txt": b"text",
    "SUB/INNER.MID": songs.tune("Inner"),
    "._HIDDEN.MID": b"\0\5\x16\7",
    "EMPTY": b"",
    "GONE.TXT": b"deleted",
}


def boot(data):
    return lambda image: image.data.__setitem__(slice(0, len(data)), data)


def dates(image):
    for at, _, _ in image.entries().values():
        image.data[at + 13 : at + 20], image.data[at + 22 : at + 26] = bytes(7), b"\xff\xff\0\0"


def cut(image):
    del image.data[60_000:]


ODDITIES = {
    "as made": lambda image: None,
    "blank boot sector": boot(bytes(512)),
    "filler boot sector": boot(FILLER),
    "E5 boot sector": boot(b"\xe5" * 512),
    "no jump": boot(bytes(3)),
    "no signature": lambda image: image.zero(510, 512),
    "blank second FAT": lambda image: image.zero(512 + image.fat_size, image.root),
    "impossible dates": dates,
    "cut off": cut,
    "cut off, blank boot sector": lambda image: (cut(image), image.zero(0, 512)),
    "82 cylinders": lambda image: image.data.extend(b"tail" * 4608),
}


@pytest.mark.long("as made-720")
@pytest.mark.parametrize("size", [720, 1440])
@pytest.mark.parametrize("oddity", ODDITIES)
def test_it_reads_as_mtools_wrote_it_and_an_edit_changes_nothing_else(
    cli, write, mtools, size, oddity
):
    mtools.make("disk.img", CONTENTS, size)
    mtools.run("mattrib", "-i", "disk.img", "+h", "+s", "::HIDDEN.MID")
    mtools.run("mdel", "-i", "disk.img", "::GONE.TXT")
    expected = {name: data for name, data in CONTENTS.items() if name != "GONE.TXT"}
    good = Path("disk.img").read_bytes()
    image = Image(good)
    ODDITIES[oddity](image)
    write("disk.img", image.data)

    cli("get", "-o", "out")
    assert {
        p.relative_to("out").as_posix(): p.read_bytes()
        for p in Path("out").rglob("*")
        if p.is_file()
    } == expected
    assert cli.titles() == ["Hidden", "A long name, with u.mid", "Inner"]
    assert "hidden system" in cli("ls", "--files").out

    cli("add", write("new.mid", songs.tune("New")))
    after = Path("disk.img").read_bytes()
    used = image.root + len(image.data[image.root : image.start].rstrip(b"\0"))
    assert (after[:512], after[image.root : used]) == (
        image.data[:512],
        image.data[image.root : used],
    )
    assert after[size * 1024 :] == image.data[size * 1024 :]
    write("judged.img", good[:512] + after[512 : size * 1024])
    assert mtools.complaints("judged.img") == []
    assert expected.items() < mtools.files("judged.img").items()


def test_a_boot_sector_of_the_other_size_is_outvoted(write, mtools):
    small, large = (
        mtools.make(f"{n}.img", {"A.MID": songs.tune()}, n).read_bytes() for n in (720, 1440)
    )
    for boot_sector, rest, size in ((large, small, "720k"), (small, large, "1440k")):
        disk = mdrdisk.open(write("disk.img", boot_sector[:512] + rest[512:]))
        assert (disk.size, disk.read("A.MID")) == (size, songs.tune())


def test_an_unusual_layout_is_taken_from_the_boot_sector(cli, write, mtools):
    mtools.run("mkfs.fat", "-C", "-s", 4, "-r", 64, "disk.img", 1440)
    cli("add", write("a.mid", songs.band("A", 9000, 1)))
    assert mtools.files("disk.img")["SONG_001.MID"] == Path("a.mid").read_bytes()
    assert mtools.complaints("disk.img") == []


def test_other_sizes_are_named(cli, mtools):
    mtools.make("disk.img", {"A.MID": songs.tune()}, 360)
    cli.refuses("ls", because="unsupported-size", naming=["disk.img", "360K"])


def test_odd_names_survive_edits_and_stay_inside_the_output_folder(cli, write, mtools):
    raws = [
        b"../../X MID",
        b"CON     MID",
        "曲名".encode("shift_jis") + b"    MID",
        b"a b     mid",
        b"\5X      MID",
        b"C:\\X    MID",
    ]
    image = Image(
        mtools.make("disk.img", {f"{n}.MID": songs.tune(key=n) for n in range(6)}).read_bytes()
    )
    for n, raw in enumerate(raws):
        image.data[image.root + 32 * n : image.root + 32 * n + 11] = raw
    write("disk.img", image.data)
    cli("add", write("new.mid", songs.tune("../../up")))
    assert Path("disk.img").read_bytes()[image.root :][:192] == image.data[image.root :][:192]
    assert cli.songs()[2]["files"] == ["曲名.MID"]
    cli("get", "-o", "a/b/out", "--titles")
    cli("get", "-o", "a/b/out", "--force")
    assert {path.parent for path in Path("a").rglob("*") if path.is_file()} == {Path("a/b/out")}
    assert Path("a/b/out/_CON.MID").read_bytes() == songs.tune(key=1)


def test_a_disk_fills_to_its_last_byte_and_no_further(cli, write, mtools):
    """pyfatfs alone allocates past the end of the disk."""
    cli("new", "disk.img", "--for", "electone")
    cli.refuses(
        "add", "--raw", write("BIG", b"x" * (713 * 1024 + 1)), because="no-space", naming=["1"]
    )
    cli("add", "--raw", write("BIG", b"x" * 713 * 1024))
    assert (Path("disk.img").stat().st_size, mtools.complaints("disk.img")) == (737_280, [])
    cli("rm", "BIG")
    assert (mdrdisk.open("disk.img").free_bytes, mtools.complaints("disk.img")) == (713 * 1024, [])


def test_a_full_root_directory(cli, write, mtools):
    cli("new", "disk.img", "--size", "720k")
    cli("add", "--raw", *(write(f"in/{n}.TXT", b"x") for n in range(110)))
    cli.refuses(
        "add", write("a.mid", songs.tune()), because="root-entries-used", naming=["disk.img"]
    )
    cli("rm", "1?.txt")
    cli("add", "a.mid")
    assert (len(mtools.files("disk.img")), mtools.complaints("disk.img")) == (103, [])


def test_removing_a_folder_and_a_long_name_leaves_a_clean_disk(cli, mtools):
    mtools.make("disk.img", CONTENTS)
    cli("rm", "sub", "a LONG name, with ü.mid")
    assert (len(mtools.files("disk.img")), mtools.complaints("disk.img")) == (5, [])
