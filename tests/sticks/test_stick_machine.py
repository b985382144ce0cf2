"""A library and its stick, lived with for years.

Each song has notes of its own, by which the test knows it under any title, name or format.
"""

import os
import tempfile
from collections import Counter
from contextlib import suppress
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
from mdrdisk.operations.editing import mv, rm
from tests.support import faults, playable, songs, tools
from tests.support.folders import tree
from tests.support.sticks import indexed, listed

STICKS = {
    "PSR-8000": {},
    "MX100B": {"emulator": "indexed"},
    "EL-900": {"emulator": "folders", "midi": True},
    "Mark III": {},
    "ENSPIRE": {},
}
FOLDERS = st.sampled_from(["Music/A", "Music/B", "Music/B/C"])
PICK = st.integers(0, 99)


def tune(identity, version):
    """Three keys spell which song and which version it is."""
    keys = (40 + identity // 40, 40 + identity % 40, 40 + version)
    notes = (songs.note(480 * n, 480 * n + 400, key, 0, 60) for n, key in enumerate(keys))
    title = songs.meta(3, b"S%dv%d" % (identity, version))
    return songs.smf([(0, title), *(event for note in notes for event in note)])


def spelled_by(data):
    high, low, version = (note.key - 40 for note in playable.notes_of(playable.events_of(data)))
    return 40 * high + low, version


def lasting_files():
    """The ledger may learn more, and what a kill has left is cleared away."""
    files = tree("USB").items()
    return {name: data for name, data in files if name != "index.jsonl" and "-tmp" not in name}


class Years(RuleBasedStateMachine):
    model = drives = None

    def __init__(self):
        super().__init__()
        self.home, self.count = os.getcwd(), 0
        os.chdir(tempfile.mkdtemp(dir="."))
        self.sources = {}  # each song's path, by its identity
        self.versions = {}
        self.own = set()  # those that the owner has retitled or removed on the stick
        self.recordings = []
        self.is_index_behind = False

    def teardown(self):
        os.chdir(self.home)

    def new_name(self):
        self.count += 1
        return self.count

    def write(self, identity):
        Path(self.sources[identity]).parent.mkdir(parents=True, exist_ok=True)
        Path(self.sources[identity]).write_bytes(tune(identity, self.versions[identity]))

    def source(self, pick):
        return sorted(self.sources)[pick % len(self.sources)]

    def disks(self):
        return [f"USB/{name}" for name in dict.fromkeys(row[0] for row in listed("USB"))]

    def on_stick(self):
        """Each song that came from the library: its disk, number, identity and version."""
        found = []
        for path in self.disks():
            disk = mdrdisk.open(path)
            packed = (song for song in disk.songs if not song.title.upper().startswith("TAKE"))
            found += ((path, s.number, *spelled_by(disk.read(s.files[0]))) for s in packed)
        return found

    def song(self, pick):
        """One on a disk that has others, since an emptied disk counts as lost."""
        found = self.on_stick()
        sizes = Counter(path for path, *_ in found)
        return next(iter([e for e in found[pick % 7 :] + found if sizes[e[0]] > 1]), None)

    @initialize()
    def first_pack(self):
        for folder in ("Music/A", "Music/A", "Music/A", "Music/B", "Music/B"):
            self.add_a_source(folder)
        self.drives.plug_in("USB")
        mdrdisk.pack("Music", "USB", model=self.model, **STICKS[self.model])

    @rule(folder=FOLDERS)
    def add_a_source(self, folder):
        identity = self.new_name()
        self.sources[identity], self.versions[identity] = f"{folder}/{identity}.mid", 0
        self.write(identity)

    @rule(pick=PICK)
    def edit_a_source(self, pick):
        self.versions[identity := self.source(pick)] += 1
        self.write(identity)

    @precondition(lambda self: len(self.sources) > 2)
    @rule(pick=PICK)
    def delete_a_source(self, pick):
        os.remove(self.sources.pop(self.source(pick)))

    @rule(pick=PICK, folder=FOLDERS)
    def rename_a_source(self, pick, folder):
        """One that is both renamed and edited between two packs is another song to any reader."""
        mdrdisk.pack("Music", "USB", update=True)
        os.renames(self.sources[self.source(pick)], path := f"{folder}/n{self.new_name()}.mid")
        self.sources[self.source(pick)] = path
        mdrdisk.pack("Music", "USB")
        self.is_index_behind = False

    @rule(pick=PICK, by_table=st.booleans())
    def retitle(self, pick, by_table):
        if song := self.song(pick):
            path, number, identity, _ = song
            title = f"Mine {self.new_name()}"
            if by_table:
                Path("t.csv").write_text(f"disk;song;title\n{Path(path).name};{number};{title}")
                assert not mdrdisk.rename("USB", from_="t.csv").skipped
            else:
                mdrdisk.rename(path, number, title)
            self.own.add(identity)
            self.is_index_behind = False

    @rule(pick=PICK, undo=st.booleans())
    def remove(self, pick, undo):
        if song := self.song(pick):
            rm(song[0], song[1])
            if undo:
                mdrdisk.undo(song[0])
            else:
                self.own.add(song[2])
            self.is_index_behind = False

    @rule(pick=PICK)
    def move(self, pick):
        if song := self.song(pick):
            mv(song[0], song[1], 1)

    @rule(pick=PICK, by_hand=st.booleans())
    def rename_a_disk(self, pick, by_hand):
        if disks := self.disks():
            old, number = Path(disks[pick % len(disks)]), 200 + 10 * self.new_name()
            name = (
                f"DSKA{number:04}.IMG" if old.name.startswith("DSKA") else f"{number}{old.suffix}"
            )
            if not (old.parent / name).exists() and number < 900:
                old.rename(old.parent / name) if by_hand else mdrdisk.rename_disk(old, name)
                self.is_index_behind = by_hand

    @rule(pick=PICK)
    def delete_a_disk(self, pick):
        """Its songs are packed again, unless the test cannot know what they were."""
        if len(disks := self.disks()) > 1 and not (self.own or self.recordings):
            mdrdisk.remove_disk(disks[pick % len(disks)])
            self.is_index_behind = False

    @rule(pick=PICK)
    def record(self, pick):
        if disks := self.disks():
            disk, number = disks[pick % len(disks)], self.new_name()
            take = songs.tune(f"Take {number}", key=20 + number % 15)
            name = f"TAKE{number}.{'REC' if self.model == 'MX100B' else 'MID'}"
            if os.path.isdir(disk):
                Path(disk, name).write_bytes(take)
            else:
                tools.put(disk, {name: take})
            self.recordings.append(take)
            self.is_index_behind = True

    @rule()
    def rebuild(self):
        mdrdisk.rebuild("USB")
        self.is_index_behind = False

    @rule()
    def pack(self):
        before = self.on_stick()
        assert not mdrdisk.pack("Music", "USB").skipped
        assert set(before) <= set(self.on_stick())
        self.is_index_behind = False

    @rule(undo=st.booleans())
    def update(self, undo):
        mdrdisk.rebuild("USB")
        before = lasting_files()
        done = mdrdisk.pack("Music", "USB", update=True)
        found = {each[2:] for each in self.on_stick() if each[2] not in self.own}
        assert found == {(n, self.versions[n]) for n in self.sources if n not in self.own}
        if undo and (done.disks or done.replaced or done.removed or done.joined):
            mdrdisk.undo("USB")
            assert lasting_files() == before
        self.is_index_behind = False

    @rule(turn=st.integers(0, 70), mode=st.sampled_from(["kill", "once"]), update=st.booleans())
    def fail(self, turn, mode, update):
        with faults.failing(turn, mode), suppress(mdrdisk.MdrError):
            mdrdisk.pack("Music", "USB", update=update)
        self.is_index_behind = True

    @rule(turn=st.integers(1, 3))
    def pull_out(self, turn):
        calls = iter(range(1, 999))
        with suppress(mdrdisk.MdrError):
            mdrdisk.pack(
                "Music",
                "USB",
                update=True,
                progress=lambda *_: next(calls) == turn and self.drives.pull_out("USB"),
            )
        self.drives.plug_in("USB")
        self.is_index_behind = True

    @invariant()
    def all_is_in_order(self):
        assert self.is_index_behind or indexed("USB") == listed("USB")
        assert max(Counter(each[2] for each in self.on_stick()).values(), default=1) == 1
        files = list(tree("USB").values())
        for image in (path for path in Path("USB").iterdir() if path.suffix.lower() == ".img"):
            assert tools.complaints(image) == []
            files += tools.files(image).values() if self.recordings else ()
        assert set(self.recordings) <= set(files)


@pytest.mark.long("PSR-8000")
@pytest.mark.parametrize("model", STICKS)
def test_a_stick_keeps_in_step(request, mtools, drives, model):
    is_brief = request.config.getoption("quick") or tools.UNDER_WINE
    rounds = int(os.environ.get("MDRDISK_ROUNDS", 2 if is_brief else 10))
    machine = type("Years", (Years,), {"model": model, "drives": drives})
    # Shrinking a failure would take many minutes.
    manner = settings(max_examples=rounds, stateful_step_count=30, phases=[Phase.generate])
    run_state_machine_as_test(machine, settings=manner)
