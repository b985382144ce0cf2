"""HFE against Greaseweazle's files, and against tracks written here one cell at a time."""

import gzip
import struct
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.floppy import mfm
from tests.support import songs
from tests.support.fat import FILLER, Image
from tests.support.tracks import written_track


def stored(bits):
    return int(bits[::-1], 2).to_bytes(len(bits) // 8, "little")


def side(file, cylinder, head):
    block, length = struct.unpack_from("<HH", file, 512 + 4 * cylinder)
    starts = range(block * 512 + head * 256, block * 512 + length + 511 & ~511, 512)
    return b"".join(file[at : at + 256] for at in starts)[: length // 2]


def with_cylinder(file, cylinder, sides):
    file, block = bytearray(file), struct.unpack_from("<H", file, 512 + 4 * cylinder)[0]
    struct.pack_into("<H", file, 514 + 4 * cylinder, 2 * len(sides[0]))
    for head, data in enumerate(sides):
        for n in range(0, len(data), 256):
            piece, at = data[n : n + 256], block * 512 + 2 * n + head * 256
            file[at : at + len(piece)] = piece
    return bytes(file)


@pytest.fixture
def real(shared, write):
    return lambda name: write(name, gzip.decompress((shared / f"hfe/{name}.gz").read_bytes()))


@pytest.mark.parametrize(
    ("hfe", "raw"), [("720k", "720k"), ("720k-v3", "720k"), ("1440k", "1440k")]
)
def test_real_files_decode_exactly_and_can_be_edited(cli, write, real, mtools, hfe, raw):
    cli("convert", real(f"{hfe}.hfe"), "out.img")
    assert Path("out.img").read_bytes() == Path(real(f"{raw}.img")).read_bytes()
    before = bytearray(Path(f"{hfe}.hfe").read_bytes())
    before[11], before[16] = 0, raw == "1440k"  # Greaseweazle leaves both as FF
    cli("add", f"{hfe}.hfe", write("a.mid", songs.tune("New")))
    after = Path(f"{hfe}.hfe").read_bytes()
    assert (len(after), after[:1024], after[-100_000:]) == (
        len(before),
        before[:1024],
        before[-100_000:],
    )
    cli("convert", f"{hfe}.hfe", "out.img", "--force")
    assert (mtools.complaints("out.img"), len(mtools.files("out.img"))) == ([], 5)


@pytest.mark.parametrize("size", ["720k", "1440k"])
def test_our_tracks_match_cell_for_cell(cli, real, size):
    cli("convert", real(f"{size}.img"), "ours.hfe")
    ours, theirs = Path("ours.hfe").read_bytes(), Path(real(f"{size}.hfe")).read_bytes()
    assert ours[:11] == theirs[:11]
    assert [
        (c, h) for c in range(80) for h in (0, 1) if side(ours, c, h) != side(theirs, c, h)
    ] == []


@given(
    st.lists(st.integers(0, 15), min_size=1, max_size=4), st.integers(0, 99_999), st.integers(1, 9)
)
def test_sectors_at_any_offset_are_read_and_rewritten_in_place(slips, turn, number):
    data = songs.b00()[:4608]
    track = int(written_track(3, 1, data, slips, turn)[::-1], 2)
    found = {sector.number: sector for sector in mfm.Revolution(track, 100_000).sectors(9)}
    assert b"".join(found[n].data for n in range(1, 10) if found[n].good) == data
    new = data[: (number - 1) * 512] + bytes(range(256)) * 2 + data[number * 512 :]
    rewritten = mfm.rewrite_sector(track, 100_000, found[number].position, bytes(range(256)) * 2)
    assert rewritten == int(written_track(3, 1, new, slips, turn)[::-1], 2)


@pytest.fixture
def disk(cli, write):
    cli("new", "disk.img", "--size", "720k")
    cli("add", *(write(f"{n}.mid", songs.band(f"Song {n}", 4000, n)) for n in (1, 2)))
    cli("convert", "disk.img", "disk.hfe")
    return Path("disk.img").read_bytes(), Path("disk.hfe").read_bytes()


def rewritten(raw, file, cylinder, bad=(), encode=stored, **how):
    sides = []
    for head in (0, 1):
        first = (2 * cylinder + head) * 9
        wrong = [n - first + 1 for n in bad]
        sides.append(
            encode(written_track(cylinder, head, raw[first * 512 :], (3, 0, 5), 4321, wrong, **how))
        )
    return with_cylinder(file, cylinder, sides)


def test_a_bad_crc_is_reported_and_survives_edits_and_conversion(cli, write, disk):
    raw, file = disk
    in_song, free = Image(raw).sectors("SONG_002.MID")[2], 60
    write("disk.hfe", rewritten(raw, rewritten(raw, file, 2, bad=[in_song]), 3, bad=[free]))
    assert "Song 2" in cli("ls", "disk.hfe").err
    cli("add", "disk.hfe", write("new.mid", songs.band("New", 20_000, 3)))
    cli("rename", "disk.hfe", 1, "First")
    assert mdrdisk.open("disk.hfe").read("SONG_003.MID") == Path("new.mid").read_bytes()
    assert cli.codes("disk.hfe") == ["bad-free-sector", "bad-sector"]
    with pytest.raises(mdrdisk.DamagedError):
        mdrdisk.open("disk.hfe").read("SONG_002.MID")
    assert "Song 2" in cli("convert", "disk.hfe", "copy.img").err
    assert Path("copy.img").read_bytes()[in_song * 512 :][:512] == FILLER
    cli("convert", "copy.img", "copy.hfe")
    cli("check", "copy.hfe", "--repair", code=1)
    assert cli.codes("copy.hfe") == ["bad-sector"]
    cli("recover", "disk.hfe", "-o", "out")
    assert Path("out/Song 2 (partial).MID").read_bytes() == Path("2.mid").read_bytes()


def test_a_boot_sector_that_lost_its_id_is_rewritten_by_repair(cli, write, disk):
    raw, file = disk
    track = stored(written_track(0, 0, raw, order=range(2, 10)))
    write("disk.hfe", with_cylinder(file, 0, [track, side(file, 0, 1)]))
    assert cli.codes("disk.hfe") == ["boot-sector"]
    cli("check", "disk.hfe", "--repair")
    cli("convert", "disk.hfe", "back.img")
    assert Path("back.img").read_bytes()[512:] == raw[512:]


def test_version_3_opcodes_inside_a_sector(cli, write, disk):
    def with_opcodes(bits):
        out, at = b"\x8f\x4f\x12", 0
        for skip, count in ((3, b"\xc0"), (5, b"\xa0")):  # the counts are bit-reversed
            out += stored(bits[at : at + 8000]) + b"\x0f\xcf" + count
            out += stored("0" * skip + bits[at + 8000 : at + 8008 - skip])
            at += 8008 - skip
        return out + stored(bits[at:])

    raw, file = disk
    for cylinder in (0, 1):
        file = rewritten(raw, file, cylinder, encode=with_opcodes)
    write("v3.hfe", b"HXCHFEV3" + file[8:])
    for name in ("v3.hfe", "disk.img"):
        cli("mv", name, 2, 1)
    assert side(Path("v3.hfe").read_bytes(), 1, 0).count(b"\x0f\xcf") == 2
    assert (cli.songs("v3.hfe"), cli.codes("v3.hfe")) == (cli.songs("disk.img"), [])


def test_cut_off_and_foreign_files(cli, write, disk):
    write("cut.hfe", disk[1][:40_000])
    assert "bad-sector" in cli.codes("cut.hfe")
    cli.refuses(
        "ls", write("short.hfe", disk[1][:600]), because="hfe-cut-off", naming=["short.hfe"]
    )
    cli.refuses(
        "ls", write("amiga.hfe", disk[1][:1024] + bytes(90_000)), because="hfe-has-no-sector"
    )


@pytest.mark.parametrize(
    ("size", "command", "code"),
    [
        (720, "add stick/DSKA0000.HFE a.mid", 0),
        (1440, "add stick/DSKA0000.HFE a.mid", 1),
        (720, "pack a.mid -o stick --for MX100B", 7),
    ],
)
def test_a_header_that_was_left_open_is_never_written(cli, write, mtools, size, command, code):
    cli("convert", mtools.make("blank.img", {}, size), "blank.hfe")
    before = bytearray(Path("blank.hfe").read_bytes())
    before[11] = before[16] = 0xFF
    write("stick/DSKA0000.HFE", before)
    write("a.mid", songs.tune("A"))
    assert cli(*command.split()).says("hfe-header-completed")
    before[11], before[16] = 0, code
    assert Path("stick/DSKA0000.HFE").read_bytes()[:1024] == before[:1024]
