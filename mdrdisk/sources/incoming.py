"""The sources of one `add`, found and read."""

import os
from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from mdrdisk.basics import limits
from mdrdisk.basics.errors import MdrError, NoRoomError, NotFoundError, about
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.formats.file_format import SMF
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.sources import addresses, gathering, sorting
from mdrdisk.sources.addresses import Address


class Incoming:
    """Sources that have been found and read."""

    def __init__(
        self,
        names: list[str],
        image: str,
        *,
        raw: bool = False,
        partial: bool = False,
        within: str = "",
    ) -> None:
        """With `partial`, what cannot be read is listed in `failures`, and stops nothing."""
        with about(image):
            gatherer = gathering.Gatherer(
                os.path.realpath(image).__eq__, everything=raw, within=within
            )
        self.files: dict[Address, SongFile] = {}
        self.failures, self._is_partial = gatherer.failures, partial
        self._groups = gatherer.gather(names)
        self._listed_for = {gatherer.listed_for(group[0]) for group in self._groups}
        self.sizes = [size for size, _ in gatherer.sizes.most_common()]
        self.albums = list(gatherer.albums.values())
        if self.failures and not partial:
            raise self.failures[0]
        self._read(image, raw)
        if not self.files and not self.failures:
            raise NotFoundError("no-songs", file=", ".join(names))

    def _read(self, image: str, raw: bool) -> None:
        total = 0
        for group in self._groups:
            try:
                for address in group:
                    for file in (
                        [addresses.load(address)] if raw else addresses.load_song([address])
                    ):
                        self.files[address] = file
                        total += len(file.data)
            except MdrError as error:
                if not self._is_partial:
                    raise
                self.failures.append(error)
                for address in group:  # half a song is not that song
                    self.files.pop(address, None)
            if total > limits.LISTING_BYTES or len(self._groups) > 1000:
                raise NoRoomError("far-too-much", file=image)

    @cached_property
    def home(self) -> type[InstrumentDisk] | None:
        """The kind of disk that these files ask for, if any."""
        found = [detection.sniff(file.data, file.extension) for file in self.files.values()]
        for_midi = disk_kinds.for_midi_from(self._listed_for) if set(found) == {SMF} else None
        return disk_kinds.home_of(found) or for_midi

    def songs(self, kind: type[InstrumentDisk]) -> list[list[SongFile]]:
        groups = ([address for address in group if address in self.files] for group in self._groups)
        songs = (
            song
            for group in groups
            for song in sorting.songs_among(group, keeps_settings=kind.keeps_settings)
        )
        return [[self.files[address] for address in song] for song in songs]


class Offered(NamedTuple):
    """One song among the sources."""

    number: int  # from 1, in their order
    files: list[SongFile]

    @property
    def label(self) -> str:
        return self.files[0].label

    @property
    def digest(self) -> str:
        """It is the same for the same files, whatever they are called."""
        import hashlib  # only the page has a use for it

        return hashlib.sha256(b"".join(sorted(file.data for file in self.files))).hexdigest()


def offered(songs: list[list[SongFile]], only: Collection[int] | None = None) -> list[Offered]:
    if only is not None and (absent := set(only).difference(range(1, len(songs) + 1))):
        raise NotFoundError("no-such-source", number=min(absent), songs=len(songs))
    numbered = (Offered(number, files) for number, files in enumerate(songs, 1))
    return [song for song in numbered if only is None or song.number in only]
