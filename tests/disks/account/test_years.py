"""What an owner does over the years, to several disks in one folder.

The model is the account: whatever changed on a disk was asked for or was said, no other disk
changed at all, and undo and redo go through each disk's own past, whatever it is called by then.
"""

import itertools
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import mdrdisk
from mdrdisk.operations.editing import mv, rename, rm
from tests.support import cvp, songs, tools
from tests.support.folders import tree

PICK = st.integers(0, 99)
NAMES = st.sampled_from(["Disk 1", "Disk 2", "Gig"])
THEIRS = {
    "16TONS.MID": songs.tune("Sixteen Tons", key=1),
    "50ways.mid": songs.tune("Ways", key=2),
    "24HOURS.MID": songs.tune(key=3),
    "Evening song.mid": songs.tune("Evening", key=4),
    "SONG_001.pdf": b"%PDF",
}
ONE = {b"ONE     MID": b"One"}
# What a disk has on it when the owner comes by it. The other kinds are made by `add`.
FOUND = {
    "plain": {"ONE.MID": songs.tune("One", key=5)},
    "psr2000": {"One.S713.MID": songs.tune(key=5), "More/Two.S713.MID": songs.tune(key=6)},
    "cvp": {"DISK.MNG": cvp.DISK, "SONG_N.MNG": cvp.catalogue(ONE), "ONE.MID": songs.tune(key=5)},
    "later": {"PSONG.MNG": songs.psong(ONE), "ONE.MID": songs.tune(key=5)},
    "clavinova": {
        "MUSIC.DIR": songs.music_dir([b"ONE     MDA"], [0]),
        "ONE.MDA": songs.mda(b"", b"ONE     MDA"),
    },
}
MADE = ["psr8000", "electone", "disklavier", "midi", "stagea"]
# The account's own refusal is not among them, since every request here is an ordinary one.
REFUSALS = {
    *("clavinova-read-only", "xg-song-has-no-slot", "number-out-of-range", "number-taken"),
    *("song-cannot-be-catalogued", "song-in-subfolder", "place-held-by-name"),
    "number-means-another",
}
NO_DISK = {"folder-is-no-disk", "folder-has-other-files", "no-songs"}
DEPTH = 15  # within the history's own
has_disks = precondition(lambda self: self.disks)


def stored(path):
    return tree(path) if path.is_dir() else path.read_bytes()


class View:
    """A disk as its owner sees it. No two songs have the same bytes, so those identify them."""

    def __init__(self, path):
        disk = mdrdisk.open(path)
        self.kind = disk.kind
        self.songs = {tuple(map(disk.read, song.files)): song for song in disk.songs}
        names = [*disk.other_files, *(name for song in disk.songs for name in song.files)]
        self.files = {name: disk.read(name) for name in names}


@dataclass
class Known:
    path: Path
    stored: object
    past: list = field(default_factory=list)  # each is a path, or what was stored
    future: list = field(default_factory=list)


class Years(RuleBasedStateMachine):
    def __init__(self, kind):
        super().__init__()
        self.kind, self.keys = kind, itertools.count(10)
        self.home = Path(tempfile.mkdtemp(dir=".")).resolve()
        self.disks, self.deleted = [], []

    def new_song(self):
        key = next(self.keys)
        Path("new.mid").write_bytes(songs.tune(f"Tune {key}", key=21 + key % 88))
        return "new.mid"

    def is_free(self, path):
        return all(disk.path != path for disk in self.disks)

    def pick(self, pick):
        return self.disks[pick % len(self.disks)]

    @initialize(is_folder=st.booleans(), theirs=st.sets(st.sampled_from(sorted(THEIRS))))
    def the_first_disk(self, is_folder, theirs):
        self.make("Disk 1", is_folder, theirs)

    @rule(
        name=NAMES,
        is_folder=st.booleans(),
        theirs=st.sets(st.sampled_from(sorted(THEIRS)), max_size=2),
    )
    def make(self, name, is_folder, theirs):
        is_folder |= self.kind == "stagea"
        path = self.home / (name if is_folder else f"{name}.img")
        if not self.is_free(path):
            return
        if self.kind in MADE:
            for _ in range(2):
                mdrdisk.add(f"{path}{os.sep * is_folder}", self.new_song(), kind=self.kind)
        elif not is_folder:
            tools.make(path, {})
        files = FOUND.get(self.kind, {}) | {name: THEIRS[name] for name in sorted(theirs)}
        for name, data in files.items() if is_folder else ():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_bytes(data)
        if not is_folder:
            tools.put(path, files)
        self.disks.append(Known(path, stored(path)))

    def edit(self, disk, work, named=None, *, makes_way=False):
        """`named` is the song that the command is about. Gives the result, unless it is refused."""
        before = View(disk.path)
        try:
            result = work()
        except mdrdisk.MdrError as error:
            assert error.code in REFUSALS
            return None
        self.require_account(before, View(disk.path), result, named, makes_way)
        if stored(disk.path) != disk.stored:
            if disk.future and not isinstance(disk.future[-1], Path):
                with pytest.raises(mdrdisk.MdrError) as refusal:
                    mdrdisk.undo(disk.path, redo=True)
                by = refusal.value.values.get("by", refusal.value)  # or it has just been done again
                assert by.code in ("thing.by-later-change", "nothing-to-take-back")
            disk.past, disk.future = [*disk.past[-DEPTH:], disk.stored], []
            disk.stored = stored(disk.path)
        return result

    def require_account(self, before, after, result, named, makes_way):
        codes, said = {note.code for note in result.coded_notes}, " ".join(result.notes)
        assert before.kind == after.kind or "changed.kind" in codes or not before.songs
        others = {key: song for key, song in before.songs.items() if song != named}
        for key, old in others.items():
            if (new := after.songs.get(key)) is None:
                assert codes & {"songs-no-longer-listed", "changed.unlisted"}
                assert all(after.files[name] == before.files[name] for name in old.files)
                continue
            assert new.title == old.title or f"'{new.title}'" in said
            assert (
                new.number == old.number
                or makes_way
                or codes & {"changed.number", "changed.numbers"}
            )
            assert new.files == old.files or not THEIRS.keys() & set(old.files)
        staying = [after.songs[key].number for key in others if key in after.songs]
        assert staying == sorted(staying) or "changed.number" in codes
        listed = {name for song in before.songs.values() for name in song.files}
        for name in before.files.keys() - listed:
            assert before.files[name] in after.files.values()
            assert name in after.files or name in said

    def song_of(self, disk, pick):
        listed = mdrdisk.open(disk.path).songs
        return listed[pick % len(listed)] if listed else None

    @has_disks
    @rule(pick=PICK, at=st.none() | PICK, replace=st.booleans())
    def add(self, pick, at, replace):
        disk, source = self.pick(pick), self.new_song()
        old = None if at is None else self.song_of(disk, at)
        how = {"at": old.number, "replace": replace} if old else {}
        how["kind"] = self.kind if self.kind in MADE else None
        named = old if replace else None
        added = self.edit(
            disk, lambda: mdrdisk.add(disk.path, source, **how), named, makes_way=bool(old)
        )
        if added:
            assert added.songs[0].title.startswith("Tune")
            assert len(added.gone) == bool(named)

    @has_disks
    @rule(pick=PICK, song=PICK)
    def remove(self, pick, song):
        if song := self.song_of(disk := self.pick(pick), song):
            self.edit(disk, lambda: rm(disk.path, song.number), song, makes_way=True)

    @has_disks
    @rule(pick=PICK, song=PICK, to=PICK)
    def move(self, pick, song, to):
        if song := self.song_of(disk := self.pick(pick), song):
            number = self.song_of(disk, to).number
            if moved := self.edit(
                disk, lambda: mv(disk.path, song.number, number), song, makes_way=True
            ):
                title = mdrdisk.open(disk.path).song(number).title
                assert title == song.title or f"'{title}'" in " ".join(moved.notes)

    @has_disks
    @rule(pick=PICK, song=PICK)
    def retitle(self, pick, song):
        if song := self.song_of(disk := self.pick(pick), song):
            title, kind = f"Title {next(self.keys)}", mdrdisk.open(disk.path).kind
            if renamed := self.edit(disk, lambda: rename(disk.path, song.number, title), song):
                now = mdrdisk.open(disk.path)
                assert (now.song(renamed.number).title, now.kind) == (title, kind)

    def succeeds(self, work, refusals):
        try:
            work()
        except mdrdisk.MdrError as error:
            assert error.code in refusals
            return False
        return True

    def refusals_of(self, disk):
        return NO_DISK if disk.path.is_dir() else set()

    @has_disks
    @rule(pick=PICK, name=NAMES)
    def rename_the_disk(self, pick, name):
        disk = self.pick(pick)
        path = disk.path.with_stem(name)
        refusals = self.refusals_of(disk) | (set() if self.is_free(path) else {"disk-name-taken"})
        if self.succeeds(lambda: mdrdisk.rename_disk(disk.path, name), refusals):
            disk.past, disk.future, disk.path = [*disk.past[-DEPTH:], disk.path], [], path

    @has_disks
    @rule(pick=PICK)
    def delete_the_disk(self, pick):
        disk = self.pick(pick)
        if self.succeeds(lambda: mdrdisk.remove_disk(disk.path), self.refusals_of(disk)):
            self.disks.remove(disk)
            self.deleted.insert(0, disk)

    @precondition(lambda self: self.deleted)
    @rule(pick=PICK)
    def bring_one_back(self, pick):
        index = pick % len(self.deleted)
        disk, path = self.deleted.pop(index), Path(mdrdisk.deleted_disks(self.home).disks[index])
        mdrdisk.undo(path)
        if path != disk.path:  # the names that it had before no longer lead to this one
            disk.past = [each for each in disk.past if not isinstance(each, Path)]
        disk.path, disk.future = path, []
        self.disks.append(disk)

    @has_disks
    @rule(pick=PICK, redo=st.booleans(), force=st.booleans(), times=st.integers(1, 3))
    def go_back_or_forward(self, pick, redo, force, times):
        disk = self.pick(pick)
        source, opposite = (disk.future, disk.past) if redo else (disk.past, disk.future)
        for _ in range(min(times, len(source))):
            is_name = isinstance(source[-1], Path)
            refusals = {"disk-name-taken"} if is_name and not self.is_free(source[-1]) else set()
            if not self.succeeds(lambda: mdrdisk.undo(disk.path, redo=redo, force=force), refusals):
                return
            opposite.append(disk.path if is_name else disk.stored)
            setattr(disk, "path" if is_name else "stored", source.pop())

    @invariant()
    def each_disk_is_as_the_model_has_it_and_none_is_forgotten(self):
        found = {path: stored(path) for path in self.home.iterdir()}
        assert found == {disk.path: disk.stored for disk in self.disks}
        assert len(found) == len(self.disks)
        assert len(mdrdisk.deleted_disks(self.home).disks) == len(self.deleted)

    def teardown(self):
        assert not any(map(tools.complaints, self.home.glob("*.img")))


def run(kind, examples):
    phases = [Phase.generate]  # shrinking such a history takes minutes
    limits = settings(max_examples=examples, stateful_step_count=30, phases=phases)
    run_state_machine_as_test(lambda: Years(kind), settings=limits)


@pytest.mark.long
@pytest.mark.parametrize("kind", [*MADE, *FOUND])
def test_what_changed_was_asked_for_or_said(mtools, kind):
    run(kind, 2 if tools.UNDER_WINE else 12)


def test_a_few_of_those_years(mtools):
    run("midi", 3)
