"""`write`, to a file that stands in for the drive, with each of its steps failing in turn."""

import errno
import os
import threading
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.basics.errors import MdrError
from mdrdisk.changes.step_writer import Recorder
from mdrdisk.devices import raw
from mdrdisk.operations.write import look_at_floppy, write_over
from tests.support import floppy_drive, songs, tracks
from tests.support.fat import Image, without

OLD = {"ONLY.MID": songs.band("Only copy", 3000, 1), "NOTES.TXT": b"Second set"}
NEW = {"NEW.MID": songs.band("New song", 30_000, 2)}
DRIVE = Path("drive")
READS_BEFORE_CHECKING = 163  # the 160 tracks, one before them, and two after


@pytest.fixture(autouse=True)
def image(mtools, monkeypatch):
    floppy_drive.files_are_drives(monkeypatch.setattr)
    return mtools.make("new.img", NEW).read_bytes()


@pytest.fixture
def old(mtools):
    return mtools.make(DRIVE, OLD).read_bytes()


@pytest.fixture
def fail(monkeypatch):
    return lambda *arguments, **options: floppy_drive.fail(
        monkeypatch.setattr, *arguments, **options
    )


def kept():
    """Bring back the floppies that were kept, the newest first."""
    return [
        Path(mdrdisk.undo(name).image).read_bytes() for name in mdrdisk.deleted_disks(".").disks
    ]


@pytest.mark.parametrize("blank", ["formatted", "zeros", "litter"])
def test_an_empty_floppy_needs_no_force(cli, mtools, image, write, blank):
    litter = {"System Volume Information/WPSettings.dat": b"1234"} if blank == "litter" else {}
    write(DRIVE, bytes(len(image))) if blank == "zeros" else mtools.make(DRIVE, litter)
    written = cli("write", "new.img", DRIVE, "--json").json
    assert (DRIVE.read_bytes(), mtools.files(DRIVE), written["gone"]) == (image, NEW, [])
    assert bool(written["kept"]) == bool(litter)


def test_what_would_be_lost_is_named_and_then_kept(cli, old, image):
    assert cli("write", "new.img", DRIVE, code=1).says("floppy-not-empty", "Only copy", "NOTES.TXT")
    assert "Would replace" in cli("write", "new.img", DRIVE, "--force", "--dry-run").out
    assert (DRIVE.read_bytes(), kept()) == (old, [])
    told = cli("write", "new.img", DRIVE, "--force")
    assert ("Only copy" in told.out, DRIVE.read_bytes()) == (True, image)
    (name,) = (note.values["name"] for note in told.messages if note.code == "floppy-kept")
    assert told.out.endswith(f'mdrdisk undo "{name}"\n') and not Path(name).exists()
    assert cli("undo", name).out == f"Brought back {name}\n"
    cli("write", name, DRIVE, "--force")
    assert DRIVE.read_bytes() == old


def test_each_floppy_keeps_the_name_that_it_was_given(mtools, write):
    floppies = {}
    for number in range(4):
        DRIVE.unlink(missing_ok=True)
        before = mtools.make(DRIVE, {f"{number}.TXT": b"only copy"}).read_bytes()
        floppies[mdrdisk.write("new.img", DRIVE, force=True).kept] = before
        if number == 1:
            mdrdisk.undo(name := list(floppies)[-1])
            mdrdisk.rename_disk(name, "Mine")
            assert Path("Mine.img").read_bytes() == floppies.pop(name)
    assert len(floppies) == 3
    assert {name: Path(mdrdisk.undo(name).image).read_bytes() for name in floppies} == floppies


def test_erased_songs_are_kept_without_force(old, write):
    erased = Image(old)
    for name in OLD:
        erased.delete(name)
    notes = mdrdisk.write("new.img", write(DRIVE, erased.data)).coded_notes
    assert (notes[0].code, kept()) == ("floppy-has-erased-songs", [erased.data])


def test_files_that_only_the_directory_has_lost_need_force(cli, old, write):
    image = Image(old)
    image.zero(image.root, image.start)
    assert cli("write", "new.img", write(DRIVE, image.data), code=1).says("thing.unknown-data")


def test_a_floppy_that_has_the_image_is_left_alone(image, write, fail):
    writes = fail("write", errno.EIO)
    assert (mdrdisk.write("new.img", write(DRIVE, image)).was_there, writes) == (True, [])


def test_data_that_cannot_be_listed_or_read_needs_force(cli, mtools, write, image, monkeypatch):
    write(DRIVE, bytes(range(256)) * 2880)
    assert cli("write", "new.img", DRIVE, code=1).says("thing.unknown-data")
    DRIVE.unlink()
    mtools.make(DRIVE, {})
    real = raw.Drive.read
    monkeypatch.setattr(
        raw.Drive, "read", lambda s, at, n: b"" if at <= 9000 < at + n else real(s, at, n)
    )
    assert cli("write", "new.img", DRIVE, code=1).says("thing.unreadable-sectors")
    monkeypatch.setattr(raw.Drive, "read", lambda *_: b"")
    assert cli("write", "new.img", DRIVE, code=1).says("thing.unreadable-floppy")


def test_any_kind_of_image_is_written_as_its_sectors(cli, old, image, write):
    cli("convert", "new.img", "new.hfe")
    write("new.imd", tracks.imd(image))
    write("short.img", image[:100_000])
    write("long.img", image + b"\xe5" * 18_432)
    for name in ("new.hfe", "new.imd", "short.img", "long.img"):
        mdrdisk.write(name, write(DRIVE, old), force=True)
        assert DRIVE.read_bytes() == image
    write("long.img", image + bytes(range(256)) * 36)
    assert cli("write", "long.img", DRIVE).says("left-out-extra-tracks")
    write("weak.img", without(image, [20]))
    assert cli("write", "weak.img", DRIVE, "--force").says("bad-sector", "song 1")


def test_only_a_drive_of_the_images_size_is_taken(cli, old, write, fail):
    locks = fail("lock", errno.EIO)
    sizes = {1_474_560: "wrong-density", 737_792: "not-images-size", 1 << 23: "not-images-size"}
    for size, code in (sizes | {0: "drive-empty-or-unreadable"}).items():
        cli.refuses("write", "new.img", write("drive 2", bytes(size)), "--force", because=code)
    cli.refuses("write", "new.img", write("other.img", old), "--force", because="not-a-drive")
    cli.refuses("write", ".", DRIVE, "--force", because="folder-is-no-floppy")
    cli.refuses("write", write("a.mid", songs.tune()), DRIVE, "--force", because="not-an-image.but")
    assert not locks


def test_nothing_is_written_unless_the_old_floppy_is_kept(cli, old, monkeypatch):
    def refuse(*_):
        raise MdrError("system.no-space")

    monkeypatch.setattr(Recorder, "record", refuse)
    assert cli("write", "new.img", DRIVE, "--force", code=1).says("history-needed")
    assert DRIVE.read_bytes() == old


@pytest.mark.parametrize(
    ("method", "fault", "after", "code"),
    [
        ("lock", errno.EACCES, 0, "floppy-in-use"),
        ("read", errno.ENXIO, 0, "drive-empty"),
        ("read", errno.ENXIO, 80, "drive-empty"),
        ("write", errno.EROFS, 0, "floppy-protected"),
    ],
)
def test_an_early_failure_leaves_the_floppy_as_it_was(cli, old, fail, method, fault, after, code):
    fail(method, fault, after)
    assert cli("write", "new.img", DRIVE, "--force", code=1).says(code)
    assert (DRIVE.read_bytes(), kept()) == (old, [])


@pytest.mark.parametrize(
    ("method", "fault", "after", "code"),
    [
        *(("write", errno.EIO, after, "track-not-written") for after in (0, 1, 2, 90, 160, 161)),
        ("write", lambda *_: 512, 5, "track-not-written"),
        ("write", errno.ENXIO, 90, "floppy-taken-out"),
        ("write", lambda _, at, data: len(data), 6, "floppy-differs"),
        ("read", errno.ENXIO, READS_BEFORE_CHECKING + 50, "floppy-taken-out"),
        ("read", errno.EIO, READS_BEFORE_CHECKING + 159, "floppy-differs"),
        ("read", lambda _, at, size: bytes(size), READS_BEFORE_CHECKING, "floppy-differs"),
    ],
)
def test_a_later_failure_says_where_the_old_floppy_is(cli, old, fail, method, fault, after, code):
    fail(method, fault, after)
    told = cli("write", "new.img", DRIVE, "--force", code=1)
    assert told.says(code) and told.says("advice.floppy-unfinished.kept", "Floppy 20")
    assert kept() == [old]


def test_ctrl_c_says_so_too(old):
    def interrupt(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    stages = []
    with pytest.raises(KeyboardInterrupt):
        mdrdisk.write("new.img", DRIVE, force=True, progress=interrupt, stage=stages.append)
    assert stages[-1].code == "advice.floppy-unfinished.kept"
    assert Path(mdrdisk.undo(stages[-1].values["name"]).image).read_bytes() == old


def test_a_half_written_floppy_lists_no_song(cli, old, fail, mtools):
    fail("write", errno.ENXIO, 90)
    cli("write", "new.img", DRIVE, "--force", code=1)
    assert mtools.names(DRIVE) == []


@pytest.mark.parametrize(
    ("method", "after"), [("whole_size", 0), ("lock", 0), ("read", 9), ("write", 9), ("flush", 0)]
)
def test_a_drive_that_hangs(cli, old, fail, monkeypatch, method, after):
    monkeypatch.setattr(limits, "WRITE_SECONDS", 1.5)
    released = threading.Event()
    fail(method, lambda *_: released.wait(), after)
    assert cli("write", "new.img", DRIVE, "--force", code=1).says("drive-hangs")
    released.set()
    assert old in (DRIVE.read_bytes(), *kept())


def test_a_refused_flush_is_left_to_the_reading_back(old, image, fail):
    flushes = fail("flush", errno.EIO)
    mdrdisk.write("new.img", DRIVE, force=True)
    assert (DRIVE.read_bytes(), len(flushes)) == (image, 1)


def test_a_drive_that_reports_720k_and_can_do_nothing(cli, old, fail):
    fail("read", errno.EIO)
    fail("write", errno.EIO)
    assert cli("write", "new.img", DRIVE, "--force", code=1).says("floppy-not-formatted")


def test_a_floppy_that_is_put_in_during_the_reading_is_not_written(old, write):
    other = old.replace(b"ONLY    MID", b"OTHER   MID")

    def swap(done, total):
        if done > total / 6:
            with DRIVE.open("r+b") as drive:
                drive.write(other)

    with pytest.raises(MdrError) as refusal:
        mdrdisk.write("new.img", DRIVE, force=True, progress=swap)
    assert (refusal.value.code, DRIVE.read_bytes(), kept()) == ("floppy-swapped", other, [])


def test_a_face_writes_only_over_the_floppy_that_it_showed(old, image, write):
    seen = look_at_floppy("new.img", "drive", max)
    assert [song.title for song in seen.contents.songs] == ["Only copy"]
    other = write(DRIVE, old.replace(b"ONLY    MID", b"OTHER   MID"))
    with pytest.raises(MdrError) as refusal:
        write_over("new.img", other, seen, os.curdir, max)
    assert (refusal.value.code, kept()) == ("floppy-swapped", [])
    write_over("new.img", write(DRIVE, old), seen, os.curdir, max)
    assert (DRIVE.read_bytes(), kept()) == (image, [old])
