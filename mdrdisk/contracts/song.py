"""A song on a disk, and a song ready to go on one."""

from dataclasses import dataclass, field

from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.store import Store
from mdrdisk.floppy.directory import Entry


@dataclass(frozen=True)
class Song:
    """A song as the instrument lists it. The fields after `size` depend on the instrument."""

    number: int
    title: str
    files: tuple[str, ...]
    size: int
    slot: int | None = None
    smf: int | None = None
    standard: str | None = None
    channels: tuple[int, ...] = ()
    model: str | None = None
    _entries: tuple[Entry, ...] = field(default=(), repr=False, compare=False)
    protected: bool = False
    _refusal: str = field(default="", repr=False, compare=False)  # why its files are left alone
    lines: tuple[str, ...] = ()  # the title, as a display of several lines shows it
    seconds: float | None = field(default=None, compare=False)  # a listing alone leaves these two
    damaged: bool = field(default=False, compare=False)  # as they are; see `ls.measured`


def entries_of(song: Song) -> tuple[Entry, ...]:
    return song._entries


def contents_of(store: Store, song: Song) -> list[bytes]:
    """Return as much of each of a song's files as can be read."""
    return [store.salvage(entry).data for entry in entries_of(song)]


def entry_of(song: Song, extension: str) -> Entry | None:
    return next((entry for entry in entries_of(song) if entry.short.endswith(extension)), None)


def name_of(song: Song) -> str:
    return song.title or ", ".join(song.files)


def describe(song: Song) -> str:
    return Message("thing.song", number=song.number, title=name_of(song))


def refusal_of(song: Song | None) -> str:
    if not (song and song._refusal):
        return ""
    return Message("song-refused", song=describe(song), refusal=song._refusal)


def require_open(song: Song | None) -> None:
    if refusal := refusal_of(song):
        raise MdrError(refusal)


def require_editable(song: Song | None, force: bool) -> None:
    require_open(song)
    if song and song.protected and not force:
        raise MdrError("write-protected", song=describe(song))


@dataclass
class NewSong:
    """A song in the form that its instrument stores."""

    label: str
    title: str
    files: dict[str, bytes]  # by extension, such as ".MID", or by a name of their own
    record: bytes = b""  # its entry for a catalogue
    slot: int | None = None  # the one that it would like
    converted: bool = False
    needs_catalogue: bool = False  # none of its files can hold its title
    leads_on: bool = False  # it needs the next song to be in the next slot
