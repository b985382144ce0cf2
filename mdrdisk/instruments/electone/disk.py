"""Electone disks: forty slots, MDR_00 to MDR_39, each a set of files with that stem."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace as replaced
from functools import cached_property

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, FormatError, MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk, Problem
from mdrdisk.contracts.song import NewSong, Song, describe, entry_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.geometry import OEM
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, evt, slots, song_nam
from mdrdisk.instruments.electone.formats import EVT
from mdrdisk.instruments.electone.slots import ANY_SETTINGS, MIDI, PERFORMANCE, SETTINGS
from mdrdisk.midi import smf, summary, titles


def _is_the_organs(name: str) -> bool:
    return slots.is_own_kind(name) or name == song_nam.NAME


class Electone(InstrumentDisk):
    kind = song_nam.KIND
    name = "Electone"
    capacity = slots.SLOTS
    sizes = ("720k", "1440k")
    effort = 5
    keeps_settings = keeps_numbers = has_slots = True
    song_stem = "MDR_"
    oem = b"ELECTONE"
    interface = "ibmpc-hdout"
    marks = rf"MDR_[0-9]{{2}}{slots.OWN_KINDS}$|SONG\.NAM$"
    own_files = (song_nam.NAME,)
    json_keys = ("slot", "model")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._slots: dict[int, list[Entry]] = {}  # in ascending order
        self._files: dict[tuple[int, str], Entry] = {}
        self._loose: list[Entry] = []
        self._catalogue: Entry | None = None
        for entry in sorted(store.root.live, key=lambda entry: entry.short):
            is_file = not entry.is_folder and entry.raw != directory.NO_NAME
            if store.is_shared and not _is_the_organs(entry.short):
                continue
            if is_file and (slot := slots.slot_of(entry.short)) is not None:
                self._slots.setdefault(slot, []).append(entry)
                self._files.setdefault((slot, entry.short[6:]), entry)
            elif is_file and entry.short.endswith(MIDI) and not entry.short.startswith("MDR_"):
                self._loose.append(entry)
            elif is_file and entry.short == song_nam.NAME:
                self._catalogue = entry

    @classmethod
    def claims(cls, store: Store) -> bool:
        if store.is_shared:
            return super().claims(store)
        stems = (re.match(slots.STEM, entry.short) for entry in store.root.live)
        return store.boot[OEM] == cls.oem or super().claims(store) or any(stems)

    def columns(self, song: Song) -> dict[str, str]:
        roles = {
            "settings": ANY_SETTINGS,
            "performance" if song.slot is not None else "XG song": (PERFORMANCE, MIDI),
        }
        holds = " + ".join(
            role for role, endings in roles.items() if any(entry_of(song, e) for e in endings)
        )
        unknown = {SETTINGS: "other", slots.HS_SETTINGS: "HS/HX"}
        series = next((name for ending, name in unknown.items() if entry_of(song, ending)), "")
        return {"Holds": holds, "Model": song.model or series}

    def is_counted(self, song: Song) -> bool:
        return song.slot is not None

    def remarks(self) -> list[str]:
        numbers = [song.number for song in self.songs if song.slot is None]
        return [Message("remark.xg-songs", numbers=numbers)] if numbers else []

    @cached_property
    def _titles(self) -> song_nam.Titles:
        return song_nam.Titles(self.store.salvage(self._catalogue).data if self._catalogue else b"")

    def _own_title(self, entry: Entry | None) -> str:
        if entry and entry.short.endswith(PERFORMANCE):
            return evt.title_in(self.store.tail(entry, evt.TAIL))
        with suppress(FormatError):
            return summary.condition(self.store.salvage(entry).data).title if entry else ""
        return ""

    def _settings(self, slot: int) -> Entry | None:
        return self._file(slot, SETTINGS) or self._file(slot, slots.HS_SETTINGS)

    def _performance(self, slot: int) -> Entry | None:
        return self._file(slot, PERFORMANCE) or self._file(slot, MIDI)

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        songs = []
        for slot, entries in self._slots.items():
            settings, performance = self._settings(slot), self._performance(slot)
            title = (self._catalogue and self._titles[slot]) or self._own_title(performance)
            names = [entry.name for entry in entries]
            if (settings or performance) and wants("/".join((title, *names))):
                decoded = self._file(slot, SETTINGS)
                model = b00.model_of(self.store.head(decoded)) if decoded else None
                song = Song(
                    slot + 1,
                    title,
                    tuple(names),
                    sum(entry.size for entry in entries),
                    slot,
                    model=model.name if model else None,
                    _entries=tuple(entries),
                )
                songs.append(song)
        loose = (entry for entry in self._loose if not directory.is_litter(entry.name))
        playable = (entry for entry in loose if smf.is_song(self.store.head(entry)))
        for number, entry in enumerate(playable, self.capacity + 1):
            title = self._own_title(entry) or titles.from_name(entry.name)
            if wants(f"{title}/{entry.name}"):
                songs.append(Song(number, title, (entry.name,), entry.size, _entries=(entry,)))
        return songs

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        if song.slot is None:
            return replaced(song_file, title=song.title, record=slots.XG_SONG)
        settings, title = entry_of(song, SETTINGS), self._titles[song.slot]
        if title and (whole := self._own_title(self._performance(song.slot))).startswith(title):
            title = whole  # SONG.NAM had no room for the rest
        data = self.store.salvage(settings).data if settings else None
        return replaced(song_file, settings=data, title=title, kind=self.kind)

    def _file(self, slot: int, extension: str) -> Entry | None:
        return self._files.get((slot, extension))

    def _places(self, songs: list[NewSong], at: int | None, replace: bool) -> list[int]:
        if at is not None:
            self.require_number(at, self.capacity)
            self.require_number(at + len(songs) - 1, self.capacity)
            return list(range(at - 1, at - 1 + len(songs)))
        places = slots.choose(songs, set(self._slots), replace=replace)
        if len(places) < len(songs):
            raise self.full(self.capacity + len(songs) - len(places))
        return places

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        if any(slots.HS_SETTINGS in song.files for song in songs):
            editor.omit_attributes()
        self._follow_attributes(editor)
        in_slots = [song for song in songs if not slots.is_xg_song(song)]
        numbers = iter(self._add_to_slots(editor, in_slots, at, replace) if in_slots else ())
        names = {}
        for index, song in enumerate(songs):
            if slots.is_xg_song(song):
                ((name, data),) = song.files.items()
                taken = {entry.short for entry in editor.root.live}
                names[index] = editor.create(directory.fit_name(name, taken), data).name
        loose = {song.files[0]: song.number for song in type(self)(editor).songs} if names else {}
        return [
            loose[names[index]] if index in names else next(numbers) for index in range(len(songs))
        ]

    def _follow_attributes(self, editor: StoreEditor) -> None:
        """A disk may show that it is an HS's or an HX's, whose recorder wants no attributes."""
        has_none = self._files and not any(entry.attributes for entry in self._files.values())
        if has_none or any(extension == slots.HS_SETTINGS for _, extension in self._files):
            editor.omit_attributes()

    def _add_to_slots(
        self, editor: StoreEditor, songs: list[NewSong], at: int | None, replace: bool
    ) -> list[int]:
        places = self._places(songs, at, replace)
        for slot, song in zip(places, songs, strict=True):
            if slot in self._slots and not replace:
                raise MdrError("number-taken", number=slot + 1)
            old = self._file(slot, PERFORMANCE)
            if song.converted and old and old.size >= evt.HEADER:
                new = evt.parse(song.files[PERFORMANCE])
                header = self.store.head(old)[: evt.HEADER]
                song.files[PERFORMANCE] = replaced(new, header=header).measured().to_bytes()
            plays = PERFORMANCE in song.files or MIDI in song.files
            endings = (*song.files, *((PERFORMANCE, MIDI) if plays else ()))
            whole = plays and not song.files.keys().isdisjoint(ANY_SETTINGS)
            going = [e for e in self._slots.get(slot, ()) if whole or e.short.endswith(endings)]
            for entry in going:
                editor.remove(entry)
        editor.require_room([len(data) for song in songs for data in song.files.values()])
        for index, (slot, song) in enumerate(zip(places, songs, strict=True)):
            for extension, data in sorted(song.files.items()):
                self._create(editor, f"MDR_{slot:02}{extension}", data)
            followed = places[index + 1 : index + 2] == [slot + 1] or self._settings(slot + 1)
            if song.leads_on and not followed and slot + 1 not in places:
                report.note("next-song-has-none", number=slot + 1)
        if self._catalogue or any(song.needs_catalogue for song in songs):
            for slot, song in zip(places, songs, strict=True):
                adds_only_settings = slot in self._slots and set(song.files) <= set(ANY_SETTINGS)
                keeps_old_title = adds_only_settings and not song.title
                if (self._catalogue or song.needs_catalogue) and not keeps_old_title:
                    self._titles[slot] = song.title
            self._save_titles(editor)
        return [slot + 1 for slot in places]

    def _create(self, editor: StoreEditor, name: str, data: bytes) -> None:
        if editor.is_shared and not slots.is_own_kind(name):
            report.note("left-out-in-folder", name=name)
        else:
            editor.create(name, data)

    def _save_titles(self, editor: StoreEditor) -> None:
        if self._catalogue is None:
            self._follow_attributes(editor)
            editor.create(song_nam.NAME, self._titles.to_bytes())
        elif damage := self.store.salvage(self._catalogue).damage:
            raise DamagedError("damaged-and-left", name=song_nam.NAME, damage=damage)
        else:
            editor.overwrite(self._catalogue, self._titles.to_bytes())

    def _leads_on(self, song: Song) -> bool:
        performance = entry_of(song, PERFORMANCE)
        return performance is not None and evt.NEXT_SONG in self.store.salvage(performance).data

    def _warn_of_chains(self, moves: dict[int, int | None]) -> None:
        """`moves` gives the new place of each slot that changes, or None if it goes."""
        for song in self.songs:
            slot = song.number - 1
            place = moves.get(slot, slot)
            if place is None or song.slot is None or not self._settings(slot + 1):
                continue
            if moves.get(slot + 1, slot + 1) != place + 1 and self._leads_on(song):
                report.note("next-song-broken", song=describe(song), number=song.number + 1)

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        gone = (n for n in self._slots if self._settings(n) in entries)
        moves: dict[int, int | None] = dict.fromkeys(gone)
        self._warn_of_chains(moves | dict.fromkeys(song.number - 1 for song in songs))
        for entry in entries:
            editor.remove(entry)
        titled = [s.slot for s in songs if s.slot is not None and self._titles[s.slot]]
        if titled and self._catalogue not in entries:
            for slot in titled:
                self._titles[slot] = ""
            self._save_titles(editor)

    def _relocate(self, editor: StoreEditor, moves: dict[int, int]) -> None:
        self._warn_of_chains(dict(moves))
        folders = {entry.raw.upper() for entry in editor.root.live if entry.is_folder}
        for slot, place in moves.items():
            if place == slot:
                continue
            for entry in self._slots.get(slot, ()):
                raw = b"MDR_%02d  " % place + entry.raw[8:]
                if raw in folders:
                    raise MdrError("folder-has-name", name=directory.short_name(raw))
                editor.rename(entry, raw)
        if self._catalogue:
            self._titles.move(moves)
            self._save_titles(editor)

    def _slot(self, song: Song) -> int:
        if song.slot is None:
            raise MdrError("xg-song-has-no-slot", song=describe(song))
        return song.slot

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        self.require_number(number, self.capacity)
        self._relocate(editor, {self._slot(song): number - 1, number - 1: self._slot(song)})

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        slot, performance = self._slot(song), entry_of(song, PERFORMANCE)
        if not text.to_shift_jis(title):
            raise FormatError("title-empty")
        needs_catalogue = self._catalogue or not performance or text.has_kanji(title)
        if performance:
            data, damage = self.store.salvage(performance)
            if damage:
                raise DamagedError("damaged-and-left", name=performance.name, damage=damage)
            with report.collecting() if needs_catalogue else report.on_success():
                editor.overwrite(performance, EVT.handler.retitled(data, title))
        if needs_catalogue:
            self._titles[slot] = title
            self._save_titles(editor)
        return song.number

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        done: list[str] = []
        if self._catalogue and not self._titles.file.is_native:
            self._titles = song_nam.Titles(self._titles.as_native())
            self._save_titles(editor)
            done.append(Message("did.rewrite-shift-jis", name=song_nam.NAME))
            self._catalogue = editor.find(song_nam.NAME)
        moves = {slot: place for place, slot in enumerate(sorted(self._slots)) if slot != place}
        if compact and moves:
            self._relocate(editor, moves)
            done += (
                Message("did.renumber", old=slot + 1, new=place + 1)
                for slot, place in moves.items()
            )
        return done

    def problems(self) -> Iterator[Problem]:
        if not self._titles.file.is_native:
            yield Problem.of(Message("catalogue-encoding", name=song_nam.NAME), True)
        for song in self.songs:
            if not self._settings(song.number) and self._leads_on(song):
                message = Message("next-song", song=describe(song), number=song.number + 1)
                yield Problem.of(message, False, (song.number,))
