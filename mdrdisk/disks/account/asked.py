"""What a verb was asked to do to a disk."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import Song
from mdrdisk.floppy.directory import Entry


@dataclass
class Asked:
    """What an edit is to do. The verb fills in what it only learns as it works."""

    kind: type[InstrumentDisk] | None = None  # that the disk may become
    is_new: bool = False  # the disk is made afresh, so its kind and its title are no news
    added: Sequence[int] = ()  # the new songs' numbers
    replaces: bool = False  # what is added or written takes the place of what was there
    removed: Sequence[Entry] = ()
    removed_songs: Sequence[Song] = ()  # those that go whole
    written: Sequence[str] = ()  # the paths of files that are handled as files, and not as songs
    song: Song | None = None  # that is moved or retitled
    number: int = 0  # which that song has afterwards
    retitles: bool = False
    names_album: bool = False
    makes_way: bool = False  # the other songs close up or make room, and keep their order
    mends: bool = False  # it may do whatever it lists in `done`
    done: list[str] = field(default_factory=list)  # the lines that the verb's own result will have
