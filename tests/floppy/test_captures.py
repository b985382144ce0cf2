"""SCP and IMD, against Greaseweazle's files and against tracks that are written here."""

import gzip
import os
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.computer import archives
from mdrdisk.floppy import containers, flux, scp
from tests.support import songs, tracks
from tests.support.fat import Image

AIRS = ["First Air", "Second Air", "Third Air"]
SECTORS = random.Random(1).randbytes(18 * 512)


@pytest.fixture
def arrivals(shared, write):
    write("old.imd", (shared / "arrivals/old.imd").read_bytes())
    write("flux.scp", gzip.decompress((shared / "arrivals/flux.scp.gz").read_bytes()))


@pytest.fixture
def image(mtools):
    files = {f"{name}.MID": songs.band(f"Song {name}", 3000, 1) for name in "AB"}
    return mtools.make("made", files).read_bytes()


def good_in(turns, **options):
    (track,) = scp.tracks(tracks.scp({0: turns}, **options)).values()
    return {s.number: s.data for s in track.sectors if s.good}


def written(count=9):
    return {n + 1: SECTORS[n * 512 : n * 512 + 512] for n in range(count)}


def turn(ticks=80, **options):
    return tracks.flux_of(tracks.written_track(0, 0, SECTORS, (0, 1), **options), ticks)


def test_greaseweazles_two_captures_are_one_disk_that_mtools_reads(cli, arrivals, mtools):
    for name in ("flux.scp", "old.imd"):
        assert (cli.titles(name), cli.codes(name)) == (AIRS, [])
        cli("convert", name, f"{name}.img")
        cli("get", name, "-o", f"{name} files")
        got = {path.name: path.read_bytes() for path in Path(f"{name} files").iterdir()}
        assert (mtools.files(f"{name}.img"), mtools.complaints(f"{name}.img")) == (got, [])
    assert Path("flux.scp.img").read_bytes() == Path("old.imd.img").read_bytes()


@pytest.mark.parametrize("name", ["flux.scp", "old.imd"])
def test_every_command_that_reads_takes_one(cli, arrivals, name):
    before = Path(name).read_bytes()
    cli("add", name, "b.img")
    cli("add", "a.img", name)
    cli("recover", name, "-o", "c.img", "--disk")
    cli("put", name, "-o", "put")
    cli("pack", name, "-o", "packed")
    with zipfile.ZipFile("old.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(name, f"box/{name.upper()}")
    cli("add", "d.img", "old.zip")
    made = ["a.img", "b.img", "c.img", "d.img", "old.zip", *Path().glob("p*/*.img")]
    assert [cli.titles(each) for each in made] == [AIRS] * 7
    assert cli("find", "second", name, "--json").json["number"] == 2
    assert cli("show", name, "--json").json["container"] == name[-3:]
    cli("convert", f"{name}:1", "air.mid")
    assert [song.title for song in mdrdisk.open(name).songs] == AIRS
    assert Path(name).read_bytes() == before


@pytest.mark.parametrize("name", ["old.imd", "OLD.IMD", "misnamed.img"])
def test_a_capture_is_never_changed(cli, write, image, name):
    write(name, tracks.imd(bytes(512) + image[512:]))
    write("a.mid", songs.tune())
    changes = ("add a.mid", "rm 1", "mv 1 2", "rename 1 New", "check --repair", "new --force")
    for command, *rest in map(str.split, changes):
        cli.refuses(command, name, *rest, because="capture-read-only", naming=[name])
    (problem,) = cli("check", name, "--json", code=1).json["problems"]
    assert not problem["repairable"]


def test_none_is_made(cli, write, image):
    write("a.mid", songs.tune())
    for words in ("new a.scp", "add -i a.imd a.mid", "convert made a.scp", "read made a.IMD"):
        cli.refuses(*words.split(), because="captures-not-made")
    write("old.imd", tracks.imd(image))
    cli.refuses("cpdisk", "old.imd", "a.img", because="wrong-ending", naming=[".imd"])
    cli.refuses("cpdisk", "made", "a.imd", because="wrong-ending", naming=[".img"])
    cli.refuses("convert", "made", "old.imd", "--force", because="captures-not-made")


def test_a_large_one_is_copied_renamed_deleted_and_brought_back(cli, arrivals):
    cli("cpdisk", "flux.scp", "copy.scp")
    cli("mvdisk", "copy.scp", "Airs")
    cli("rmdisk", "Airs.scp")
    cli("undo", "Airs.scp")
    assert Path("Airs.scp").read_bytes() == Path("flux.scp").read_bytes()


def test_it_is_the_usual_disk_only_where_there_is_no_other(cli, write, image):
    write("old.imd", tracks.imd(image))
    assert cli("ls", "--json").json["image"] == "old.imd"
    cli("add", write("a.mid", songs.tune()))
    assert cli("ls", "--json").json["image"] == "disk.img"


def test_one_that_is_replaced_is_decoded_again(cli, write, image):
    for title in (b"Song A", b"Song Z"):
        write("old.imd", tracks.imd(image.replace(b"Song A", title)))
        os.utime("old.imd", (title[-1], title[-1]))
        assert cli.titles("old.imd")[0] == title.decode()


def test_one_in_an_archive_is_unpacked_once(cli, image, monkeypatch):
    with zipfile.ZipFile("old.zip", "w") as archive:
        archive.writestr("old.imd", tracks.imd(image))
    titles = cli.titles("old.zip")
    monkeypatch.delattr(archives.Archive, "window")
    assert cli.titles("old.zip") == titles == ["Song A", "Song B"]


def test_too_large_a_one_is_refused_unread(cli, write):
    os.truncate(write("huge.scp", tracks.scp({0: [turn()]})), limits.CAPTURE_BYTES + 1)
    cli.refuses("ls", "huge.scp", because="too-large", naming=["200"])


@pytest.mark.parametrize(("code", "is_good"), [(0, 0), (3, 1), (5, 0), (6, 0), (7, 0), (8, 0)])
def test_an_imd_says_how_each_sector_was_read(cli, write, image, code, is_good):
    sector = Image(image).sectors("B.MID")[2]
    write("old.imd", tracks.imd(image, {sector: code}, order=(1, 6, 2, 7, 3, 8, 4, 9, 5)))
    assert cli.codes("old.imd") == ([] if is_good else ["bad-sector"])
    assert [song["damaged"] for song in cli.songs("old.imd")] == [False, not is_good]


def test_an_imd_with_maps_of_cylinders_and_heads(image):
    plain = tracks.imd(image)
    at = plain.index(b"\x1a") + 1
    mapped = plain[:at] + bytes((5, 0, 0xC0, 9, 2, *range(1, 10), *[0] * 18)) + plain[at + 14 :]
    assert containers.mount(mapped).padded() == image


def test_what_a_cut_off_capture_lacks_is_bad(cli, write, arrivals):
    for name, size in (("flux.scp", 15_000_001), ("old.imd", 9000)):
        write(name, Path(name).read_bytes()[:size])
        assert (cli.titles(name), cli.codes(name)) == (AIRS, ["bad-free-sector"])


def test_other_disks_are_named(cli, write):
    write("800k.imd", tracks.imd(bytes(819_200), order=range(1, 11), per_track=10))
    cli.refuses("ls", "800k.imd", because="unsupported-size", naming=["800K"])
    noise = np.random.RandomState(1).randint(60, 500, 40_000)
    write("noise.scp", tracks.scp({0: [noise], 1: [noise]}))
    cli.refuses("ls", "noise.scp", because="capture-has-no-sector")
    cli.refuses("ls", write("cut.imd", b"IMD 1.18: and no more"), because="capture-garbled")


def test_turns_that_share_their_bytes_are_refused(cli, write):
    file = bytearray(tracks.scp({0: [turn()]}))
    file[16 : 16 + 4 * 168] = file[16:20] * 168
    cli.refuses("ls", write("loop.scp", file), because="capture-garbled")


def test_each_sector_comes_from_a_turn_in_which_it_is_good():
    assert good_in([turn(bad=(2, 3)), turn(bad=(3, 9)), turn(bad=(1, 2, 9))]) == written()
    assert set(good_in([turn(bad=(2, 3)), turn(bad=(3, 9))])) == set(written()) - {3}


def test_a_sector_across_the_index():
    whole = turn(turn=5000)
    both = np.concatenate([whole, whole])
    assert good_in([whole]) == good_in([both[: len(whole) - 9], both[len(whole) - 9 :][:3000]])
    assert good_in([whole]) == written()


def test_short_tables_empty_turns_and_other_units():
    assert good_in([np.array([]), turn(), np.array([])], table=2) == written()
    assert good_in([turn(ticks=40)], resolution=1) == written()
    assert good_in([turn(ticks=20)], resolution=3, width=1) == written()


@pytest.mark.parametrize("speed", [-0.04, 0.04, 1 / 1.2 - 1])
@pytest.mark.parametrize(("count", "jitter"), [(9, 200), (18, 90)])
def test_a_worn_track_of_either_size(count, jitter, speed):
    clean = turn(ticks=720 // count, order=range(1, count + 1))
    turns = tracks.worn({0: [clean] * 2}, 1, speed, 0.02, jitter * (1 + speed))[0]
    assert good_in(turns) == written(count)


def test_a_dropout_costs_only_its_own_sector():
    times = tracks.worn({0: [turn(order=range(1, 10))]}, 1, jitter=180)[0][0]
    noise = np.random.RandomState(1).randint(0, 900, 1000)
    assert set(good_in([np.concatenate([times[:5000], noise, times[6000:]])])) == {1, *range(3, 10)}


@pytest.mark.long
@pytest.mark.parametrize(("seed", "speed", "wobble", "jitter"), tracks.MOST_WEAR)
def test_every_sector_comes_back_from_a_worn_drive(arrivals, seed, speed, wobble, jitter):
    """These are the figures in docs/performance.md."""
    clean = Path("flux.scp").read_bytes()
    worn = tracks.scp(tracks.worn(tracks.turns_in(clean), seed, speed, wobble, jitter))
    medium = containers.mount(worn).medium
    assert medium.bad(0, medium.size) == []
    assert medium.read(0, medium.size) == containers.mount(Path("old.imd").read_bytes()).padded()


@given(st.lists(st.integers(125, 355)), st.floats(76, 84))
def test_the_quick_rounding_agrees_with_a_plain_one(times, cell):
    raw = b"".join(time.to_bytes(2) for time in times)
    plain = "".join("1".ljust(min(max(round(time / cell), 2), 4), "0") for time in times)
    assert flux.cells_of(flux.rounded(flux.Turn(raw, 2), cell)).decode() == plain
