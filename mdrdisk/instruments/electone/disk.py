"""Electone disks: forty slots, MDR_00 to MDR_39, each a set of files with that stem."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace as replaced
from functools import lru_cache
from typing import TYPE_CHECKING

from mdrdisk import report
from mdrdisk.disks.instrument import InstrumentDisk, Problem, Wishes
from mdrdisk.disks.song import NewSong, Song, describe, entry_of
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import DamagedError, MdrError
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.geometry import OEM
from mdrdisk.floppy.volume import Volume
from mdrdisk.instruments.electone import b00, evt
from mdrdisk.instruments.electone.formats import EVT

if TYPE_CHECKING:
    from mdrdisk.floppy.editor import Editor

SETTINGS, PERFORMANCE = ".B00", ".EVT"

_STEM = re.compile(r"(?i)MDR_([0-9]{2})(\.|$)")
_SLOTS = 40


@lru_cache(maxsize=512)
def slot_of(name: str) -> int | None:
    found = _STEM.match(name)
    return int(found[1]) if found and int(found[1]) < _SLOTS else None


class Electone(InstrumentDisk):
    kind = "electone"
    name = "Electone"
    capacity = _SLOTS
    sizes = ("720k", "1440k")
    effort = 5
    keeps_settings = has_slots = True
    song_stem = "MDR_"
    oem = b"ELECTONE"
    interface = "ibmpc-hdout"
    json_keys = ("slot", "model")

    def __init__(self, volume: Volume) -> None:
        super().__init__(volume)
        self._slots: dict[int, list[Entry]] = {}  # in ascending order
        self._files: dict[tuple[int, str], Entry] = {}
        for entry in sorted(volume.root.live, key=lambda entry: entry.short):
            if not entry.is_folder and (slot := slot_of(entry.short)) is not None:
                self._slots.setdefault(slot, []).append(entry)
                self._files.setdefault((slot, entry.short[6:]), entry)

    @classmethod
    def claims(cls, volume: Volume) -> bool:
        return volume.boot[OEM] == cls.oem or any(_STEM.match(e.short) for e in volume.root.live)

    @classmethod
    def prepare(cls, files: Sequence[SongFile], wishes: Wishes) -> NewSong:
        from mdrdisk.instruments.electone import intake  # a listing needs no converter

        return intake.prepare(files, wishes)

    def columns(self, song: Song) -> dict[str, str]:
        roles = ((SETTINGS, "settings"), (PERFORMANCE, "performance"))
        holds = " + ".join(role for extension, role in roles if entry_of(song, extension))
        return {
            "Holds": holds,
            "Model": song.model or ("other" if entry_of(song, SETTINGS) else ""),
        }

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        songs = []
        for slot, entries in self._slots.items():
            settings, performance = self._file(slot, SETTINGS), self._file(slot, PERFORMANCE)
            title = evt.title_in(self.volume.tail(performance, evt.TAIL)) if performance else ""
            names = [entry.name for entry in entries]
            if (settings or performance) and wants("/".join((title, *names))):
                model = b00.model_of(self.volume.head(settings)) if settings else None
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
        return songs

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        settings = entry_of(song, SETTINGS)
        return (
            replaced(song_file, settings=self.volume.salvage(settings).data)
            if settings
            else song_file
        )

    def _file(self, slot: int, extension: str) -> Entry | None:
        return self._files.get((slot, extension))

    def _places(self, songs: list[NewSong], at: int | None, replace: bool) -> list[int]:
        if at is not None:
            self.require_number(at, self.capacity)
            self.require_number(at + len(songs) - 1, self.capacity)
            return list(range(at - 1, at - 1 + len(songs)))
        if replace and any(song.slot is None for song in songs):
            raise MdrError("--replace needs to know which song", "Give its number with --at.")
        places: dict[int, int] = {}
        for index, song in enumerate(songs):
            available = replace or song.slot not in self._slots
            if song.slot is not None and available and song.slot not in places.values():
                places[index] = song.slot
        free = [
            n for n in range(self.capacity) if n not in self._slots and n not in places.values()
        ]
        waiting = [index for index in range(len(songs)) if index not in places]
        if len(waiting) > len(free):
            raise self.full(self.capacity + len(waiting) - len(free))
        places.update(zip(waiting, free, strict=False))
        return [places[index] for index in range(len(songs))]

    def add(
        self, editor: "Editor", songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        places = self._places(songs, at, replace)
        for slot, song in zip(places, songs, strict=True):
            if slot in self._slots and not replace:
                raise MdrError(f"song {slot + 1} is taken", "Use --replace, or another number.")
            if song.converted and (old := self._file(slot, PERFORMANCE)) and old.size >= evt.HEADER:
                new = evt.parse(song.files[PERFORMANCE])
                header = self.volume.head(old)[: evt.HEADER]
                song.files[PERFORMANCE] = replaced(new, header=header).measured().to_bytes()
            whole = SETTINGS in song.files and PERFORMANCE in song.files
            present = self._slots.get(slot, [])
            going = [entry for entry in present if whole or entry.short.endswith(tuple(song.files))]
            if going:
                self._say_replaced(slot, going)
            for entry in going:
                editor.remove(entry)
        editor.require_room([len(data) for song in songs for data in song.files.values()])
        for index, (slot, song) in enumerate(zip(places, songs, strict=True)):
            for extension, data in sorted(song.files.items()):
                editor.create(f"MDR_{slot:02}{extension}", data)
            followed = places[index + 1 : index + 2] == [slot + 1] or self._file(slot + 1, SETTINGS)
            if song.leads_on and not followed and slot + 1 not in places:
                report.note(f"song {slot + 1} uses Next Song, but nothing follows it yet")
        return [slot + 1 for slot in places]

    def _say_replaced(self, slot: int, going: list[Entry]) -> None:
        names = ", ".join(entry.name for entry in going)
        song = next((song for song in self.songs if song.slot == slot), None)
        if song is None:
            report.gone(names)
        else:
            report.gone(
                describe(song) if going == self._slots[slot] else f"{names} of {describe(song)}"
            )

    def _leads_on(self, song: Song) -> bool:
        performance = entry_of(song, PERFORMANCE)
        return performance is not None and evt.NEXT_SONG in self.volume.salvage(performance).data

    def _warn_of_chains(self, moves: dict[int, int | None]) -> None:
        """`moves` gives the new place of each slot that changes, or None if it goes."""
        for song in self.songs:
            slot = song.number - 1
            place = moves.get(slot, slot)
            if place is None or not self._file(slot + 1, SETTINGS):
                continue
            if moves.get(slot + 1, slot + 1) != place + 1 and self._leads_on(song):
                report.note(
                    f"this breaks a Next Song chain: {describe(song)} loads the settings of the "
                    f"song after it, which was song {song.number + 1}"
                )

    def remove(self, editor: "Editor", entries: list[Entry], songs: list[Song]) -> None:
        gone = (n for n in self._slots if self._file(n, SETTINGS) in entries)
        moves: dict[int, int | None] = dict.fromkeys(gone)
        self._warn_of_chains(moves | dict.fromkeys(song.number - 1 for song in songs))
        for entry in entries:
            editor.remove(entry)

    def _relocate(self, editor: "Editor", moves: dict[int, int]) -> None:
        self._warn_of_chains(dict(moves))
        folders = {entry.raw.upper() for entry in editor.root.live if entry.is_folder}
        for slot, place in moves.items():
            for entry in self._slots.get(slot, ()) if place != slot else ():
                raw = b"MDR_%02d  " % place + entry.raw[8:]
                if raw in folders:
                    raise MdrError(f"a folder is already named {directory.short_name(raw)}")
                editor.rename(entry, raw)

    def move(self, editor: "Editor", song: Song, number: int) -> None:
        self.require_number(number, self.capacity)
        self._relocate(editor, {song.number - 1: number - 1, number - 1: song.number - 1})

    def rename(self, editor: "Editor", song: Song, title: str) -> int:
        performance = entry_of(song, PERFORMANCE)
        if performance is None:
            raise MdrError(f"song {song.number} has only settings, and a title needs a performance")
        data, damage = self.volume.salvage(performance)
        if damage:
            raise DamagedError(f"{performance.name} {damage}, so it is left as it is")
        editor.overwrite(performance, EVT.handler.retitled(data, title))
        return song.number

    def rebuild(self, editor: "Editor", compact: bool) -> list[str]:
        """There is no catalogue, so only the gaps can be closed."""
        moves = {slot: place for place, slot in enumerate(sorted(self._slots)) if slot != place}
        if not (compact and moves):
            return []
        self._relocate(editor, moves)
        return [f"song {slot + 1} is now song {place + 1}" for slot, place in moves.items()]

    def problems(self) -> Iterator[Problem]:
        for song in self.songs:
            if not self._file(song.number, SETTINGS) and self._leads_on(song):
                message = (
                    f"{describe(song)} uses Next Song, but song {song.number + 1} has no settings"
                )
                yield Problem("next-song", message, False, (song.number,))
