"""`read`, on files and on a stand-in for a drive."""

import errno
import os
import threading
from collections import Counter
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.devices import raw
from tests.support import songs
from tests.support.fat import Image, without


@pytest.fixture
def floppy(cli, write):
    tunes = [write(f"{n}.mid", songs.band(f"Tune {n}", 9000, n)) for n in (1, 2, 3)]
    cli("add", "-i", "floppy.bin", *tunes, "--size", "720k")
    return Path("floppy.bin").read_bytes()


@pytest.fixture
def failing(monkeypatch):
    def failing(times, code=errno.EIO):
        """Each sector fails that many times. Returns how often each was asked for alone."""
        real, left, alone = raw.Drive.read, dict(times), Counter()

        def read(self, offset, length):
            alone[offset // 512] += length == 512
            for sector in range(offset // 512, (offset + length) // 512):
                if left.get(sector):
                    left[sector] -= 1
                    raise OSError(code, os.strerror(code))
            return real(self, offset, length)

        monkeypatch.setattr(raw.Drive, "read", read)
        return alone

    return failing


@pytest.mark.parametrize("says_its_size", [True, False])
@pytest.mark.parametrize("size", [720, 1440])
def test_a_copy_has_every_byte(cli, mtools, monkeypatch, size, says_its_size):
    mtools.make("drive", {"A.MID": songs.tune()}, size)
    if not says_its_size:
        monkeypatch.setattr(raw.Drive, "size", lambda _: 0)
    assert "reading:" in cli("read", "drive", "copy.img").err
    assert Path("copy.img").read_bytes() == Path("drive").read_bytes()


@pytest.mark.parametrize("out", ["copy.img", "copy.hfe"])
def test_bad_sectors_are_retried_marked_and_named(cli, floppy, failing, out):
    lost, weak = (list(Image(floppy).sectors(f"SONG_00{n}.MID"))[3] for n in (2, 3))
    alone = failing({lost: 99, weak: 3})
    told = cli("read", "floppy.bin", out, "--retries", 4, code=1)
    assert told.says("bad-sector", "Tune 2")
    assert told.messages[-2].values == {"sectors": 1, "numbers": [2]}
    assert (alone[lost], cli.codes(out)) == (5, ["bad-sector"])
    whole = {f["title"]: f["whole"] for f in cli("recover", out, "-o", "r", "--json").lines}
    assert (whole["Tune 1"], whole["Tune 2"], whole["Tune 3"]) == (True, False, True)


def test_a_disk_without_a_first_sector(cli, floppy, failing):
    failing({0: 99})
    copied = mdrdisk.read("floppy.bin", "copy.img")
    assert (copied.size, copied.bad_sectors, copied.songs) == ("720k", (0,), ())
    assert cli.titles("copy.img") == ["Tune 1", "Tune 2", "Tune 3"]


def test_refusals_name_their_cause(cli, write, floppy, failing, monkeypatch):
    cli.refuses(
        "read", write("stick", bytes(3 << 20)), "a.img", because="larger-than-a-floppy.size"
    )
    cli.refuses("read", write("empty", b""), "a.img", because="drive-empty-or-unreadable")
    cli.refuses("read", ".", "a.img", because="not-a-drive")
    cli.refuses("read", "floppy.bin", "a.img", "--size", "1.44M", because="disk-is-720k")
    cli.refuses("read", "floppy.bin", "floppy.bin", "--force", because="output-is-source")
    cli.refuses("read", "floppy.bin", ".", "--force", because="output-not-a-file")
    alone = failing(dict.fromkeys(range(1440), 99))
    cli.refuses("read", "floppy.bin", "empty", because="already-exists")
    cli.refuses("read", "floppy.bin", "nowhere/a.img", because="folder-absent")
    assert not alone
    cli.refuses("read", "floppy.bin", "a.img", because="disk-unreadable")
    failing({0: 1}, errno.ENXIO)
    cli.refuses("read", "floppy.bin", "a.img", because="drive-empty")

    def denied(_):
        raise PermissionError(errno.EACCES, "denied")

    monkeypatch.setattr(raw, "_open", denied)
    cli.refuses("read", "floppy.bin", "a.img", because="drive-forbidden", naming=["floppy.bin"])


def test_a_drive_letter():
    assert {raw.device_path(name, "win32") for name in ("a:", "A:\\")} == {"\\\\.\\A:"}
    assert raw.device_path("A:", "linux") == "A:"


def test_a_drive_that_hangs_is_given_up(cli, floppy, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(limits, "READ_SECONDS", 1)
    monkeypatch.setattr(raw.Drive, "read", lambda *_: released.wait())
    cli.refuses("read", "floppy.bin", "a.img", because="drive-hangs")
    released.set()


@pytest.mark.parametrize("out", ["copy.img", "copy.hfe"])
def test_reading_again_tries_only_what_is_lacking(cli, floppy, failing, monkeypatch, write, out):
    first, second = (Image(floppy).sectors(f"SONG_00{n}.MID")[3] for n in (2, 3))
    cli("convert", write("weak.img", without(floppy, [0, first, second, 1000, 1001])), out)
    before, asked, real = Path(out).read_bytes(), [], raw.Drive.read

    def read(self, offset, length):
        asked.extend(range(offset // 512, (offset + length) // 512))
        return real(self, offset, length)

    monkeypatch.setattr(raw.Drive, "read", read)
    failing({second: 4})
    again = cli("read", "floppy.bin", out, "--merge", "--json", code=1).json
    assert (again["mended"], again["bad_sectors"]) == ([0, first, 1000, 1001], [second])
    assert ([song["title"] for song in again["songs"]], len(asked) < 16) == (["Tune 3"], True)
    assert mdrdisk.read("floppy.bin", out, merge=True).mended == (second,)
    cli("convert", out, "whole.img")
    assert Path("whole.img").read_bytes() == floppy
    asked.clear()
    assert cli("read", "floppy.bin", out, "--merge").says("image-lacks-nothing") and not asked
    cli("undo", out)
    cli("undo", out)
    assert Path(out).read_bytes() == before


def test_reading_again_completes_an_image_that_lacks_both_ends(floppy, write):
    mdrdisk.read("floppy.bin", write("short.img", floppy[512:40_000]), merge=True)
    assert Path("short.img").read_bytes() == floppy


def test_reading_again_refuses_another_floppy(cli, floppy, failing, write):
    weak = write("weak.img", without(floppy, [40]))
    renamed = floppy.replace(b"SONG_003MID", b"SONG_004MID")
    recorded_over = floppy[: 30 * 512] + floppy[30 * 512 : 60 * 512][::-1] + floppy[60 * 512 :]
    for other in (renamed, recorded_over):
        with pytest.raises(mdrdisk.FormatError) as refusal:
            mdrdisk.read(write("other.bin", other), weak, merge=True)
        assert refusal.value.code == "another-floppy"
    failing(dict.fromkeys(set(range(1, 1440)) - {40}, 99))
    assert cli("read", "floppy.bin", weak, "--merge", code=1).says("floppy-not-recognised")
    cli.refuses("read", "floppy.bin", "absent.img", "--merge", because="no-such-file")
    cli.refuses("read", "floppy.bin", weak, "--merge", "--size=2HD", because="image-has-other-size")
    cli("read", "floppy.bin", weak, "--merge", "--force", code=2)
    assert Path(weak).read_bytes() == without(floppy, [40])


@pytest.mark.parametrize("edit", ["rm 1", "mv 3 1", "rename 1 Other", "check --repair"])
def test_an_image_that_was_edited_keeps_its_edits_and_gains_its_sectors(cli, floppy, write, edit):
    lost = Image(floppy).sectors("SONG_002.MID")[3]
    verb, *rest = edit.split()
    cli(verb, write("weak.img", without(floppy, [lost, 1000])), *rest, code=None)
    edited = Path("weak.img").read_bytes()
    again = mdrdisk.read("floppy.bin", "weak.img", merge=True)
    assert (again.mended, again.notes, cli.codes("weak.img")) == ((lost, 1000), (), [])
    assert without(Path("weak.img").read_bytes(), [lost, 1000]) == edited


def test_an_image_that_replaced_another_is_not_taken_for_that_one(cli, floppy, write, mtools):
    other = mtools.make("other.bin", {"A.MID": songs.band("Other", 27_000, 9)}).read_bytes()
    write("weak.img", without(floppy, [40]))
    cli("cpdisk", write("second.img", without(other, [40])), "weak.img", "--force")
    assert cli("read", "floppy.bin", "weak.img", "--merge", code=1).says("another-floppy")
    cli("read", "other.bin", "weak.img", "--merge")
    assert Path("weak.img").read_bytes() == other


def test_a_near_twin_is_told_by_a_files_date_or_by_the_fat(cli, floppy, write):
    dated = Image(floppy)
    dated.data[dated.entries()["SONG_001.MID"][0] + 22] ^= 1
    cli("add", "-i", write("twin.bin", floppy), write("b.mid", songs.tune()), "--at=3", "--replace")
    for twin, bad in ((write("dated.bin", dated.data), [40]), ("twin.bin", [7, *range(14, 41)])):
        weak = write("weak.img", without(floppy, bad))
        assert cli("read", twin, weak, "--merge", code=1).says("another-floppy")
        cli.refuses("merge", weak, twin, "-o", "a.img", because="reads-of-two-floppies")


def test_what_windows_has_added_meanwhile_makes_no_other_floppy(cli, floppy, write, mtools):
    mtools.put("floppy.bin", {"System Volume Information/WPSettings.dat": b"1234"})
    assert cli("read", "floppy.bin", write("a.img", without(floppy, [40])), "--merge").says(
        "reads-disagree"
    )
    assert Path("a.img").read_bytes() == floppy


@pytest.mark.parametrize("bad", [[7], [7, 60]])
def test_a_list_of_files_that_a_repair_has_replaced(cli, floppy, write, bad):
    cli("check", write("weak.img", without(floppy, bad)), "--repair", code=None)
    again = mdrdisk.read("floppy.bin", "weak.img", merge=True)
    assert (again.mended, again.coded_notes[0].code) == (tuple(bad[1:]), "listing-written-over")
    for _ in bad:
        cli("undo", "weak.img")
    cli("read", "floppy.bin", "weak.img", "--merge")
    assert Path("weak.img").read_bytes() == floppy


def test_a_copy_without_its_list_of_files_does_not_pass_for_empty(cli, floppy, write):
    assert cli("ls", write("weak.img", without(floppy, [7]))).says("listing-unreadable")
