"""A song on a disk, and a song ready to go on one."""

from dataclasses import dataclass, field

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


def entries_of(song: Song) -> tuple[Entry, ...]:
    return song._entries


def entry_of(song: Song, extension: str) -> Entry | None:
    return next((entry for entry in entries_of(song) if entry.short.endswith(extension)), None)


def describe(song: Song) -> str:
    return f"song {song.number} ({song.title or ', '.join(song.files)})"


@dataclass
class NewSong:
    """A song in the form that its instrument stores."""

    label: str
    title: str
    files: dict[str, bytes]  # by extension, such as ".MID"
    record: bytes = b""  # its entry for a catalogue
    slot: int | None = None  # the one that it would like
    converted: bool = False
    leads_on: bool = False  # it needs the next song to be in the next slot
