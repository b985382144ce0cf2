"""Telling by its finished form whether a song that is offered to a stick is there already.

This finds the songs whose source the ledger does not know: those that an earlier release packed,
perhaps under another title or in another arrangement, and those that came on the stick in
another way.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property, partial
from itertools import chain

from mdrdisk.contracts.song import NewSong
from mdrdisk.sticks import sightings
from mdrdisk.sticks.earlier_releases import PossibleTitles, key, music
from mdrdisk.sticks.ledger import Row
from mdrdisk.sticks.origins import Origins
from mdrdisk.sticks.sightings import digest_of


def _first_title(row: Row) -> str:
    return row.left_title or row.title


class KnownSongs:
    """Each song that a stick knows answers once, so a second copy of it is new."""

    def __init__(
        self,
        rows: Mapping[Row, str],
        labels: Iterable[str],
        titled_otherwise: Callable[[str], set[str]],
        is_arranged_otherwise: Callable[[NewSong, list[bytes]], bool],
    ) -> None:
        """`rows` has the path of each one's disk.

        A song that is offered again under one of the `labels` answers only to that label. For a
        label, `titled_otherwise` returns its digests with the other choice of `--title-from`.
        `is_arranged_otherwise` says whether some files are another arrangement of a song.
        """
        self._titled_otherwise = titled_otherwise
        self._is_arranged_otherwise = is_arranged_otherwise
        self._rows = dict(rows)  # that have not answered
        self._origins = Origins(labels)
        self._by_digest: dict[object, list[Row]] = {}
        self._music: dict[Row, str] = {}
        for row in rows:
            is_offered = row.source in self._origins.labels
            for digest in {row.digest, row.left_as, row.made_as} - {""}:
                wanted = (digest, row.source) if is_offered else digest
                self._by_digest.setdefault(wanted, []).append(row)

    def row_of(self, song: NewSong, digests: list[str], titles: PossibleTitles) -> Row | None:
        """The first digest is today's, and the others are those of earlier releases."""
        if not self._rows:
            return None
        keys = (wanted for each in digests for wanted in ((each, song.label), each))
        same = (row for wanted in keys for row in self._by_digest.get(wanted, ()))
        row = next((each for each in same if each in self._rows), None)
        if row := row or self._under_another_title(song, titles):
            del self._rows[row]
        return row

    @cached_property
    def _by_title(self) -> dict[str, list[Row]]:
        titled: dict[str, list[Row]] = {}
        for row in (row for row in self._rows if not row.content):
            for title in {key(row.title), key(_first_title(row))}:
                titled.setdefault(title, []).append(row)
        return titled

    def _under_another_title(self, song: NewSong, titles: PossibleTitles) -> Row | None:
        """Find a row that has one of the song's possible titles, and its bytes or its music."""
        contents = sightings.new_contents(song)
        own_music = cache(partial(music, contents))
        other_digests = cache(partial(self._titled_otherwise, song.label))

        def origin(row: Row) -> str | None:
            return self._origins.of(row.source)

        def is_same(row: Row) -> bool:
            title, digests = _first_title(row), (row.digest, row.left_as, row.made_as)
            is_retitled = {title, row.title} != {song.title} or titles.is_written_anew
            # Only the first release, and whoever copies a disk by hand, leave `made_as` empty.
            if row.made_as and origin(row) not in (None, song.label):
                return False
            if row.made_as and not is_retitled and other_digests().intersection(digests):
                return True  # a title from a name is written into the file
            if digest_of(title, contents) in digests:
                return True
            if not (is_retitled or (song.converted and not row.made_as)):
                return False
            if row.left_as and not row.is_as_left and origin(row) == song.label:
                return True  # it was removed or edited, so only its source can tell
            return bool(row.number and own_music()) and own_music() == self._music_of(row)

        def is_other_arrangement(row: Row) -> bool:
            if not row.number or (row.made_as and origin(row) not in (None, song.label)):
                return False
            return self._is_arranged_otherwise(song, self._contents_of(row))

        keys = sorted({key(song.title), *titles.keys})
        likely = {row: None for each in keys for row in self._by_title.get(each, ())}
        waiting = (row for row in likely if row in self._rows)
        in_order = sorted(waiting, key=lambda row: (origin(row) != song.label, not row.number))
        found = chain(filter(is_same, in_order), filter(is_other_arrangement, in_order))
        return next(found, None)

    def _contents_of(self, row: Row) -> list[bytes]:
        return sightings.contents_at(self._rows[row], row.number)

    def _music_of(self, row: Row) -> str:
        if row not in self._music:
            self._music[row] = music(self._contents_of(row))
        return self._music[row]
