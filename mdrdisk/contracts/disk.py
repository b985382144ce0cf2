"""What every kind of disk must be able to do."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from mdrdisk.basics.errors import DamagedError, MdrError, NoRoomError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.song import NewSong, Song, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.geometry import NO_LABEL
from mdrdisk.formats.song_file import SongFile

if TYPE_CHECKING:
    from mdrdisk.contracts.model import Model


class Problem(NamedTuple):
    code: str
    message: str
    repairable: bool
    songs: tuple[int, ...] = ()

    @classmethod
    def of(cls, message: Message, repairable: bool, songs: tuple[int, ...] = ()) -> "Problem":
        """A problem may have several wordings, whose codes differ after a dot."""
        return cls(message.code.partition(".")[0], message, repairable, songs)


class InstrumentDisk(ABC):
    """One reading of a store. After a change, a new one is made."""

    kind: ClassVar[str]
    name: ClassVar[str]
    capacity: ClassVar[int]
    sizes: ClassVar[tuple[str, ...]]  # the usual one first
    effort: ClassVar[int] = 1  # of preparing a song: about 20 where that means converting it
    entry_bytes: ClassVar[int] = 0  # by which its catalogue grows with each song
    is_plain: ClassVar[bool] = False  # it stands in where no instrument claims a disk
    can_change_kind: ClassVar[bool] = False  # adding to it with --for makes it another kind
    needs_every_song: ClassVar[bool] = False  # or one of its songs would make a new disk its own
    keeps_settings: ClassVar[bool] = False  # a song is settings, a performance or both
    keeps_numbers: ClassVar[bool] = False  # songs never close up, and a move swaps two of them
    has_slots: ClassVar[bool] = False  # and the instrument shows the numbers that are empty
    holds_midi: ClassVar[bool] = True  # a song can be stored as a MIDI file
    catalogues_album: ClassVar[bool] = False  # and so needs no label for it
    is_named_by_album: ClassVar[bool] = False  # it is a folder, and its name is its album title
    shows_long_names: ClassVar[bool] = False
    oem: ClassVar[bytes] = b"MSDOS5.0"
    interface: ClassVar[str]  # for FlashFloppy's FF.CFG
    marks: ClassVar[str] = ""  # a pattern for the names of the files that give its disks away
    song_stem: ClassVar[str] = ""  # how the names that it gives to songs' files begin
    own_files: ClassVar[tuple[str, ...]] = ()  # neither songs nor the user's
    disk_file: ClassVar[str] = ""  # the one among them that tells of the disk, and lists no songs
    json_keys: ClassVar[tuple[str, ...]] = ("slot",)  # the fields of Song that mean something here

    def __init__(self, store: Store) -> None:
        self.store = store
        store.suit(self.sizes)

    @classmethod
    def claims(cls, store: Store) -> bool:
        marks = re.compile(cls.marks, re.IGNORECASE)
        return any(marks.match(entry.short) for entry in store.root.live)

    @classmethod
    def is_given_away(cls, folder: Callable[[], Store]) -> bool:
        """Whether a folder that has one of its `marks` is a disk, though nobody has said so."""
        return True

    @classmethod
    def suits(cls, model: "Model") -> bool:
        return cls.kind in model.kinds.value

    @classmethod
    def without_place(cls, data: bytes) -> bytes:
        """Return a song's file without whatever depends on where on the disk it is stored."""
        return data

    def kept_kind(self) -> "type[InstrumentDisk] | None":
        """Return the kind that the disk has once a song is added, or None if the songs decide."""
        return type(self)

    @cached_property
    def songs(self) -> list[Song]:
        return self.search(lambda _: True)

    @abstractmethod
    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        """The songs whose title and file names, joined by slashes, are wanted."""

    def columns(self, song: Song) -> dict[str, str]:
        """What a listing shows besides the title, by heading."""
        return {}

    @property
    def album(self) -> str:
        """The disk's own title. It is the label, unless a catalogue has room for one."""
        label = self.store.label
        return "" if label == NO_LABEL.decode().rstrip() else label

    def name_album(self, editor: StoreEditor, title: str) -> str:
        """Store as much of the album's title as there is room for, and return that.

        An empty title takes the old one away.
        """
        editor.set_label(label := directory.fit_label(title))
        return label

    def remarks(self) -> list[str]:
        """What a listing says below the songs."""
        return []

    def is_counted(self, song: Song) -> bool:
        """Whether it takes one of the disk's `capacity` of places."""
        return True

    def is_catalogued(self, song: Song) -> bool:
        return True

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        """One of a song's files, with what else the disk knows about it."""
        return song_file

    def format(self, editor: StoreEditor) -> None:  # noqa: B027
        """Add what an empty disk needs."""

    @abstractmethod
    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        """Returns the numbers that the songs got."""

    @abstractmethod
    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        """Delete files. `songs` are those that go whole."""

    @abstractmethod
    def move(self, editor: StoreEditor, song: Song, number: int) -> None: ...

    @abstractmethod
    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        """Returns the song's number afterwards."""

    def rewrite(self, editor: StoreEditor, entry: Entry, data: bytes) -> None:
        """Give a song's file new contents, and have the catalogue follow if it tells of them."""
        editor.overwrite(entry, data)

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        """Returns what was changed. A repair drops no title that any unlisted file could own."""
        return []

    def problems(self) -> Iterator[Problem]:
        return iter(())

    def full(self, wanted: int) -> NoRoomError:
        return NoRoomError(
            "too-many-songs", instrument=self.name, capacity=self.capacity, wanted=wanted
        )

    def displace(self, editor: StoreEditor, songs: list[Song]) -> None:
        """Remove the songs whose places new ones take."""
        self.remove(editor, [entry for song in songs for entry in entries_of(song)], songs)

    def write_title(self, editor: StoreEditor, entry: Entry, title: str) -> None:
        """Put a title into a MIDI file, for a disk that has no catalogue to hold it."""
        from mdrdisk.midi import retitling, smf  # a listing reads no events

        data, damage = editor.salvage(entry)
        if damage:
            raise DamagedError("damaged-and-left", name=entry.name, damage=damage)
        editor.overwrite(entry, retitling.retitled(smf.unwrap(data), title))

    def require_target(self, at: int | None, replace: bool) -> None:
        if replace and at is None:
            raise MdrError("replace-needs-number")

    def require_number(self, number: int, highest: int) -> None:
        if not 1 <= number <= highest:
            raise NotFoundError("number-out-of-range", number=number, highest=highest)
