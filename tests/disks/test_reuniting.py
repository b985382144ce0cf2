"""What `recover` makes of a quick format, which leaves the files and takes their names."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import damage, songs
from tests.support.fat import Image, without


def formatted(name):
    image = Image(Path(name).read_bytes())
    damage.DAMAGES["quick format"](image, None)
    Path(name).write_bytes(image.data)
    return name


def halves(number):
    return {
        f"MDR_{number:02}.B00": songs.b00(number),
        f"MDR_{number:02}.EVT": songs.performance(f"Song {number}", 3000 + 700 * number, number),
    }


@pytest.mark.parametrize("size", [720, 1440])
@pytest.mark.parametrize("order", [list, reversed])
def test_an_organs_songs_come_back_whole(cli, mtools, size, order):
    files = {name: data for n in range(4) for name, data in order(halves(n).items())}
    formatted(mtools.make("old.img", files, size))
    assert cli("recover", "old.img", "-o", "new.img", "--disk").says("paired-by-place", "Song 3")
    assert mtools.files("new.img") == files
    found = cli("recover", "old.img", "-o", "out", "--json").lines
    assert {(each["file"], each["inferred"]) for each in found} == {
        (f"Song {n}.{ending}", True) for n in range(4) for ending in ("B00", "EVT")
    }


def test_a_song_with_a_gap_keeps_its_place(cli, mtools, write):
    made = mtools.make("made", {name: data for n in range(3) for name, data in halves(n).items()})
    sector = Image(made.read_bytes()).sectors("MDR_00.EVT")[2]
    write("old.img", without(made.read_bytes(), [sector]))
    cli("recover", formatted("old.img"), "-o", "new.img", "--disk")
    assert cli.titles("new.img") == ["(partial) Song 0", "Song 1", "Song 2"]


def test_halves_that_were_alone_stay_so(cli, mtools):
    files = {name: data for n in range(5) for name, data in halves(n).items()}
    del files["MDR_01.EVT"], files["MDR_03.B00"]
    far = dict(zip(("MDR_05.B00", "A.TXT", "MDR_06.EVT"), (b"", b"x" * 9000, b""), strict=True))
    files |= far | {"MDR_05.B00": songs.b00(5), "MDR_06.EVT": halves(6)["MDR_06.EVT"]}
    cli("recover", formatted(mtools.make("old.img", files)), "-o", "new.img", "--disk")
    del files["A.TXT"]
    assert mtools.files("new.img") == files


def keyboard(write, tunes):
    """Each tune is a title for the catalogue, the one inside its file, and its channels."""
    for key, (title, inside, channels) in enumerate(tunes, 50):
        mdrdisk.add("old.img", write("a.mid", songs.tune(inside, channels, key=key)), title=title)


def listed(image):
    disk = mdrdisk.open(image)
    return [(song.title, disk.read(song.files[0])) for song in disk.songs]


def test_a_keyboards_songs_get_their_titles_and_order(cli, write):
    long = "A title that is too long for the keyboard"
    keyboard(write, [("Waltz", "Waltz", (0,)), (long, long, (0,)), ("Renamed", "Old", (1, 9))])
    keyboard(write, [("Untitled", None, (2,)), ("March", "March", (0,))])
    cli("mv", "old.img", 5, 1)
    cli("mv", "old.img", 2, 4)
    before = listed("old.img")
    told = cli("recover", formatted("old.img"), "-o", "new.img", "--disk")
    assert listed("new.img") == before
    assert told.says("titled-by-facts", "Renamed, Untitled") and not told.says("titled-by-place")
    assert not told.says("kind-not-known")
    found = mdrdisk.recover("old.img", "out").files
    assert {"Renamed.MID", "Untitled.MID"} < {each.file for each in found}
    cli("add", "again.img", "out")
    assert listed("again.img") == before


def test_songs_that_are_alike_are_titled_by_where_they_lay(cli, write):
    keyboard(write, [("One", None, (0,)), ("Known", "Known", (0,)), ("Two", None, (0,))])
    before = listed("old.img")
    told = cli("recover", formatted("old.img"), "-o", "new.img", "--disk")
    assert (listed("new.img"), told.says("titled-by-place", "One, Two")) == (before, True)


@pytest.mark.parametrize("change", ["mv 4 1", "mv 2 4", "rm 2"])
def test_but_not_if_songs_were_moved_or_there_is_one_too_many(cli, write, change):
    keyboard(write, [("A", "A", (0,)), ("One", None, (0,)), ("Two", None, (0,)), ("B", "B", (0,))])
    verb, *rest = change.split()
    cli(verb, "old.img", *rest)
    titles = {each.title for each in mdrdisk.recover(formatted("old.img"), "out").files}
    assert titles == {"A", "B", ""}
