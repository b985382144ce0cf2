"""A disk's shape is read, never guessed."""

import gzip
import struct
from pathlib import Path

import pytest

from mdrdisk.floppy import mfm
from tests.support import songs

CONTENTS = {f"{name}.MID": songs.band(f"Song {name}", 12_000, n) for n, name in enumerate("ABC")}
WRITERS = (("add", "a.mid"), ("check", "--repair"), ("rm", 1), ("rebuild",))


def as_hfe(sectors, per_track, extra=(), revision=0):
    """An HFE with this many sectors to a track. Cylinders in `extra` get one more on side 0."""
    size = 27_648 if per_track > 10 else 14_848
    blocks, track = size // 256, per_track * 512
    cylinders = len(sectors) // (2 * track)
    header = struct.pack("<8sBBBBHHBBH", b"HXCPICFE", revision, cylinders, 2, 0, 250, 300, 0, 1, 1)
    table = b"".join(struct.pack("<HH", 2 + n * blocks, 2 * size) for n in range(cylinders))
    file = header.ljust(512, b"\xff") + table.ljust(512, b"\xff")
    for cylinder in range(cylinders):
        sides = []
        for head in (0, 1):
            data = sectors[(2 * cylinder + head) * track :][:track]
            data += b"x" * 512 * (cylinder in extra and head == 0)
            sides.append(mfm.write_track(cylinder, head, data, (), size))
        file += b"".join(side[at : at + 256] for at in range(0, size, 256) for side in sides)
    return file


@pytest.fixture(autouse=True)
def _any_track(monkeypatch, write):
    monkeypatch.setattr(mfm, "_GAPS", {8: 84, 9: 84, 10: 30, 15: 84, 18: 108, 21: 12})
    write("a.mid", songs.tune("New"))


def formatted(mtools, tracks, per_track):
    mtools.run("mformat", "-C", "-t", tracks, "-h", 2, "-s", per_track, "-i", "made", "::")
    mtools.put("made", CONTENTS)
    return Path("made").read_bytes()


@pytest.mark.long("img")
@pytest.mark.parametrize("blank_boot", [False, True])
@pytest.mark.parametrize("container", ["img", "hfe"])
@pytest.mark.parametrize(
    ("tracks", "per_track", "name"),
    [(40, 9, "360K"), (80, 8, "640K"), (80, 10, "800K"), (80, 15, "1.2M"), (80, 21, "1.68M")],
)
def test_other_sizes_are_refused_by_name(
    cli, write, mtools, tracks, per_track, name, container, blank_boot
):
    data = formatted(mtools, tracks, per_track)
    data = bytes(512) + data[512:] if blank_boot else data
    image = write(f"disk.{container}", as_hfe(data, per_track) if container == "hfe" else data)
    for command, *rest in (("ls",), ("get",), ("recover", "-o", "out"), *WRITERS):
        cli.refuses(command, image, *rest, because="unsupported-size", naming=[image, name])


def test_greaseweazles_800k_disk(cli, write, shared):
    image = write("disk.hfe", gzip.decompress((shared / "arrivals/800k.hfe.gz").read_bytes()))
    for command, *rest in (("ls",), ("get",), *WRITERS):
        cli.refuses(command, image, *rest, because="unsupported-size", naming=["800K"])


@pytest.mark.parametrize("cylinder", [0, 41])
def test_an_hfe_with_one_sector_too_many_is_read_and_never_written(cli, write, mtools, cylinder):
    image = write("disk.hfe", as_hfe(formatted(mtools, 80, 9), 9, extra=[cylinder]))
    cli.refuses(
        "add", image, "a.mid", because="stray-sectors", naming=[f"sector 10 of track {cylinder}"]
    )
    assert cli("convert", image, "copy.img").says("left-out-stray-sector", "10")
    assert mtools.files("copy.img") == CONTENTS


def test_hfe_revision_1_is_read(cli, write, mtools):
    write("disk.hfe", as_hfe(formatted(mtools, 80, 9), 9, revision=1))
    assert cli.titles("disk.hfe") == ["Song A", "Song B", "Song C"]


@pytest.mark.parametrize(
    ("head", "container", "source"),
    [
        (b"td\0\x51\x15\0\3\x80\0\2", "teledisk", ".td0"),
        (b"\x0d\4\x60\0name=KryoFlux DiskSystem", "kryoflux", "00.0.raw"),
        (b"CQ\x14", "copyqm", ""),
    ],
)
@pytest.mark.parametrize("name", ["disk.img", "dump.old"])
def test_other_containers_are_named_by_content(cli, write, head, container, source, name):
    because = f"container.{container} advice.{'greaseweazle' if source else 'save-as-raw'}"
    write(name, head + bytes(range(256)) * 900)
    for command, *rest in (("ls",), ("get",), ("add", "a.mid"), ("recover", "-o", "out")):
        cli.refuses(command, name, *rest, because=because, naming=[name, source])


@pytest.mark.parametrize("size", [720, 1440])
@pytest.mark.parametrize("end", [None, 100_000])
def test_an_image_without_its_first_sector(cli, write, mtools, size, end):
    write("disk.img", mtools.make("made", CONTENTS, size).read_bytes()[512:end])
    assert cli.titles() == ["Song A", "Song B", "Song C"]
    for command in ("get", "recover"):
        cli(command, "disk.img", "-o", command)
        assert sorted(p.read_bytes() for p in Path(command).iterdir()) == sorted(CONTENTS.values())
    assert "lacks its first sector" in cli("check", code=1).out
    cli("check", "--repair")
    assert (mtools.files("disk.img"), mtools.complaints("disk.img")) == (CONTENTS, [])
    assert Path("disk.img").stat().st_size == size * 1024


@pytest.mark.parametrize("sector", [0, 1, 7])
@pytest.mark.parametrize(
    "command",
    ["ls a.img", "add a.img a.mid", "recover a.img -o out", "recover a.img -o b.img --disk"],
)
def test_a_pianodisc_disk_is_named_and_left_alone(cli, write, command, sector):
    looks_like_a_song = songs.tune("Junk").ljust(1024, b"\0")
    head = (bytes(512 * sector) + b"3 PianoDisc").ljust(20 * 512, b"\0")
    write("a.img", (head + looks_like_a_song).ljust(737_280, b"\0"))
    write("a.mid", songs.tune("A"))
    cli.refuses(*command.split(), because="pianodisc-disk")


def test_a_file_that_starts_with_pianodiscs_mark_is_only_a_file(cli, mtools):
    mtools.make("disk.img", {"NOTES.TXT": b"1 PianoDisc to sell", "A.MID": songs.tune("A")})
    assert cli.titles() == ["A"]
