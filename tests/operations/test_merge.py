"""`merge`, on reads of floppies that mtools made."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mdrdisk
from tests.support import songs, tracks
from tests.support.fat import Image, without

FILES = {f"{name}.MID": songs.band(f"Song {name}", 9000, ord(name)) for name in "ABC"}


@pytest.fixture
def floppy(mtools):
    return mtools.make("floppy", FILES).read_bytes()


def sector_of(floppy, name, index=3):
    return Image(floppy).sectors(name)[index]


def with_sector(image, number, data):
    return image[: number * 512] + data + image[number * 512 + 512 :]


@settings(max_examples=15)
@given(st.lists(st.sets(st.integers(0, 80), max_size=12), min_size=2, max_size=4))
def test_a_sector_is_bad_only_if_it_is_bad_in_every_read(floppy, write, lacking):
    names = [write(f"{n}.img", without(floppy, bad)) for n, bad in enumerate(lacking)]
    merged, bad = mdrdisk.merge(names, "all.img", force=True), set.intersection(*lacking)
    assert Path("all.img").read_bytes() == without(floppy, bad)
    assert (set(merged.bad_sectors), set(merged.mended)) == (bad, lacking[0] - bad)


def test_reads_in_any_container_and_cut_short_at_either_end(cli, floppy, write, mtools):
    a, b = (sector_of(floppy, name) for name in ("A.MID", "B.MID"))
    cli("convert", write("1.img", without(floppy, [0, a, b, 1439])), "1.hfe")
    write("2.imd", tracks.imd(floppy, {0: 0, a: 5, 1439: 0}))
    write("3.img", without(floppy, [b])[512:100_000])
    assert mdrdisk.merge(["1.hfe", "2.imd", "3.img"], "all.hfe").bad_sectors == (0, 1439)
    cli("merge", "all.hfe", "floppy", "-o", "all.img")
    assert (Path("all.img").read_bytes(), mtools.files("all.img")) == (floppy, FILES)


def test_the_map_and_the_songs_that_still_suffer(cli, floppy, write):
    bad = [40, *range(1413, 1424)]
    names = write("1.img", without(floppy, [*bad, 20])), write("2.img", without(floppy, bad))
    told = cli("merge", *names, "-o", "all.img", code=1)
    assert told.out.splitlines()[1:7] == [
        "Track   0         10        20        30",
        "Side 0  ..1" + "." * 37,
        "Side 1  " + "." * 40,
        "Track   40        50        60        70",
        "Side 0  " + "." * 39 + "2",
        "Side 1  " + "." * 38 + "X.",
    ]
    assert told.says("bad-sector", "Song B")
    assert told.messages[-2].values == {"sectors": 12, "numbers": [2]}


def test_a_sector_on_which_good_reads_disagree_is_named(cli, floppy, write):
    number = sector_of(floppy, "C.MID")
    write("odd.img", with_sector(floppy, number, bytes(range(256)) * 2))
    write("twin.img", floppy)
    told = cli("merge", "odd.img", "floppy", "-o", "first.img")
    assert told.says("reads-disagree.files", number, "song 3")
    assert Path("first.img").read_bytes() == Path("odd.img").read_bytes()
    assert mdrdisk.merge(["odd.img", "floppy", "twin.img"], "most.img").disagreeing == (number,)
    assert Path("most.img").read_bytes() == floppy


def test_zeros_that_a_tool_left_for_bad_sectors_lose(floppy, write):
    zeroed = Image(floppy)
    zeroed.zero(20 * 512, 50 * 512)
    merged = mdrdisk.merge([write("zeros.img", zeroed.data), "floppy"], "all.img")
    assert (merged.disagreeing, Path("all.img").read_bytes()) == (tuple(range(20, 50)), floppy)


def test_reads_of_different_floppies_are_refused(cli, floppy, write, mtools):
    def other(name, files, size=720):
        """Its boot sector is this floppy's, as on any two that one instrument formatted."""
        made = mtools.make(name, files, size).read_bytes()
        return write(name, floppy[:512] + made[512:] if size == 720 else made)

    same_sizes = FILES | {"C.MID": FILES["C.MID"][::-1]}
    others = [
        other("one more.img", FILES | {"D.MID": b"x"}),
        other("same names.img", same_sizes),
        other("saved again.img", FILES | {"B.MID": FILES["B.MID"][:-1500] + FILES["A.MID"][:1500]}),
        other("empty.img", {}),
        other("large.img", FILES, 1440),
        write("serial.img", floppy[:39] + bytes(b ^ 1 for b in floppy[39:43]) + floppy[43:]),
    ]
    for name in others:
        cli.refuses("merge", "floppy", name, "-o", "all.img", because="reads-of-two-floppies")


def test_reads_with_nothing_in_common_need_a_third(cli, floppy, write):
    write("1.img", without(floppy, range(30, 100)))
    write("2.img", without(floppy, range(7, 30)))
    write("3.img", without(floppy, range(35, 100)))
    cli.refuses("merge", "1.img", "2.img", "-o", "all.img", because="reads-share-nothing")
    cli("merge", "1.img", "2.img", "3.img", "-o", "all.img")
    assert Path("all.img").read_bytes() == floppy


def test_other_refusals(cli, floppy, write):
    write("twin.img", floppy)
    cli.refuses("merge", "floppy", "twin.img", "-o", "twin.img", because="already-exists")
    cli.refuses("merge", "floppy", "twin.img", "-o", "a.scp", because="captures-not-made")
    cli.refuses("merge", "floppy", ".", "-o", "a.img", because="folder-for-file")
    song = write("a.mid", songs.tune())
    cli.refuses("merge", "floppy", song, "-o", "a.img", because="not-an-image.but")
    cli("merge", "floppy", "floppy", "-o", "a.img", code=2)
