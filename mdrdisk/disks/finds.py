"""One file that `recover` has found on a disk."""

from dataclasses import dataclass

from mdrdisk.basics.gaps import Gap
from mdrdisk.formats.song_file import CatalogueEntry


@dataclass
class Find:
    name: str  # on the disk, or made up from its place there
    folder: str
    data: bytes
    origin: str  # "live", "deleted" or "found"
    why_partial: str
    title: str
    short: str = ""  # what a catalogue calls it, if it has a long name
    listed: CatalogueEntry | None = None
    place: int | None = None  # in the disk's catalogue, from 1
    extent: range = range(0)  # the bytes of the disk that it lay among, if it had lost its name
    inferred: str = ""  # the code of a note, if its partner or its title is only likely
    gaps: tuple[Gap, ...] = ()  # where it was taken up again after unreadable sectors
