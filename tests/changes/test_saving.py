"""A save is read back and flushed, and can fail at any write, flush or rename."""

import itertools
import json
import os
import shutil
import subprocess
import sys
import zlib
from hashlib import sha256
from pathlib import Path
from unittest.mock import patch

import pytest

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.basics.messages import Message, english
from mdrdisk.changes import history
from mdrdisk.computer import saving, state
from mdrdisk.floppy import containers
from mdrdisk.operations.editing import rename
from tests.support import songs
from tests.support.folders import tree

# Runs a command whose Nth file operation fails, or is where the process dies.
SABOTEUR = """
import errno, io, os, sys
from mdrdisk.cli import main
from mdrdisk.computer import saving

mode, left = sys.argv[1], int(sys.argv[2])

def step(what):
    global left
    left -= 1
    if left == 0:
        print("sabotaged", what, flush=True)
        if mode == "kill":
            os._exit(9)
        raise OSError(errno.ENOSPC, "No space left on device")

class File(io.FileIO):
    def write(self, data):
        super().write(data[: len(data) // 2])
        step("write")
        super().write(data[len(data) // 2 :])

def guarded(real):
    def call(*arguments):
        step(real.__name__)
        return real(*arguments)
    return call

saving.open = lambda path, how: File(path, how) if how == "xb" else open(path, how)
os.fsync, os.replace = guarded(os.fsync), guarded(os.replace)
main(sys.argv[3:])
"""

NOT_UNDOABLE = english()["not-undoable"].partition("{")[0]


@pytest.fixture
def image(cli, write, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    Path("stick").mkdir()
    cli("add", "stick/disk.img", write("a.mid", songs.tune("A")))
    return Path("stick/disk.img")


@pytest.mark.long
@pytest.mark.parametrize("mode", ["full", "kill"])
def test_the_image_is_the_old_one_or_the_new_one(cli, image, mode):
    old = image.read_bytes()
    cli("add", image, "a.mid")
    new, seen = image.read_bytes(), []
    cli("undo", image)
    for n in itertools.count(1):
        command = [sys.executable, "-c", SABOTEUR, mode, str(n), "add", str(image), "a.mid"]
        result = subprocess.run(command, capture_output=True, text=True)
        if "sabotaged" not in result.stdout:
            break
        saved = image.read_bytes() == new
        seen.append((result.stdout.split()[1], saved))
        assert saved or image.read_bytes() == old
        if mode == "full":
            assert result.returncode == (0 if saved else 1)
            assert saved or (
                "disk.img: no space left" in result.stderr and "Traceback" not in result.stderr
            )
        left = os.listdir("stick")
        cli("ls", image)
        assert os.listdir("stick") == left
        cli("rebuild", image)
        assert os.listdir("stick") == ["disk.img"]
        if saved and NOT_UNDOABLE not in result.stderr:
            cli("undo", image)
            assert image.read_bytes() == old
        image.write_bytes(old)
    assert {("write", False), ("fsync", False), ("replace", False)} <= set(seen)
    cli("undo", image)
    cli("undo", image)
    assert cli.songs(image) == []  # no failed save left a step of its own


HARMS = {
    "altered": lambda data: data[:-1] + bytes([data[-1] ^ 1]),
    "cut": lambda data: data[:-1],
    "longer": lambda data: data + b"\0",
}


@pytest.fixture(params=["here/disk.img", "here/Disk/"])
def disk(request, write):
    Path("here").mkdir()
    mdrdisk.add(request.param, write("a.mid", songs.tune("Old")))
    return request.param


@pytest.mark.parametrize("harm", HARMS.values(), ids=HARMS)
def test_no_file_that_the_drive_stored_wrongly_is_used(disk, harm):
    """Each file of a change is spoiled in turn: the disk's own, the history's and the plan."""
    before, real_write = tree("here"), saving._write

    def write(temporary, path, content, last_look):
        written.append(path)
        if len(written) == turn:
            content = harm(b"".join(saving.pieces_of(content)))
        real_write(temporary, path, content, last_look)

    refusals = set()
    for turn in itertools.count(1):
        written = []
        try:
            with patch.object(saving, "_write", write):
                rename(disk, 1, "New")
            assert mdrdisk.open(disk).songs[0].title == "New"
            mdrdisk.undo(disk)
        except mdrdisk.MdrError as error:
            refusals.add(error.code)
        assert tree("here") == before
        if len(written) < turn:
            break
    assert refusals - {"history-needed"} == {"file-not-read-back"}


def test_an_image_whose_songs_do_not_read_back_is_not_saved(cli, write, monkeypatch):
    cli("add", write("a.mid", songs.tune("First")))
    real_mount = containers.mount

    def mount(data, *arguments, **options):
        if isinstance(data, bytes) and b"Second" in data:
            data = data.replace(b"First", b"Worst")
        return real_mount(data, *arguments, **options)

    monkeypatch.setattr(containers, "mount", mount)
    cli.refuses("add", write("b.mid", songs.tune("Second")), because="disk-not-read-back")


def test_each_file_is_flushed_before_it_is_renamed(disk, monkeypatch):
    flushed, renamed = {}, []
    real_flush, real_rename = os.fsync, os.replace

    def flush(descriptor):
        flushed[os.fstat(descriptor).st_ino] = os.fstat(descriptor).st_size
        real_flush(descriptor)

    def replace(source, path):
        if str(source).endswith(saving.TEMPORARY):
            renamed.append(path)
            assert flushed.pop(os.stat(source).st_ino) == os.stat(source).st_size
        real_rename(source, path)

    monkeypatch.setattr(os, "fsync", flush)
    monkeypatch.setattr(os, "replace", replace)
    rename(disk, 1, "New")
    assert len(renamed) > 1
    if os.name != "nt":  # where a folder cannot be flushed
        assert os.stat(Path(renamed[-1]).parent).st_ino in flushed


def test_many_adds_at_once_all_land_even_on_a_new_disk(cli, write):
    names = [write(f"{n}.mid", songs.tune(str(n))) for n in range(6)]
    running = [
        subprocess.Popen([*cli.process, "add", name], stdout=subprocess.DEVNULL) for name in names
    ]
    assert [process.wait() for process in running] == [0] * 6
    assert sorted(cli.titles()) == list("012345")


def test_a_change_by_another_program_is_not_overwritten(image):
    with (
        pytest.raises(mdrdisk.MdrError, match=Message("changed-meanwhile")),
        mdrdisk.open(image, write=True) as disk,
    ):
        disk.remove(1)
        image.write_bytes(b"theirs")
    assert image.read_bytes() == b"theirs"


def test_a_sweep_spares_a_save_in_progress(image):
    def pieces():
        yield b"first "
        saving.sweep(image.parent)
        assert len(os.listdir(image.parent)) == 2
        yield b"second"

    saving.write_file(image, pieces)
    assert image.read_bytes() == b"first second"


def test_a_read_only_image_is_refused_and_can_be_read(cli, image):
    image.chmod(0o444)
    cli.refuses("rm", image, 1, because="read-only", naming=["disk.img"])
    assert cli.titles(image) == ["A"]


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are POSIX matters")
def test_a_link_is_followed_and_the_mode_is_kept(cli, image):
    image.chmod(0o640)
    Path("link.img").symlink_to(image)
    cli("rename", "link.img", 1, "B")
    assert (Path("link.img").is_symlink(), image.stat().st_mode & 0o777) == (True, 0o640)
    cli("undo", image)
    assert cli.titles("link.img") == ["A"]


def test_undo_goes_back_step_by_step_to_its_depth(cli, image):
    versions = []
    for n in range(limits.UNDO_DEPTH + 2):
        versions.append(image.read_bytes())
        cli("rename", image, 1, f"Title {n}")
    for version in reversed(versions[2:]):
        assert "rename" in cli("undo", image).out
        assert image.read_bytes() == version
    cli.refuses("undo", image, because="nothing-to-take-back", naming=["undo"])


def test_history_keeps_to_its_total_size(cli, image, monkeypatch):
    monkeypatch.setattr(limits, "UNDO_BYTES", 20_000)
    for n in range(8):
        cli("rename", image, 1, f"Title {n}")
    assert 0 < sum(file.stat().st_size for file in state.folder().rglob("*.undo")) <= 20_000
    cli("undo", image)
    assert cli.titles(image) == ["Title 6"]


def test_undo_protects_what_the_instrument_recorded(cli, image):
    recorded = image.read_bytes()[:-4] + b"new!"
    image.write_bytes(recorded)
    cli.refuses("undo", image, because="changed-since")
    kept = cli("undo", image, "--force").messages[0].values["path"]
    assert (cli.songs(image), Path(kept).read_bytes()) == ([], recorded)


def test_new_with_force_can_be_undone(cli, image):
    cli.refuses("new", image, because="already-exists")
    cli("new", image, "--force")
    cli("undo", image)
    assert cli.titles(image) == ["A"]


def test_history_in_format_1_is_read(cli, image, write):
    shutil.rmtree(state.folder() / "history")
    header = {"format": 1, "action": "rm 1", "before": sha256(b"old").hexdigest(),
              "after": history.digest(image.read_bytes())}  # fmt: skip
    folder = sha256(os.fsencode(os.path.normcase(image.resolve()))).hexdigest()[:32]
    step = state.folder() / "history" / folder / "00000001.undo"
    write(step, json.dumps(header).encode() + b"\n" + zlib.compress(b"odd"))
    cli.refuses("undo", image, because="history-damaged")
    write(step, json.dumps(header).encode() + b"\n" + zlib.compress(b"old"))
    cli("undo", image)
    assert image.read_bytes() == b"old"


def test_redo_brings_back_what_an_undo_took(cli, image):
    cli("rename", image, 1, "B")
    cli("rename", image, 1, "C")
    for command, title in ((), "B"), ((), "A"), (("--redo",), "B"), (("--redo",), "C"), ((), "B"):
        cli("undo", image, *command)
        assert cli.titles(image) == [title]
    cli("rename", image, 1, "D")
    cli.refuses("undo", image, "--redo", because="changed-since-undone")
    cli("undo", image, "--redo", "--force")
    assert cli.titles(image) == ["C"]
    cli("undo", image)
    assert cli.titles(image) == ["D"]


def test_a_bare_undo_does_not_reach_past_a_change_to_another_file(cli, write):
    cli("add", write("a.mid", songs.tune("A")))
    cli("set", write("a.b00", songs.b00()), "registration.1.tempo=99")
    cli.refuses("undo", because="newest-change-elsewhere", naming=["a.b00", "disk.img"])
    cli("undo", "a.b00")
    cli("get", "-o", "copies")  # which replaces nothing
    cli("undo")
    assert (Path("a.b00").read_bytes(), cli.songs()) == (songs.b00(), [])


@pytest.mark.parametrize("named", ["out", "out/SONG_001.MID", "out/DISK.MNG"])
def test_several_files_are_one_step(cli, write, image, named):
    write("out/SONG_001.MID", b"mine")
    cli("get", image, "-o", "out", "--force")
    after = {path: path.read_bytes() for path in Path("out").iterdir()}
    cli("undo", named)
    assert {p.name: p.read_bytes() for p in Path("out").iterdir()} == {"SONG_001.MID": b"mine"}
    cli("undo", "out", "--redo")
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == after


def test_a_file_of_any_size_comes_back(cli, write, monkeypatch):
    monkeypatch.setattr(limits, "UNDO_BYTES", 100)
    large = bytes(range(256)) * 70_000
    cli("convert", write("a.mid", songs.tune()), write("old.txt", large), "--force")
    cli("undo", "old.txt")
    assert Path("old.txt").read_bytes() == large


def test_a_result_that_we_could_not_open_is_not_written(cli, write, monkeypatch):
    write("a.evt", songs.performance("Long", 2000, 1))
    monkeypatch.setattr(limits, "LISTING_BYTES", 1000)
    cli.refuses("convert", "a.evt", "a.txt", because="result-too-large", naming=["a.txt"])


def test_two_spellings_of_one_file_share_a_lock_and_a_history(cli, image):
    """A hard link stands in for a filesystem that ignores letter case."""
    other = image.with_name("DISK.IMG")
    if not other.exists():
        other.write_bytes(b"another file")
        assert state.key(image) != state.key(other) or sys.platform == "darwin"
        other.unlink()
        os.link(image, other)
    assert state.key(image) == state.key(other)
    as_released = sha256(os.fsencode(os.path.normcase(image.resolve()))).hexdigest()[:32]
    assert as_released in state.keys(other)
