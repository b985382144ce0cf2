"""Every write, flush, rename and delete of every command fails in turn, and no song is lost.

The history's and the plan's are among them. Each fails alone, as the first of a volume that has
filled up, and as a kill.
"""

import itertools
import os
import shutil
import zlib
from contextlib import suppress
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.computer import state
from mdrdisk.operations.add import add
from mdrdisk.operations.editing import mv, rebuild, rename, rename_file, rm
from mdrdisk.operations.get import get
from mdrdisk.operations.manage_disks import new
from tests.support import cvp, faults, songs, sticks, tools
from tests.support.folders import tree

# A call to the file system takes Wine fifty times as long, so there each test tries a sample.
STRIDE = 11 if tools.UNDER_WINE else 1
MODES = ["once", "full", "kill"]
MINE = {"MDR_00.pdf": b"%PDF", "Tune 1/notes.txt": b"mine"}
IMAGES = ["psr8000", "electone", "disklavier", "midi"]
DISKS = [(kind, "here/a.img") for kind in IMAGES] + [
    (kind, "here/A") for kind in (*IMAGES, "stagea", "cvp", "later")
]
CATALOGUES = {
    "electone": "SONG.NAM",
    "stagea": "ELS_SONG.NAM",
    "later": "PSONG.MNG",
    "disklavier": "PIANODIR.FIL",
}
EDITS = {
    "add": lambda disk: add(disk, "new.mid", title="New"),
    "replace": lambda disk: add(disk, "new.mid", at=2, replace=True),
    "rm": lambda disk: rm(disk, 1),
    "mv": lambda disk: mv(disk, 1, 2),
    "rename": lambda disk: rename(disk, 2, "Renamed"),
    "new": lambda disk: new(disk, "psr8000", force=True),
    "undo": mdrdisk.undo,
    "redo": lambda disk: mdrdisk.undo(disk, redo=True),
    "repair": lambda disk: mdrdisk.check(disk, repair=True),
    "rebuild": lambda disk: rebuild(disk, compact=True),
    "set": lambda disk: mdrdisk.set_fields(f"{disk}:1", {"registration.1.tempo": "99"}),
    "rhythm": lambda disk: mdrdisk.rhythm(f"{disk}:1", disk, pattern="U1A"),
}
CASES = [
    pytest.param(kind, disk, edit, id=f"{kind}-{disk[5:]}-{edit}")
    for (kind, disk), edit in itertools.product(DISKS, EDITS)
    if kind == "electone" or edit not in ("set", "rhythm")
    if (kind, disk, edit) != ("midi", "here/A", "repair")  # a folder has no order to mend
]


def held(disk):
    opened = mdrdisk.open(disk)
    return [(song.title, *map(opened.read, song.files)) for song in opened.songs]


def stepped(place, **options):
    """It may refuse, as after a change that lost nothing and could not be recorded."""
    with suppress(mdrdisk.MdrError):
        return mdrdisk.undo(place, **options)


def outcome():
    """Equal for two faults that leave the same behind."""
    steps = (root.glob("history/*/0*") for root in state.folders())
    files = {name: data for name, data in tree("here").items() if not name.endswith("-tmp")}
    return frozenset(files.items()), frozenset(itertools.chain(*steps))


def make(kind, disk, write):
    """Two songs whose titles only a catalogue has, where there is one."""
    tunes = [write(f"{n}.mid", songs.tune(key=60 + n)) for n in (1, 2)]
    for name, data in MINE.items():
        write(f"here/A/{name}", data)
    if kind in ("cvp", "later"):
        cvps = cvp.catalogue({b"LONGON~1MID": b"Tune 1", b"LONGTW~1MID": b"Tune 2"})
        psong = songs.psong({b"LONGON~1MID": b"Tune 1", b"LONGTW~1MID": b"Tune 2"})
        files = (
            {"DISK.MNG": cvp.DISK, "SONG_N.MNG": cvps} if kind == "cvp" else {"PSONG.MNG": psong}
        )
        for name, data in files.items():
            write(f"{disk}/{name}", data)
        for tune, name in zip(tunes, ("Long one.mid", "Long two.mid"), strict=True):
            shutil.copy(tune, f"{disk}/{name}")
        return
    first = [tunes[0]]
    if kind == "electone":
        first.append(write("1.b00", songs.b00(patterns={0: (4, b"\1", b"\x80\x20", b"")})))
    add(disk, first, kind=kind, size="720k" if disk.endswith("img") else None, title="Tune 1")
    add(disk, tunes[1], title="Tune 2", at=3 if kind in ("electone", "stagea") else None)


def prepare(kind, disk, edit):
    """So that the command has something to do."""
    if kind in ("electone", "stagea") and edit != "rebuild":
        mv(disk, 3, 2)
    if edit in ("undo", "redo"):
        rename(disk, 1, "Only in the history")
        rm(disk, 1)
    if edit == "redo":
        mdrdisk.undo(disk)
    if kind == "midi" and edit in ("repair", "rebuild"):
        with mdrdisk.open(disk, write=True) as opened:
            opened.fs.move("01TUNE1.MID", "00TUNE1.MID")
    elif edit == "repair" or (edit == "rebuild" and kind not in ("electone", "stagea")):
        name = CATALOGUES.get(kind, "SONG_N.MNG")
        with mdrdisk.open(disk, write=True) as opened:
            opened.fs.writebytes(
                name, spoiled(name, b"\r\n" if kind == "electone" else opened.read(name))
            )


def spoiled(name, data):
    """A catalogue that an editor has saved, or that miscounts its songs."""
    if name.endswith(".NAM"):
        return data.decode().encode("utf-16")
    if name.endswith(".FIL"):
        return data[:0x1316] + b"\x09" + data[0x1317:]
    return data.replace(b"FILE002", b"FILE009")


def each_fault(command, mode):
    """Runs it from the same start with each operation failing. The last run has no fault."""
    places = {Path("here"): Path("saved/here"), state.folder(): Path("saved/state")}
    shutil.rmtree("saved", ignore_errors=True)
    for place, copy in places.items():
        shutil.copytree(place, copy)
    first = zlib.crc32((os.environ["PYTEST_CURRENT_TEST"] + mode).encode()) % STRIDE
    for turn in itertools.count(first, STRIDE):
        with faults.failing(turn, mode) as fault, suppress(mdrdisk.MdrError):
            command()
        yield fault
        shutil.rmtree(state.spare_folder(), ignore_errors=True)
        for place, copy in places.items():
            for path in sorted(place.rglob("*"), reverse=True):  # the disk's folder stays itself
                if path.is_file():
                    path.unlink()
                elif not (copy / path.relative_to(place)).is_dir():
                    path.rmdir()
            shutil.copytree(copy, place, dirs_exist_ok=True)
        if not fault.happened:
            return


@pytest.mark.long("psr8000-a.img-rm", "psr8000-A-replace")
@pytest.mark.parametrize(("kind", "disk", "edit"), CASES)
def test_a_change_to_a_disk(write, kind, disk, edit):
    write("new.mid", songs.tune(key=70))
    make(kind, disk, write)
    prepare(kind, disk, edit)
    before, unchanged = held(disk), tree("here")
    outcomes = {}
    for mode in MODES:
        for fault in each_fault(lambda: EDITS[edit](disk), mode):
            assert fault.happened or (fault.count > 6 and tree("here") != unchanged)
            if not fault.happened:
                after = held(disk)
            if (left := outcome()) not in outcomes:
                outcomes[left] = held(disk)
                assert within_reach(disk).issuperset(before), (mode, fault.turn)
                assert tree("here/A").items() >= MINE.items()
    assert all(found in (before, after) for found in outcomes.values())


def within_reach(disk):
    """The songs that are there now, after `undo`, and after `undo --redo`."""
    now = held(disk)
    found = set(now)
    if stepped(disk):
        found.update(held(disk))
        mdrdisk.undo(disk, redo=True)
        assert held(disk) == now
    stepped(disk, redo=True)  # for what an undo put aside
    return found.union(held(disk))


OUTPUTS = {
    "get": lambda: get("a.img", "here", force=True),
    "recover": lambda: mdrdisk.recover("a.img", "here", force=True),
    "convert": lambda: mdrdisk.convert("a.img", "here/*.mid", force=True),
    "image": lambda: mdrdisk.convert("a.img", "here/old.img", force=True),
    "sound": lambda: mdrdisk.convert("A.mid", "here/old.wav", force=True),
    "read": lambda: mdrdisk.read("a.img", "here/old.img", force=True),
    "rename": lambda: rename_file("here/old.evt", "New"),
    "pack": lambda: mdrdisk.pack("a.img", "here"),
    "to-disk": lambda: mdrdisk.recover_to_disk("a.img", "here/old.img", force=True),
    "cpdisk": lambda: mdrdisk.copy_disk("a.img", "here/old.img", force=True),
    "mvdisk": lambda: mdrdisk.rename_disk("here/old.img", "new"),
    "rmdisk": lambda: mdrdisk.remove_disk("here/old.img"),
    "put": lambda: mdrdisk.put("a.img", "here"),
}


@pytest.mark.long("kill-mvdisk", "kill-rmdisk", "full-get")
@pytest.mark.parametrize("command", OUTPUTS)
@pytest.mark.parametrize("mode", MODES)
def test_files_that_a_command_replaces(write, command, mode):
    tunes = [write(f"{n}.mid", songs.tune(n)) for n in "AB"]
    add("a.img", tunes, size="720k")
    Path("here").mkdir()
    add("here/old.img", write("old.mid", songs.tune("Old")), size="720k")
    for n, name in enumerate(
        ["SONG_001.MID", "SONG_002.MID", "A.MID", "B.MID", "01 A.mid", "02 B.mid"]
    ):
        write(f"here/{name}", songs.tune("The only copy", key=n))
    write("here/old.evt", songs.performance("Old", 300, 1))
    write("here/old.wav", b"The only recording")
    before = tree("here")
    places = dict.fromkeys(("image", "read", "to-disk", "cpdisk", "rmdisk"), "here/old.img")
    place = (places | {"rename": "here/old.evt", "sound": "here/old.wav"}).get(command, "here")
    for fault in each_fault(OUTPUTS[command], mode):
        now = tree("here")
        assert fault.happened or now != before
        if not now.items() >= before.items():
            mdrdisk.undo(place)
            assert tree("here").items() >= before.items(), fault.turn
            mdrdisk.undo(place, redo=True)
            assert tree("here").items() >= {n: now[n] for n in before if n in now}.items()
    assert fault.count >= 6


STICK_STEPS = {
    "update": lambda: mdrdisk.pack("Music", "here", update=True),
    "replace": lambda: mdrdisk.put("new.img", "here", replace="1"),
    "table": lambda: mdrdisk.rename("here", from_="t.csv"),
}


@pytest.mark.long("kill-update-flashfloppy")
@pytest.mark.parametrize("emulator", ["flashfloppy", "folders"])
@pytest.mark.parametrize("command", STICK_STEPS)
@pytest.mark.parametrize("mode", MODES)
def test_a_step_that_changes_a_sticks_disks(write, command, mode, emulator):
    """Whatever fails, the old disks can be had back; and a second try ends as the first would."""
    for n, folder in enumerate("AAB"):
        write(f"Music/{folder}/{n}.mid", songs.tune(f"Old {n}", key=50 + n))
    disks = mdrdisk.pack("Music", "here", emulator=emulator, size="720k").disks
    add("new.img", write("Music/B/2.mid", songs.tune("Changed")), size="720k")
    os.replace("Music/A/0.mid", write("gone.mid", b""))
    write("Music/C/3.mid", songs.tune("New", key=70))
    write("t.csv", "".join(["disk,song,title\n", *(f"{d.name},1,Mine\n" for d in disks)]).encode())
    before, ends = sticks.titles("here"), set()
    for _ in each_fault(STICK_STEPS[command], mode):
        now = sticks.titles("here")
        if now[:2] != before:
            mdrdisk.undo("here")
            assert sticks.titles("here")[:2] == before
            mdrdisk.undo("here", redo=True)
        STICK_STEPS[command]()
        mdrdisk.rebuild("here")
        assert sticks.indexed("here") == sticks.listed("here")
        assert not list(Path("here").glob("*yours*"))
        ends.add(repr(sticks.listed("here")))
    assert len(ends) == 1
