"""Random work on two floppies in one drive, with the owner's files on them and little room."""

import itertools
import os
import tempfile
from contextlib import nullcontext, suppress
from pathlib import Path

import pytest
from hypothesis import settings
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
from mdrdisk.computer import state
from mdrdisk.operations.add import add
from mdrdisk.operations.editing import mv, rename, rm
from tests.support import faults, songs, tools
from tests.support.folders import swap, tree

PICK = st.integers(0, 99)
THEIRS = ["MDR_00.pdf", "MDR_01.jpg", "SONG_001.txt", "{title}", "{title}/take.txt", "{song}.pdf"]
has_songs = precondition(lambda self: self.songs())


class Floppy:
    def __init__(self, name):
        self.name = name  # which starts each of its titles
        self.mine = {}


class Drive(RuleBasedStateMachine):
    def __init__(self, kind):
        super().__init__()
        self.kind, self.numbers = kind, itertools.count(1)
        home = Path(tempfile.mkdtemp(dir="."))
        self.drive, self.shelf, self.source = home / "A", home / "B", home / "new.mid"
        self.floppy, self.other = Floppy("X"), Floppy("Y")
        self.full = ()
        for floppy, folder in (self.floppy, self.drive), (self.other, self.shelf):
            folder.mkdir()
            floppy.mine[f"{floppy.name}.txt"] = b"label"
            (folder / f"{floppy.name}.txt").write_bytes(b"label")

    def songs(self):
        return mdrdisk.open(self.drive).songs

    def held(self):
        disk = mdrdisk.open(self.drive)
        return {(song.title, *map(disk.read, song.files)) for song in disk.songs}

    def title(self):
        return f"{self.floppy.name}{next(self.numbers)}"

    def attempt(self, work, opposite):
        """What it takes away must come back by the opposite step. A refusal changes nothing."""
        before, files = self.held(), tree(self.drive)
        try:
            with faults.nearly_full(200, *self.full) if self.full else nullcontext():
                work()
        except mdrdisk.MdrError:
            assert tree(self.drive) == files
            return False
        if before - (after := self.held()):
            mdrdisk.undo(self.drive, redo=opposite == "redo")
            assert self.held() == before
            mdrdisk.undo(self.drive, redo=opposite != "redo")
            assert self.held() == after
        return True

    def edit(self, command, *arguments, **options):
        is_done = self.attempt(lambda: command(self.drive, *arguments, **options), "undo")
        assert is_done or len(self.full) == 2

    def pick(self, pick):
        return self.songs()[pick % len(self.songs())]

    @rule(replaced=st.none() | PICK)
    def add(self, replaced):
        self.source.write_bytes(songs.tune(key=next(self.numbers)))
        at = self.pick(replaced).number if replaced and self.songs() else None
        how = {"replace": True} if at else {"partial": next(self.numbers) % 2}
        self.edit(add, self.source, title=self.title(), kind=self.kind, at=at, **how)

    @has_songs
    @rule(pick=PICK)
    def remove(self, pick):
        song, count = self.pick(pick), len(self.songs())
        self.edit(rm, song.title)
        assert len(self.songs()) == count - 1 or len(self.full) == 2

    @has_songs
    @rule(pick=PICK, to=PICK)
    def move(self, pick, to):
        before = self.held()
        self.edit(mv, self.pick(pick).number, to % len(self.songs()) + 1)
        assert self.held() == before

    @has_songs
    @rule(pick=PICK)
    def rename(self, pick):
        self.edit(rename, self.pick(pick).number, self.title())

    @rule(redo=st.booleans())
    def undo(self, redo):
        self.attempt(lambda: mdrdisk.undo(self.drive, redo=redo), "undo" if redo else "redo")

    @rule(then_undo=st.booleans())
    def swap_floppies(self, then_undo):
        swap(self.drive, self.shelf)
        self.floppy, self.other = self.other, self.floppy
        if then_undo:
            self.undo(redo=False)

    @initialize(counts=st.tuples(st.integers(0, 3), st.integers(1, 3)))
    def both_have_been_used(self, counts):
        for count in counts:
            self.swap_floppies(then_undo=False)
            for _ in range(count):
                self.add(None)
        self.remove(-1)

    @rule(folders=st.integers(0, 2))
    def fill_the_state_folder_and_its_spare(self, folders):
        self.full = (state.folder(), state.spare_folder())[:folders]

    @has_songs
    @rule(pick=PICK, name=st.sampled_from(THEIRS))
    def the_owner_saves_a_file(self, pick, name):
        song = self.pick(pick)
        path = self.drive / name.format(title=song.title, song=song.files[0][:-4])
        with suppress(FileExistsError, IsADirectoryError, PermissionError):
            path.parent.mkdir(exist_ok=True)
            with path.open("xb") as file:
                file.write(data := os.fsencode(path))
            self.floppy.mine[path.relative_to(self.drive).as_posix()] = data

    @invariant()
    def the_owners_files_never_change(self):
        assert tree(self.drive).items() >= self.floppy.mine.items()

    @invariant()
    def no_song_lands_on_the_other_floppy_and_reading_writes_nothing(self):
        files = tree(self.drive)
        assert all(song.title.startswith(self.floppy.name) for song in self.songs())
        assert not self.songs() or mdrdisk.check(self.drive).problems == ()
        assert tree(self.drive) == files


@pytest.mark.long
@pytest.mark.parametrize("kind", ["psr8000", "electone", "disklavier", "stagea"])
def test_nothing_is_lost_and_nothing_strays(kind):
    limits = settings(max_examples=2 if tools.UNDER_WINE else 20, stateful_step_count=25)
    run_state_machine_as_test(lambda: Drive(kind), settings=limits)
