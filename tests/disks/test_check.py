import random
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.fat import Image

SONGS = {f"SONG_00{n}.MID": songs.band(f"Song {n}", 5000, n) for n in (1, 2, 3)}


@pytest.fixture
def image(cli, write):
    cli("add", *(write(f"in/{name}", data) for name, data in SONGS.items()))
    return Image(Path("disk.img").read_bytes())


def second(image, n=0):
    return image.first("SONG_002.MID") + n


def last(image):
    return second(image, len(image.sectors("SONG_002.MID")) - 1)


def entry(image, name, at, data):
    start = image.entries()[name][0] + at
    image.data[start : start + len(data)] = data


SPOILERS = {
    "boot-sector": lambda i: i.zero(510, 512),
    "fats-differ": lambda i: i.link(second(i, 2), 0, copies=[0]),
    "fat-unreadable": lambda i: i.fill(1),
    "fat-start": lambda i: i.link(0, 0),
    "chain-loop": lambda i: i.link(second(i, 4), second(i, 1)),
    "chain-short": lambda i: i.link(second(i, 3), 0xFFF),
    "chain-crossed": lambda i: i.link(second(i, 3), i.first("SONG_003.MID") + 1),
    "chain-long": lambda i: (i.link(last(i), 2000), i.link(2000, 0xFFF)),
    "chain-lost": lambda i: entry(i, "SONG_002.MID", 0, b"\xe5"),
    "directory-gap": lambda i: i.zero(i.root, i.root + 32),
    "directory-junk": lambda i: entry(i, "SONG_003.MID", 32, b"\xf6" * 32),
    "directory-unreadable": lambda i: i.fill(i.root // 512),
    "duplicate-name": lambda i: entry(i, "SONG_003.MID", 0, b"SONG_002"),
    "bad-name": lambda i: entry(i, "SONG_003.MID", 4, b"?"),
    "folder-damaged": lambda i: entry(i, "SONG_003.MID", 11, b"\x10"),
    "image-cut-off": lambda i: i.data.__delitem__(slice(1_000_000, None)),
    "bad-free-sector": lambda i: i.fill(2500),
}


@pytest.mark.long("bad-name")
@pytest.mark.parametrize("code", SPOILERS)
def test_each_fault_is_named_and_mended_without_loss(cli, write, image, mtools, code):
    SPOILERS[code](image)
    write("disk.img", image.data)
    assert code in cli.codes()
    assert f"[{code}]" in cli("check", code=1).out
    cli("check", "--repair", "--dry-run", code=1)
    assert Path("disk.img").read_bytes() == image.data
    assert "Mended: " in cli("check", "--repair").out
    assert mtools.complaints("disk.img") == []
    assert set(SONGS.values()) <= set(mtools.files("disk.img").values())
    assert sorted(cli.titles()) == ["Song 1", "Song 2", "Song 3"]
    cli("undo")
    assert Path("disk.img").read_bytes() == image.data


@pytest.mark.parametrize(
    "code", ["chain-loop", "chain-short", "chain-crossed", "fats-differ", "directory-unreadable"]
)
def test_damage_that_an_edit_would_worsen_stops_edits(cli, write, image, code):
    SPOILERS[code](image)
    write("disk.img", image.data)
    cli.refuses("add", "in/SONG_001.MID", because="disk-damaged", naming=["disk.img"])
    cli("ls")


def test_two_names_for_the_same_clusters_both_keep_their_bytes(cli, write, image, mtools):
    at = image.entries()["SONG_002.MID"][0]
    entry(image, "SONG_003.MID", 26, image.data[at + 26 : at + 32])
    write("disk.img", image.data)
    cli("check", "--repair")
    found = mtools.files("disk.img")
    assert found["SONG_002.MID"] == found["SONG_003.MID"] == SONGS["SONG_002.MID"]
    assert (found["FOUND001.MID"], mtools.complaints("disk.img")) == (SONGS["SONG_003.MID"], [])


def test_an_unreadable_sector_names_its_song_and_stays(cli, write, image):
    image.fill(image.sectors("SONG_002.MID")[3])
    write("disk.img", image.data)
    (problem,) = cli("check", "--repair", "--json", code=1).json["problems"]
    assert (problem["code"], problem["songs"], problem["repairable"]) == ("bad-sector", [2], False)
    assert "Song 2" in problem["message"]
    assert Path("disk.img").read_bytes() == image.data
    assert "damaged" in cli("ls").out
    assert cli("get", 2, "-o", "out", code=1).says("damage.unreadable-sector")
    cli.refuses("add", "b.img", "disk.img:2", because="file-damaged damage.unreadable-sector")


def test_a_cut_song_does_not_look_whole_after_repair(cli, write, image):
    write("disk.img", image.data[: image.sectors("SONG_003.MID")[4] * 512 + 100])
    cli.refuses("rm", 1, because="disk-damaged image-cut-off.files")
    cli("check", "--repair", code=1)
    assert cli.codes() == ["bad-sector"]


def test_faults_inside_files_are_reported_and_never_mended(cli, mtools):
    settings = bytearray(songs.b00())
    settings[4000] ^= 1
    contents = {
        "MDR_00.B00": bytes(settings),
        "MDR_01.B00": songs.b00()[:5000],
        "MDR_02.B00": b"<html>",
        "MDR_03.EVT": songs.performance("Cut", 4000, 1)[:3000],
        "CUT.MID": SONGS["SONG_001.MID"][:900],
        "MDR_05.EVT": songs.evt([(0, songs.NEXT_SONG)]),
    }
    before = mtools.make("disk.img", contents).read_bytes()
    assert cli.codes() == [
        "b00-checksum",
        "b00-cut-off",
        "evt-cut-off",
        "midi-cut-off",
        "next-song",
        "not-a-song",
    ]
    assert "user voices" in cli("check", "--repair", code=1).out
    assert Path("disk.img").read_bytes() == before


def test_mac_litter_goes_and_nothing_else(cli, image, mtools):
    mtools.put("disk.img", {"._SONG_001.MID": b"\0\5\x16\7" + bytes(90), ".fseventsd/log": b"x"})
    assert (cli.codes(), len(cli.songs())) == (["mac-litter"], 3)
    cli("check", "--repair")
    assert mdrdisk.open("disk.img").other_files == [".fseventsd/log"]
    assert mtools.complaints("disk.img") == []


def test_a_folder_is_checked_past_an_unreadable_image(cli, write, image, mtools):
    write("stick/1.img", b"junk")
    mtools.make("stick/2.img", {"A long name.mid": songs.tune(), "sub/b.txt": b"b", "empty": b""})
    found = cli("check", "stick", "--json", code=1).lines
    assert [[p["code"] for p in line["problems"]] for line in found] == [["unreadable-image"], []]


def fragmented(image):
    """Song 2 with its second and third clusters swapped, and only the second FAT knowing."""
    a, b = (image.offset(second(image, n)) for n in (1, 2))
    image.data[a : b + 512] = image.data[b : b + 512] + image.data[a:b]
    for cluster, following in ((0, 2), (2, 1), (1, 3)):
        image.link(second(image, cluster), second(image, following), copies=[1])


def test_the_fat_that_makes_a_file_parse_is_believed(cli, write, mtools):
    cli(
        "add",
        write("a.mid", songs.tune()),
        write("b.mid", songs.smf(*[songs.note(0, 9, 60) * 20] * 12)),
    )
    image = Image(Path("disk.img").read_bytes())
    fragmented(image)
    write("disk.img", image.data)
    cli("recover", "disk.img", "-o", "out")
    cli("check", "--repair")
    assert (
        Path("out/b.MID").read_bytes()
        == mtools.files("disk.img")["SONG_002.MID"]
        == Path("b.mid").read_bytes()
    )


def test_a_removed_song_can_be_recovered_after_later_additions(cli, write, image):
    cli("rename", 3, "../My title")
    cli("rm", 2)
    cli("add", write("new.mid", songs.band("New", 3000, 9)))
    finds = {
        f["file"]: f["origin"] for f in cli("recover", "disk.img", "-o", "out", "--json").lines
    }
    assert (finds["Song 2.MID"], finds[".._My title.MID"]) == ("deleted", "live")
    assert Path("out/Song 2.MID").read_bytes() == SONGS["SONG_002.MID"]
    cli.refuses("recover", "disk.img", "-o", "out", because="already-exists")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda i: (i.zero(512, i.root), i.zero(i.root, i.root + 32)),
        lambda i: (i.zero(512, i.root), i.fill(i.root // 512)),
        lambda i: (i.link(second(i, 3), 0), entry(i, "SONG_002.MID", 0, b"\xe5")),
        lambda i: entry(i, "SONG_002.MID", 28, b"\x10\x02"),
        lambda i: entry(i, "SONG_002.MID", 30, b"\x70"),
        lambda i: i.data.__setitem__(slice(2048, 2560), random.Random(1).randbytes(512)),
    ],
    ids=[
        "FATs and a gap",
        "FATs and the names",
        "a broken orphan",
        "too small",
        "too large",
        "FAT junk",
    ],
)
def test_two_faults_together_still_lose_no_song(cli, write, image, mtools, spoil):
    spoil(image)
    write("disk.img", image.data)
    cli("recover", "disk.img", "-o", "out")
    assert set(SONGS.values()) <= {path.read_bytes() for path in Path("out").iterdir()}
    cli("check", "--repair")
    assert set(SONGS.values()) <= {
        d[: d.rfind(b"\xff\x2f") + 3] for d in mtools.files("disk.img").values()
    }
    assert mtools.complaints("disk.img") == []
