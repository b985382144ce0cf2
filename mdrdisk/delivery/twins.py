"""Telling that an offered song is on the disk already."""

from collections.abc import Iterable, Mapping

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import NewSong, Song, contents_of, refusal_of
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sources.incoming import Offered

_Contents = tuple[bytes, ...]


class Twins:
    """A song is known by its files as they are stored, or by the source that it was made from.

    Each song on the disk answers once, so a second copy in the same offer is new.
    """

    def __init__(self, disk: OpenDisk, kind: type[InstrumentDisk], made_from: Mapping[int, str]):
        """`made_from` has the digest of each song's source, by its number, where that is known."""
        self.found: list[tuple[Offered, Song]] = []
        self._kind, self._made_from = kind, made_from
        self._unanswered = {
            song: self._contents(contents_of(disk.store, song))
            for song in disk.songs
            if not refusal_of(song)
        }

    def _contents(self, files: Iterable[bytes]) -> _Contents:
        return tuple(sorted(map(self._kind.without_place, files)))

    def has_source(self, source: Offered) -> bool:
        """This knows a song that has been retitled or arranged anew, and needs no preparing."""
        digest = source.digest if self._made_from else ""
        same = [song for song in self._unanswered if self._made_from.get(song.number) == digest]
        return self._answer(source, same)

    def has_prepared(self, source: Offered, new: NewSong) -> bool:
        contents = self._contents(new.files.values())
        same = [song for song, stored in self._unanswered.items() if stored == contents]
        return self._answer(source, sorted(same, key=lambda song: song.title != new.title))

    def _answer(self, source: Offered, songs: list[Song]) -> bool:
        for song in songs[:1]:
            del self._unanswered[song]
            self.found.append((source, song))
        return bool(songs)
