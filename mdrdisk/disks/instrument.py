"""What every kind of disk must be able to do."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from mdrdisk.disks.song import NewSong, Song
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import NoRoomError, NotFoundError
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.volume import Volume

if TYPE_CHECKING:
    from mdrdisk.floppy.editor import Editor


class Problem(NamedTuple):
    code: str
    message: str
    repairable: bool
    songs: tuple[int, ...] = ()


class InstrumentDisk(ABC):
    """One reading of a volume. After a change, a new one is made."""

    kind: ClassVar[str]
    name: ClassVar[str]
    capacity: ClassVar[int]
    usual_size: ClassVar[str]
    oem: ClassVar[bytes] = b"MSDOS5.0"
    interface: ClassVar[str]  # for FlashFloppy's FF.CFG
    own_files: ClassVar[tuple[str, ...]] = ()  # neither songs nor the user's
    json_keys: ClassVar[tuple[str, ...]]  # the fields of Song that mean something here

    def __init__(self, volume: Volume) -> None:
        self.volume = volume

    @classmethod
    @abstractmethod
    def claims(cls, volume: Volume) -> bool: ...

    @classmethod
    def is_needed_for(cls, song_files: Sequence[SongFile]) -> bool:
        """Whether these files can only mean this instrument."""
        return False

    @classmethod
    @abstractmethod
    def performances(cls, extensions: Sequence[str]) -> list[int]:
        """Which files of one stem can be the performance that goes with its B00, the best first."""

    @classmethod
    @abstractmethod
    def prepare(cls, song_files: Sequence[SongFile], title: str | None, smf0: bool) -> NewSong: ...

    @cached_property
    def songs(self) -> list[Song]:
        return self.search(lambda _: True)

    @abstractmethod
    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        """The songs whose title and file names, joined by slashes, are wanted."""

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        """One of a song's files, with what else the disk knows about it."""
        return song_file

    def format(self, editor: "Editor") -> None:  # noqa: B027
        """Add what an empty disk needs."""

    @abstractmethod
    def add(
        self, editor: "Editor", songs: list[NewSong], at: int | None, replace: bool
    ) -> list[int]:
        """Returns the numbers that the songs got."""

    @abstractmethod
    def remove(self, editor: "Editor", entries: list[Entry], songs: list[Song]) -> None:
        """Delete files. `songs` are those that go whole."""

    @abstractmethod
    def move(self, editor: "Editor", song: Song, number: int) -> None: ...

    @abstractmethod
    def rename(self, editor: "Editor", song: Song, title: str) -> int:
        """Returns the song's number afterwards."""

    @abstractmethod
    def rebuild(self, editor: "Editor", compact: bool) -> list[str]:
        """Returns what was changed."""

    @abstractmethod
    def problems(self) -> Iterator[Problem]: ...

    def full(self, wanted: int) -> NoRoomError:
        return NoRoomError(
            f"{self.name} disks hold {self.capacity} songs, and this would make {wanted}",
            "Remove some, or let 'mdrdisk pack' spread them over several disks.",
        )

    def require_number(self, number: int, highest: int) -> None:
        if not 1 <= number <= highest:
            raise NotFoundError(f"a song cannot be number {number}", f"Use 1 to {highest}.")
