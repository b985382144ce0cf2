"""Random edits of each kind of disk against a model, judged by mtools and fsck.fat."""

import re
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import mdrdisk
from mdrdisk.operations import stick_care
from mdrdisk.operations.dropping import Aim, drop, gather
from mdrdisk.operations.editing import mv_together
from mdrdisk.operations.halves import join_halves, part_halves
from tests.support import floppy_drive, songs, tools
from tests.support.fat import without

PICK = st.integers(0, 200)
TITLES = st.text("abcXYZ 19[]/", min_size=1, max_size=30).map(str.strip).filter(bool)
has_songs = precondition(lambda self: self.songs)


class Machine(RuleBasedStateMachine):
    """`songs` maps a block or slot to [title, contents]."""

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp(dir="."))
        self.image, self.songs, self.album = self.folder / "disk.img", {}, None
        mdrdisk.create(self.image, self.kind, size="720k").close()

    def edit(self, method, *arguments, **options):
        with mdrdisk.open(self.image, write=True) as disk:
            return getattr(disk, method)(*arguments, **options)

    def try_adding(self, name, data, **options):
        (self.folder / name).write_bytes(data)
        fits = len(data) <= mdrdisk.open(self.image).free_bytes
        if not fits:
            with pytest.raises(mdrdisk.NoRoomError):
                self.edit("add", self.folder / name, **options)
        return fits and self.edit("add", self.folder / name, **options)

    def pick(self, pick):
        place = sorted(self.songs)[pick % len(self.songs)]
        return place, self.number(place)

    @has_songs
    @rule(pick=PICK)
    def remove(self, pick):
        place, number = self.pick(pick)
        self.edit("remove", number)
        del self.songs[place]

    @rule(compact=st.booleans())
    def rebuild(self, compact):
        self.edit("rebuild", compact=compact)
        if compact:
            self.songs = dict(enumerate(self.songs[place] for place in sorted(self.songs)))

    @has_songs
    @rule(picks=st.lists(PICK, min_size=1, max_size=3), copy=st.booleans())
    def adjust_and_take_it_back(self, picks, copy):
        numbers = {number for _, number in map(self.pick, picks)}
        with suppress(mdrdisk.NoRoomError):
            done = mdrdisk.adjust(self.image, *numbers, tempo="50%", trim=True, copy=copy).songs
            disk = mdrdisk.open(self.image)
            assert len(disk.songs) == len(self.songs) + copy * len(numbers)
            changed = {song.number for song in done if song.changed or copy}
            others = [disk.read(s.files[0]) for s in disk.songs if s.number not in changed]
            model = sorted(self.songs.items())
            assert others == [d for p, (_, d) in model if copy or self.number(p) not in changed]
            if changed:
                mdrdisk.undo(self.image)

    def is_image(self):
        return self.image.is_file()

    @precondition(is_image)
    @rule(album=st.sampled_from(["", "GIG", "SECOND SET"]))
    def name_the_album(self, album):
        mdrdisk.rename(self.image, album=album)
        self.album = album or None

    @precondition(is_image)
    @rule(then_undo=st.booleans())
    def rename_the_disk(self, then_undo):
        renamed = Path(mdrdisk.rename_disk(self.image, f"{self.image.stem}x").image)
        if then_undo:
            mdrdisk.undo(renamed)
        assert (self.image.exists(), renamed.exists()) == (then_undo, not then_undo)
        self.image = self.image if then_undo else renamed

    @rule()
    def delete_the_disk_and_bring_it_back(self):
        mdrdisk.remove_disk(self.image)
        assert not self.image.exists()
        mdrdisk.undo(self.image)

    @precondition(is_image)
    @rule(changes_emulator=st.booleans())
    def go_on_with_a_copy_from_a_stick(self, changes_emulator):
        stick = Path(tempfile.mkdtemp(dir=self.folder))
        ((name, _),) = mdrdisk.put(self.image, stick).disks
        if changes_emulator:
            stick_care.relay(str(stick), "indexed", hfe=False)
            name = "DSKA0000.IMG"
        self.image = Path(mdrdisk.copy_disk(stick / name, f"{stick}.img").image)

    @precondition(is_image)
    @rule(weak=st.sets(st.integers(14, 200), min_size=1, max_size=5), again=st.booleans())
    def go_on_with_a_copy_from_a_weak_floppy(self, weak, again):
        """The one floppy is written over each time, and what it had must come back."""
        drive, copy = self.folder / "drive", Path(tempfile.mkdtemp(dir=self.folder), "copy.img")
        before = drive.read_bytes() if drive.exists() else bytes(737_280)
        drive.write_bytes(before)
        if kept := mdrdisk.write(self.image, drive, force=True).kept:
            assert Path(mdrdisk.undo(kept).image).read_bytes() == before
        copy.write_bytes(without(drive.read_bytes(), weak))
        if again:
            mdrdisk.read(drive, copy, merge=True)
        else:
            mdrdisk.merge([copy, drive], copy, force=True)
        assert copy.read_bytes() == self.image.read_bytes()
        self.image = copy

    @invariant()
    def lists_as_the_model_does(self):
        disk = mdrdisk.open(self.image)
        assert disk.album == self.album
        found = [(s.number, s.title, s.files, disk.read(s.files[0])) for s in disk.songs]
        model = sorted(self.songs.items())
        assert found == [(self.number(p), t, (self.name(p),), data) for p, (t, data) in model]

    def teardown(self):
        assert tools.complaints(self.image) == []
        found = {n: data for n, data in tools.files(self.image).items() if not n.endswith(".MNG")}
        assert found == {self.name(place): data for place, (_, data) in self.songs.items()}


class Keyboard(Machine):
    kind = "psr8000"

    def number(self, place):
        return sorted(self.songs).index(place) + 1

    def name(self, place):
        return f"SONG_{place + 1:03}.MID"

    def reorder(self, place, number):
        order = [self.songs[p] for p in sorted(self.songs) if p != place]
        order.insert(number - 1, self.songs[place])
        self.songs = dict(zip(sorted(self.songs), order, strict=True))

    @rule(title=TITLES, size=st.sampled_from((0, 700, 5000, 90_000, 300_000)), at=st.none() | PICK)
    def add(self, title, size, at):
        data = songs.tune(title) + title.encode()[:1] * size
        at = (at and at % (len(self.songs) + 1) + 1) or None
        if song := self.try_adding("a.mid", data, at=at):
            place = min(set(range(60)) - set(self.songs))
            self.songs[place] = [title, data]
            assert song.number == (at or self.number(place))
            self.reorder(place, song.number)

    @has_songs
    @rule(pick=PICK, to=PICK)
    def move(self, pick, to):
        place, number = self.pick(pick)
        self.edit("move", number, to % len(self.songs) + 1)
        self.reorder(place, to % len(self.songs) + 1)

    @has_songs
    @rule(pick=PICK, title=TITLES)
    def rename(self, pick, title):
        place, number = self.pick(pick)
        self.edit("rename", number, title)
        self.songs[place][0] = title

    @has_songs
    @rule(picks=st.lists(PICK, min_size=2, max_size=4))
    def move_to_the_top(self, picks):
        numbers = dict(map(self.pick, picks))
        mv_together(str(self.image), numbers.values(), 1, version=None)
        places = sorted(self.songs)
        order = sorted(places, key=lambda place: place not in numbers)
        self.songs = {place: self.songs[old] for place, old in zip(places, order, strict=True)}

    def teardown(self):
        super().teardown()
        catalogue = tools.files(self.image)["SONG_N.MNG"]
        assert catalogue[0x10:0x16] == b"MAX%03d" % (max(self.songs, default=-1) + 1)
        assert catalogue[0x20:0x27] == b"FILE%03d" % len(self.songs)


class Organ(Machine):
    kind = "electone"

    def number(self, place):
        return place + 1

    def name(self, place):
        return f"MDR_{place:02}.EVT"

    @rule(title=TITLES, size=st.sampled_from((0, 2048, 20_480, 102_400)))
    def add(self, title, size):
        data = songs.evt_file(b"\xf3\1" * size, title.encode())
        if song := self.try_adding("a.evt", data):
            place = min(set(range(40)) - set(self.songs))
            self.songs[place] = [title, data]
            assert song.number == place + 1

    @has_songs
    @rule(pick=PICK, to=st.integers(0, 39))
    def move(self, pick, to):
        place, number = self.pick(pick)
        self.edit("move", number, to + 1)
        self.songs = {{place: to, to: place}.get(p, p): song for p, song in self.songs.items()}

    @has_songs
    @rule(pick=PICK, title=TITLES)
    def rename(self, pick, title):
        place, number = self.pick(pick)
        self.edit("rename", number, title)
        old = self.songs[place][1]
        self.songs[place] = [
            title,
            songs.evt_file(old[258 : old.index(b"\xf2\1", 256)], title.encode()),
        ]

    @has_songs
    @rule(pick=PICK, seed=st.integers(0, 9))
    def join_settings_and_take_them_back(self, pick, seed):
        (place, number), image = self.pick(pick), str(self.image)
        (settings := self.folder / "x.b00").write_bytes(songs.b00(seed))
        with suppress(mdrdisk.NoRoomError):
            on_it = Aim(number, is_on_song=True)
            drop(image, gather([str(settings)], image), on_it, made_from={}, progress=max)
            files = tools.files(image)
            assert files[self.name(place)] == self.songs[place][1]
            assert files[f"MDR_{place:02}.B00"] == songs.b00(seed)
            parted = part_halves(image, number).song
            assert tools.files(image)[parted.files[0]] == songs.b00(seed)
            join_halves(image, [number, parted.number])
            assert tools.files(image) == files
            for _ in ("join", "part", "drop"):
                mdrdisk.undo(image)

    @rule(titles=st.lists(TITLES, min_size=1, max_size=3, unique=True), near=st.integers(0, 39))
    def drop(self, titles, near):
        made = {title: songs.evt_file(b"\xf3\2", title.encode()) for title in titles}
        for n, data in enumerate(made.values()):
            (self.folder / f"{n}.evt").write_bytes(data)
        image, names = str(self.image), [str(self.folder / f"{n}.evt") for n in range(len(made))]
        result = drop(image, gather(names, image), Aim(near + 1), made_from={}, progress=max)
        new = [
            [title, data]
            for title, data in made.items()
            if [title, data] not in self.songs.values()
        ]
        free = [place for place in (*range(near, 40), *range(near)) if place not in self.songs]
        assert len(result.twins) == len(made) - len(new)
        self.songs.update(zip(free, new[: len(new) - len(result.left_over)], strict=False))


class MidiPlayer(Machine):
    kind = "midi"

    def number(self, place):
        return place + 1

    def name(self, place):
        letters = re.sub(r"^(?=\d)", "_", re.sub(r"\W", "", self.songs[place][0]).upper())
        return f"{place + 1:02}{letters[:6] or 'SONG'}.MID"

    def splice(self, out=None, into=None, song=None):
        order = [song for place, song in sorted(self.songs.items()) if place != out]
        self.songs = dict(enumerate([*order[:into], song, *order[into:]] if song else order))

    @rule(title=TITLES, size=st.sampled_from((0, 700, 5000, 300_000)), at=PICK)
    def add(self, title, size, at):
        data, place = songs.tune(title) + bytes(size), at % (len(self.songs) + 1)
        if self.try_adding("a.mid", data, at=place + 1):
            self.splice(into=place, song=[title, data])

    @has_songs
    @rule(pick=PICK)
    def remove(self, pick):
        place, number = self.pick(pick)
        self.edit("remove", number)
        self.splice(out=place)

    @has_songs
    @rule(pick=PICK, to=PICK)
    def move(self, pick, to):
        place, number = self.pick(pick)
        self.edit("move", number, to % len(self.songs) + 1)
        self.splice(place, to % len(self.songs), self.songs[place])

    @has_songs
    @rule(pick=PICK, title=TITLES)
    def rename(self, pick, title):
        place, number = self.pick(pick)
        self.edit("rename", number, title)
        old, data = self.songs[place]
        self.songs[place] = [title, songs.tune(title) + data.removeprefix(songs.tune(old))]

    def teardown(self):
        super().teardown()
        assert tools.names(self.image) == [self.name(place) for place in sorted(self.songs)]


class MidiFolder(MidiPlayer):
    def __init__(self):
        super().__init__()
        self.image = self.folder / "drive"
        self.image.mkdir()
        data = songs.tune("First")
        (self.image / "01FIRST.MID").write_bytes(data)
        self.songs = {0: ["First", data]}

    @precondition(lambda self: len(self.songs) > 1)  # an empty folder is of no kind
    @rule(pick=PICK)
    def remove(self, pick):
        MidiPlayer.remove(self, pick)

    def teardown(self):
        found = {path.name: path.read_bytes() for path in self.image.iterdir()}
        assert found == {self.name(place): data for place, (_, data) in self.songs.items()}


@pytest.mark.long
@pytest.mark.parametrize("machine", [Keyboard, Organ, MidiPlayer, MidiFolder])
def test_edits_follow_the_model(mtools, machine, monkeypatch):
    floppy_drive.files_are_drives(monkeypatch.setattr)
    run_state_machine_as_test(machine, settings=settings(max_examples=15, stateful_step_count=25))
