"""Telling whether a song that is offered to a stick is there already, under any title."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property, partial

from mdrdisk.contracts.song import NewSong, entries_of, refusal_of
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sources import disk_search
from mdrdisk.sticks.earlier_releases import PossibleTitles, key, music
from mdrdisk.sticks.index import Row
from mdrdisk.sticks.origins import Origins


def digest_of(title: str, contents: Iterable[bytes]) -> str:
    digest = hashlib.sha256(title.encode(errors="replace"))
    for data in contents:
        digest.update(data)
    return digest.hexdigest()[:16]


class KnownSongs:
    """Each song that a stick knows answers once, so a second copy of it is new.

    A row that answers is told what its source gives today, so that it is found at once next time.
    """

    def __init__(
        self,
        present: list[Row],
        changed: list[Row],
        paths: Mapping[str, str],
        labels: Iterable[str],
        titled_otherwise: Callable[[str], str],
    ) -> None:
        """`changed` are the ledger's songs that are no longer on their disks as they were packed.

        A song that is offered again under one of the `labels` answers only to that label. For a
        label, `titled_otherwise` returns the song's digest with the other choice of `--title-from`.
        """
        self._titled_otherwise = titled_otherwise
        self._present, self._changed, self._paths = present, changed, paths
        self._rows = [*present, *changed]
        self._origins = Origins(labels)
        self._by_digest: dict[object, list[int]] = {}
        self._answered: set[int] = set()
        self._music: dict[int, set[str]] = {}
        for number, row in enumerate(self._rows):
            for digest in {row.digest, row.packed_as or row.digest}:
                wanted = (digest, row.source) if row.source in self._origins.labels else digest
                self._by_digest.setdefault(wanted, []).append(number)

    def has(self, song: NewSong, digests: list[str], titles: PossibleTitles) -> bool:
        """The first digest is today's, and the others are those of earlier releases."""
        if len(self._answered) == len(self._rows):
            return False
        keys = (wanted for each in digests for wanted in ((each, song.label), each))
        same = (number for wanted in keys for number in self._by_digest.get(wanted, ()))
        number = next((n for n in same if n not in self._answered), None)
        if number is None:
            number = self._under_another_title(song, titles)
        if number is None:
            return False
        self._answered.update(self._with_its_double(number))
        row = self._rows[number]
        row = row._replace(source=row.source or song.label, packed_as=digests[0])
        if self._is_present(number):
            self._present[number] = row
        else:
            self._changed[number - len(self._present)] = row
        return True

    def _is_present(self, number: int) -> bool:
        return number < len(self._present)

    @cached_property
    def _by_title(self) -> dict[str, list[int]]:
        titled: dict[str, list[int]] = {}
        for number, row in enumerate(self._rows):
            titled.setdefault(key(row.title), []).append(number)
        return titled

    def _namesakes(self, number: int) -> tuple[list[int], list[int]]:
        """Return the rows with this one's disk and title that the ledger and the disk disagree on.

        The first are songs that the ledger does not know, and the second its changed ones. They are
        the same songs if each file has its place written into it, and none was removed.
        """
        row = self._rows[number]
        alike = [n for n in self._by_title[key(row.title)] if self._rows[n].disk == row.disk]
        strangers = [n for n in alike if self._is_present(n) and not self._rows[n].packed_as]
        return strangers, [n for n in alike if not self._is_present(n)]

    def _with_its_double(self, number: int) -> Iterable[int]:
        """A song that has two rows answers only once."""
        strangers, changed = self._namesakes(number) if self._changed else ([], [])
        pairs = zip(strangers, changed, strict=True) if len(strangers) == len(changed) else ()
        return next((pair for pair in pairs if number in pair), [number])

    def _under_another_title(self, song: NewSong, titles: PossibleTitles) -> int | None:
        """Find a row that has one of the song's possible titles, and its bytes or its music."""
        contents = [song.files[name] for name in sorted(song.files)]
        own_music = cache(partial(music, contents))
        other_digest = cache(partial(self._titled_otherwise, song.label))

        def origin(number: int) -> str | None:
            return self._origins.of(self._rows[number].source)

        def is_same(number: int) -> bool:
            row = self._rows[number]
            is_retitled = row.title != song.title or titles.is_written_anew
            is_anothers = origin(number) not in (None, song.label)
            # Only the first release, and whoever copies a disk by hand, leave `packed_as` empty.
            if row.packed_as and is_anothers:
                return False
            if row.packed_as and not is_retitled:  # a title from a name is written into the file
                return other_digest() in (row.packed_as, row.digest)
            if digest_of(row.title, contents) == row.digest:
                return True
            if not (song.converted or is_retitled):
                return False
            stored = self._music_of(number)
            if not stored:  # it was removed, so only its source can tell
                return origin(number) == song.label
            return bool(own_music()) and own_music() in stored

        keys = {key(song.title), *titles.keys}
        likely = {n for each in keys for n in self._by_title.get(each, ())} - self._answered
        in_order = sorted(likely, key=lambda n: (origin(n) != song.label, n))
        return next(filter(is_same, in_order), None)

    def _music_of(self, number: int) -> set[str]:
        """Return what a row's song may play, or nothing if that song may be gone from its disk."""
        if number not in self._music:
            path, look = self._paths[self._rows[number].disk], partial(self._look_for, number)
            self._music[number] = next(disk_search.visit([path], look, lambda _: None), set())
        return self._music[number]

    def _look_for(self, number: int, disk: OpenDisk) -> set[str]:
        """A song can seem changed though it is still there.

        Its title may be read in another way by now, or its place may be written into its file.
        """
        row = self._rows[number]
        files = {
            song.number: [disk.store.salvage(entry).data for entry in entries_of(song)]
            for song in disk.songs
            if not refusal_of(song)
        }
        there = [n for n in files if digest_of(row.title, files[n]) == row.digest]
        if not there:
            strangers, changed = self._namesakes(number)
            there = [self._rows[n].number for n in strangers if len(strangers) >= len(changed)]
        return {music(files[n]) for n in there if n in files}
