import io
import os
import re
import subprocess
import sys
from functools import partial
from pathlib import Path

import mido
import pytest

import mdrdisk
from mdrdisk.basics.messages import Message
from tests.support import songs


@pytest.fixture
def image(write):
    with mdrdisk.create("disk.img") as disk:
        for title in "ABC":
            disk.add(write(f"{title}.mid", songs.tune(title)))
    return Path("disk.img")


def titles():
    return [song.title for song in mdrdisk.open("disk.img").songs]


def test_a_song_is_described_and_can_be_read(image):
    disk = mdrdisk.open(image)
    song = disk.song("b")
    assert (song.number, song.title, song.files, song.slot) == (2, "B", ("SONG_002.MID",), 2)
    assert disk.read(song.files[0]) == songs.tune("B")
    assert (disk.kind, disk.size, disk.other_files) == ("psr8000", "1440k", [])


def test_an_exception_saves_nothing(image):
    with pytest.raises(KeyError), mdrdisk.open(image, write=True) as disk:
        disk.remove(1)
        raise KeyError
    assert titles() == ["A", "B", "C"]


def test_a_failed_call_leaves_the_earlier_ones(image, write):
    with mdrdisk.open(image, write=True) as disk:
        disk.rename(1, "First")
        with pytest.raises(mdrdisk.NoRoomError) as error:
            disk.add(write("big.mid", songs.tune() + bytes(1_500_000)), at=2, replace=True)
        assert error.value.file == "disk.img"
    assert titles() == ["First", "B", "C"]
    assert mdrdisk.open(image).read("SONG_002.MID") == songs.tune("B")


def test_songs_listed_earlier_still_name_the_right_song(image):
    with mdrdisk.open(image, write=True) as disk:
        first, second, third = disk.songs
        disk.move(third, 1)
        disk.remove(first)
        disk.remove(second)
        with pytest.raises(mdrdisk.NotFoundError):
            disk.remove(first)
    assert titles() == ["C"]


def test_reading_does_not_allow_writing(image):
    with pytest.raises(mdrdisk.MdrError) as caught:
        mdrdisk.open(image).remove(1)
    assert caught.value.code == "not-open-for-writing"


def test_forgetting_to_close_is_reported(image):
    disk = mdrdisk.open(image, write=True)
    disk.remove(1)
    with pytest.warns(RuntimeWarning, match="never closed"):
        del disk
    assert titles() == ["A", "B", "C"]


def test_the_filesystem_view_writes_through_the_transaction(image, mtools):
    before = image.read_bytes()
    with mdrdisk.open(image, write=True) as disk:
        disk.fs.makedir("notes").writetext("a.txt", "hello")
        with disk.fs.open("NOTES/A.TXT", "a") as file:
            file.write(" again")
        for n in range(40):  # more than one cluster of entries
            disk.fs.writebytes(f"notes/{n}.bin", bytes([n]) * 600)
        disk.fs.move("notes/0.bin", "zero.bin")
        assert disk.fs.getsize("song_001.mid") == len(songs.tune("A"))
        assert image.read_bytes() == before
    found = mtools.files(image)
    assert (found["NOTES/A.TXT"], found["ZERO.BIN"]) == (b"hello again", bytes(600))
    assert len(found) == 5 + 41
    assert mtools.complaints(image) == []


def test_the_filesystem_view_speaks_its_own_errors(image):
    from mdrdisk.filesystem import errors

    with pytest.raises(errors.ResourceReadOnly):
        mdrdisk.open(image).fs.writebytes("a.txt", b"")
    with mdrdisk.open(image, write=True) as disk:
        with pytest.raises(errors.InsufficientStorage):
            disk.fs.writebytes("big", bytes(2_000_000))
        with pytest.raises(errors.InvalidPath, match=re.escape(Message("bad-short-name.remedy"))):
            disk.fs.writebytes("a {long} name.text", b"")
        with pytest.raises(errors.ResourceNotFound):
            disk.fs.readbytes("absent")


def test_the_url_opener_in_a_fresh_process(image):
    code = """
import fs
with fs.open_fs("mdr://disk.img") as disk:
    print(*sorted(disk.listdir("/"))[:2])
    disk.writetext("note.txt", "kept")
try:
    with fs.open_fs("mdr://disk.img") as disk:
        disk.remove("note.txt")
        raise KeyError
except KeyError:
    pass
"""
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, check=True, text=True
    )
    assert result.stdout.split() == ["DISK.MNG", "SONG_001.MID"]
    assert mdrdisk.open(image).read("NOTE.TXT") == b"kept"


def test_our_import_of_fs_is_quiet(image):
    code = "import mdrdisk; print(mdrdisk.open('disk.img').fs.exists('DISK.MNG'))"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.stdout.strip(), result.stderr) == ("True", "")


def add_to_open_disk(source):
    with mdrdisk.create("a.img") as disk:
        disk.add(source)


TAKING_PATHS = [
    add_to_open_disk,
    *(mdrdisk.open, mdrdisk.create, mdrdisk.check, mdrdisk.describe, mdrdisk.survey),
    *(mdrdisk.undo, mdrdisk.history, mdrdisk.deleted_disks, mdrdisk.remove_disk),
    *(lambda wrong: mdrdisk.find("a", wrong), lambda wrong: mdrdisk.add("a.img", ["a.mid", wrong])),
    *(lambda wrong: mdrdisk.rename_disk(wrong, "b"), lambda wrong: mdrdisk.play(wrong, "port")),
    lambda wrong: mdrdisk.set_fields(wrong, {"tempo": 1}),
    lambda wrong: mdrdisk.rename_disk("b.img", wrong),
    lambda wrong: mdrdisk.open("b.img").read(wrong),
]
TAKING_TWO = (
    "add",
    "convert",
    "pack",
    "put",
    "diff",
    "read",
    "recover",
    "recover_to_disk",
    "rhythm",
    "copy_disk",
)


@pytest.mark.parametrize(
    "wrong",
    [songs.tune(), b"a.mid", bytearray(b"a.mid"), io.BytesIO(b"MThd")],
    ids=["song", "name", "bytearray", "stream"],
)
def test_bytes_are_no_path(write, wrong):
    mdrdisk.add("b.img", write("a.mid", songs.tune()))
    calls = [partial(call, wrong) for call in TAKING_PATHS]
    for function in (getattr(mdrdisk, name) for name in TAKING_TWO):
        calls += (partial(function, wrong, "c.img"), partial(function, "b.img", wrong))
    for call in calls:
        with pytest.raises(mdrdisk.FormatError) as caught:
            call()
        assert (caught.value.code, caught.value.values) == (
            "expected-path",
            {"type": type(wrong).__name__},
        ), call
    assert sorted(os.listdir()) == ["a.mid", "b.img"]


def test_every_song_that_is_handed_out_has_its_length_and_its_damage(write):
    whole = songs.smf([(0, songs.meta(3, b"Whole")), *songs.note(0, 2880, 60)])
    cut = songs.smf(
        [(0, songs.meta(3, b"Cut")), *songs.note(0, 960, 60), *songs.note(960, 1920, 62)]
    )
    write("1.mid", whole), write("2.mid", cut[:-6])
    length = pytest.approx(mido.MidiFile("1.mid").length)
    added = mdrdisk.add("a.img", ["1.mid", "2.mid"]).songs
    saved = mdrdisk.recover_to_disk("a.img", "b.img").songs
    found = [match.song for match in mdrdisk.find("", "a.img") if match.song]
    with mdrdisk.open("a.img", write=True) as disk:
        listed = disk.songs
        singly = [disk.song(1), disk.rename(2, "Other")]
        again = [disk.add("1.mid"), disk.move(disk.add_all("2.mid")[0], 1)]
        assert [song.damaged for song in disk.songs] == [True, False, True, False]
    for first, second in (added, saved, found, listed, singly, again):
        assert (first.seconds, first.damaged, second.damaged) == (length, False, True)
    assert mdrdisk.add("c.img", "1.mid", measure=False).songs[0].seconds is None
