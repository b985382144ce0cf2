"""A STAGEA's song folder: a catalogue, and a subfolder for each song."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace as replaced
from itertools import chain, count

from mdrdisk.basics.errors import DamagedError, FormatError, MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts import catalogued_disk
from mdrdisk.contracts.disk import InstrumentDisk, Problem
from mdrdisk.contracts.song import NewSong, Song, describe, entries_of, entry_of, require_open
from mdrdisk.contracts.store import FOLDER, Store, StoreEditor
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.stagea import els_song
from mdrdisk.instruments.stagea.els_song import NAME, ElsRecord

_OWN_FILE = r"REG_[0-9]{3}\.B00|MDR_000\.MID"


def _song_files(store: Store, folder: Entry) -> list[str]:
    if not (folder.is_folder and re.fullmatch("SONG_[0-9]{3}", folder.short)):
        return []
    return [e.short for e in store.listing(folder).live if re.fullmatch(_OWN_FILE, e.short)]


def _folders_of(records: dict[int, ElsRecord]) -> set[str]:
    return {record.folder.upper() for record in records.values() if not record.is_protected}


class Stagea(InstrumentDisk):
    kind = els_song.KIND
    name = "STAGEA"
    capacity = 999
    sizes = (FOLDER,)
    effort = 5
    keeps_settings = keeps_numbers = True
    interface = ""
    marks = r"ELS_SONG\.NAM$"
    own_files = (NAME,)
    json_keys = ("slot", "protected")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._file = store.find(NAME)
        data, self._damage = store.salvage(self._file) if self._file else (b"", "")
        self._catalogue = els_song.ElsCatalogue(data)
        self._records = self._catalogue.records()

    @classmethod
    def claims(cls, store: Store) -> bool:
        return super().claims(store) or any(_song_files(store, e) for e in store.root.live)

    def _entries(self, record: ElsRecord) -> dict[str, Entry]:
        """Its files that are there, by key. Only what lies inside the folder can be found."""
        found = {key: self.store.find(path) for key, path in record.files.items()}
        return {key: e for key, e in found.items() if e and not e.is_folder and e != self._file}

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        songs = []
        for number, record in self._records.items():
            if wants("/".join((record.title, *record.files.values()))):
                found = self._entries(record)
                names = tuple(
                    found[key].path if key in found else path for key, path in record.files.items()
                )
                songs.append(
                    Song(
                        number,
                        record.title,
                        names or (record.folder,),
                        sum(entry.size for entry in found.values()),
                        slot=number,
                        protected=record.is_protected,
                        _entries=tuple(found.values()),
                        _refusal=record.refusal,
                    )
                )
        return songs

    def columns(self, song: Song) -> dict[str, str]:
        if song.protected:
            return {"Holds": "protected"}
        settings = sum(name.upper().endswith(".B00") for name in song.files)
        holds = [f"{settings} settings" if settings > 1 else "settings"] if settings else []
        if len(song.files) > settings:
            holds.append("performance")
        return {"Holds": " + ".join(holds)}

    def remarks(self) -> list[str]:
        numbers = [song.number for song in self.songs if song.protected]
        return [Message("remark.protected", numbers=numbers)] if numbers else []

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        record, settings = self._records[song.number], entry_of(song, ".B00")
        data = self.store.salvage(settings).data if settings else None
        return replaced(
            song_file,
            settings=data,
            title=record.chosen_title,
            kind=self.kind,
            record=record.portable(),
        )

    def format(self, editor: StoreEditor) -> None:
        if editor.size_name != FOLDER:
            raise FormatError("needs-folder", instrument=self.name)
        self._file = self._file or editor.create(NAME, b"")

    def _save(self, editor: StoreEditor) -> None:
        if self._damage:
            raise DamagedError("damaged-and-left", name=NAME, damage=self._damage)
        self.format(editor)
        if self._file:
            editor.overwrite(self._file, self._catalogue.to_bytes())

    def _free(self, wanted: int) -> list[int]:
        """After the last song if they all fit there, and otherwise in the gaps."""
        free = [number for number in range(1, self.capacity + 1) if number not in self._records]
        if wanted > len(free):
            raise self.full(len(self._records) + wanted)
        last = max(self._records, default=0)
        after = [number for number in free if number > last]
        return (after if wanted <= len(after) else free)[:wanted]

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        self.require_target(at, replace)
        numbers = self._free(len(songs)) if at is None else list(range(at, at + len(songs)))
        for number in (numbers[0], numbers[-1]):
            self.require_number(number, self.capacity)
        if taken := [song for song in self.songs if song.number in numbers]:
            if not replace:
                raise MdrError("number-taken", number=taken[0].number)
            self.displace(editor, taken)
        self.format(editor)
        editor.require_room([len(data) for song in songs for data in song.files.values()])
        used = _folders_of(self._catalogue.records()) | {entry.short for entry in editor.root.live}
        for number, song in zip(numbers, songs, strict=True):
            names = (f"SONG_{n:03}" for n in chain([number], count(1)))
            name = next(name for name in names if name not in used)
            used.add(name)
            folder = editor.make_folder(name, None)
            for file, data in song.files.items():
                editor.create(file, data, folder)
            self._catalogue.add(
                number, els_song.new_record(song.title, name, list(song.files), song.record)
            )
        self._save(editor)
        return numbers

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        inner = tuple(f"{entry.path}/" for entry in entries if entry.is_folder)
        for song in self.songs:
            files = self._entries(self._records[song.number])
            hit = [key for key, e in files.items() if e in entries or e.folder.startswith(inner)]
            if song in songs or (hit and song.protected):
                require_open(song)
                self._catalogue.drop(song.number)
            elif not any(set(entries_of(song)) & set(entries_of(other)) for other in songs):
                for key in hit:
                    self._catalogue.drop(song.number, key)
        still_used = {
            e for r in self._catalogue.records().values() for e in self._entries(r).values()
        }
        for entry in entries:
            if entry not in still_used:
                editor.remove(entry)
                folder = editor.find(entry.folder)
                if folder and not editor.listing(folder).live:
                    editor.remove(folder)
        if self._file not in entries:
            self._save(editor)

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        """The two songs swap, so that no other's lines change."""
        self.require_number(number, self.capacity)
        for each in (each for each in self.songs if each.number in (song.number, number)):
            require_open(each)
        self._catalogue.renumber({song.number: number, number: song.number})
        self._save(editor)

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        require_open(song)
        self._catalogue.set(song.number, "SONGNAME", els_song.fitted(title))
        self._save(editor)
        return song.number

    def _strays(self) -> dict[str, list[str]]:
        """Songs' folders that the catalogue lacks, with their files."""
        named = _folders_of(self._records)
        unnamed = (entry for entry in self.store.root.live if entry.short not in named)
        found = {entry.name: _song_files(self.store, entry) for entry in unnamed}
        return {folder: files for folder, files in found.items() if files}

    def _missing(self, song: Song) -> dict[str, str]:
        record = self._records[song.number]
        return {key: path for key, path in record.files.items() if key not in self._entries(record)}

    def _candidates(self, song: Song, *, repairing: bool = True) -> list[Entry]:
        """The unlisted files that could be a song's missing ones, in its folder or another."""
        missing = [path.upper() for path in self._missing(song).values()]
        if not missing:
            return []
        listed = {entry for each in self.songs for entry in entries_of(each)}
        entering = () if repairing else [f"{folder}/" for folder in self._strays()]

        def could_be(entry: Entry, path: str) -> bool:
            folder, _, name = path.rpartition("/")
            is_beside = entry.folder.upper() == f"{folder}/" and entry.short.endswith(
                (".MID", ".B00")
            )
            return entry.short == name or (is_beside and entry.short[-4:] == name[-4:])

        return [
            entry
            for entry in self.store.files()
            if entry not in listed and entry.folder not in entering
            if any(could_be(entry, path) for path in missing)
        ]

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        """Drop the entries whose files are gone, and enter the song folders that have none."""
        done: list[str] = [] if self._file else [Message("did.create", name=NAME)]
        if not self._catalogue.file.is_native:
            self._catalogue = self._catalogue.as_native()
            done.append(Message("did.rewrite-shift-jis", name=NAME))
        doubtful = set()
        for song in (song for song in self.songs if not song.protected):
            if candidates := self._candidates(song, repairing=repairing):
                catalogued_disk.note_kept(song, candidates)
                doubtful |= {entry.folder for entry in candidates}
                continue
            if not entries_of(song):
                self._catalogue.drop(song.number)
                done.append(Message("did.drop-song-folder", title=song.title))
                continue
            for key, path in self._missing(song).items():
                self._catalogue.drop(song.number, key)
                done.append(Message("did.drop-file", path=path, title=song.title))
        for folder, files in self._strays().items():
            used = self._catalogue.records()
            numbers = (int(folder[-3:]), *range(1, self.capacity + 1))
            free = (number for number in numbers if number and number not in used)
            if f"{folder}/" not in doubtful and (number := next(free, None)):
                self._catalogue.add(number, els_song.new_record("", folder, files))
                done.append(Message("did.enter", name=folder))
        if compact and (moves := self._closing_moves()):
            self._catalogue.renumber(moves)
            done += (Message("did.renumber", old=old, new=new) for old, new in moves.items())
        self._save(editor)
        return done

    def _closing_moves(self) -> dict[int, int]:
        """A protected song keeps its number."""
        moves, place = {}, 0
        for number, record in self._catalogue.records().items():
            place = number if record.is_protected else place + 1
            if place != number:
                moves[number] = place
        return moves

    def problems(self) -> Iterator[Problem]:
        if not self._file:
            yield Problem.of(Message("catalogue-absent", name=NAME), True)
        if not self._catalogue.file.is_native:
            yield Problem.of(Message("catalogue-encoding", name=NAME), True)
        if garbled := self._catalogue.garbled:
            yield Problem.of(
                Message("catalogue-garbled.lines", numbers=garbled[:50], name=NAME), False
            )
        doubtful = set()
        for song in self.songs:
            folder = self._records[song.number].folder
            missing = list(self._missing(song).values())
            if missing or not (entries_of(song) or song.protected):
                is_there = song.protected or self.store.find(folder)
                finding = Message("song-missing.folder", song=describe(song), folder=folder)
                if is_there and missing:
                    finding = Message("song-missing.file", song=describe(song), path=missing[0])
                candidates = [] if song.protected else self._candidates(song)
                doubtful |= {entry.folder for entry in candidates}
                yield catalogued_disk.missing_problem(
                    song, candidates, can_drop=not song.protected, finding=finding
                )
        for folder in self._strays():
            message = Message("song-uncatalogued.folder", folder=folder)
            yield Problem.of(message, f"{folder}/" not in doubtful)
