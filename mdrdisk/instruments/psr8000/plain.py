"""A disk that belongs to no instrument yet. Its MIDI files are its songs, wherever they lie."""

from collections.abc import Iterator

from mdrdisk.disks.instrument import Problem
from mdrdisk.disks.song import Song
from mdrdisk.disks.store import Store
from mdrdisk.instruments.psr8000.disk import Psr8000


class Plain(Psr8000):
    """Giving a song a title or a place needs a catalogue, which makes it a PSR-8000 disk."""

    kind = "plain"
    name = "Plain"
    is_plain = can_change_kind = shows_long_names = True

    @classmethod
    def claims(cls, volume: Store) -> bool:
        return True

    def is_catalogued(self, song: Song) -> bool:
        return True

    def problems(self) -> Iterator[Problem]:
        return iter(())
