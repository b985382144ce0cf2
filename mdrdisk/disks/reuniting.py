"""What belongs together among the files that have lost their names, as after a quick format."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from mdrdisk.basics import memory, text
from mdrdisk.disks.finds import Find
from mdrdisk.formats.file_format import Format, Likelihood, Role
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.lookup import detection

_PADDING = 2048  # bytes, that an instrument may have left after a file's own end

_Matches = dict[int, tuple[Find, str]]
"""By an entry's place in its catalogue: its file, and the code of a note if that is only likely."""


def _format(find: Find) -> Format | None:
    return detection.named(text.split_name(find.name)[1])


def _nameless(finds: Sequence[Find]) -> list[Find]:
    """In the order in which they lay."""
    return sorted((find for find in finds if find.extent), key=lambda find: find.extent.start)


def _are_halves(settings: Find, performance: Find) -> bool:
    one, other = _format(settings), _format(performance)
    return bool(one and other and one.role is Role.SETTINGS and other.takes_settings)


def pair_halves(finds: Sequence[Find]) -> None:
    """Give one stem to settings and a performance that lay side by side.

    A disk has its songs' halves in one order, so the order that makes more pairs is taken. If
    neither does, the settings come first, as they are assumed to when a song is recorded.
    """
    neighbours = [
        (one, other)
        for one, other in pairwise(_nameless(finds))
        if 0 <= other.extent.start - one.extent.stop < _PADDING
    ]
    settings_first = [pair for pair in neighbours if _are_halves(*pair)]
    settings_last = [pair for pair in neighbours if _are_halves(*reversed(pair))]
    for first, second in max(settings_first, settings_last, key=len):
        second.name = text.split_name(first.name)[0] + text.split_name(second.name)[1].upper()
        first.inferred = second.inferred = "paired-by-place"


def match_catalogue(finds: Sequence[Find]) -> None:
    """Give nameless songs their names, titles and order from a catalogue that was found with them.

    Free space may have older versions of the catalogue too, so the one that fits best is used.
    """
    nameless = _nameless(finds)
    with memory.looking():  # each song is held against every entry
        tried = list(_each_catalogue(nameless))
    if not tried:
        return

    def merit(attempt: tuple[list[CatalogueEntry], _Matches]) -> tuple[int, int, int]:
        entries, matches = attempt
        return len(matches), -len(entries), sum(not doubt for _, doubt in matches.values())

    entries, matches = max(tried, key=merit)
    after = max((find.place or 0 for find in finds), default=0)
    for place, index in enumerate(sorted(matches), after + 1):
        (find, doubt), entry = matches[index], entries[index]
        find.name, find.title, find.listed = entry.files[0], entry.title or find.title, entry
        find.place, find.inferred = place, doubt


def _each_catalogue(nameless: list[Find]) -> Iterator[tuple[list[CatalogueEntry], _Matches]]:
    songs = [find for find in nameless if (format := _format(find)) and format.is_song]
    for data, format in {find.data: _format(find) for find in nameless}.items():
        if format and format.likelihood and (entries := format.listed(data)):
            table = [[format.likelihood(e, s.data, s.title) for s in songs] for e in entries]
            yield entries, _Matching(songs, table).matches()


class _Matching:
    """`table` says, for each entry, how likely each song is to be its file."""

    def __init__(self, songs: list[Find], table: list[list[Likelihood]]) -> None:
        self._songs, self._table = songs, table
        self._found: dict[int, tuple[int, str]] = {}

    def matches(self) -> _Matches:
        """Go from the surest evidence to the weakest."""
        for least in (Likelihood.TITLE_AND_FACTS, Likelihood.TITLE):
            for entry, candidates in self._open(least).items():
                taken = {song for song, _ in self._found.values()}
                for song in [song for song in candidates if song not in taken][:1]:
                    self._found[entry] = song, ""
        for entries, songs in self._groups():
            if len(entries) == len(songs) == 1:
                self._found[entries[0]] = songs[0], "titled-by-facts"
        by_place = dict(self._found)
        for entries, songs in self._groups():
            if len(entries) == len(songs):
                pairs = zip(entries, songs, strict=True)
                by_place |= {entry: (song, "titled-by-place") for entry, song in pairs}
        order = [song for _, (song, _) in sorted(by_place.items())]
        if order == sorted(order):  # or else a song was moved in the list, and places say nothing
            self._found = by_place
        return {entry: (self._songs[song], doubt) for entry, (song, doubt) in self._found.items()}

    def _open(self, least: Likelihood) -> dict[int, tuple[int, ...]]:
        """The entries that have no file yet, each with the free songs that are this likely."""
        taken = {song for song, _ in self._found.values()}
        return {
            entry: tuple(n for n, each in enumerate(row) if each >= least and n not in taken)
            for entry, row in enumerate(self._table)
            if entry not in self._found
        }

    def _groups(self) -> list[tuple[list[int], tuple[int, ...]]]:
        """Entries that fit the very same songs, with those songs, if no other entry fits one."""
        groups: dict[tuple[int, ...], list[int]] = {}
        for entry, songs in self._open(Likelihood.FACTS).items():
            groups.setdefault(songs, []).append(entry)
        return [
            (entries, songs)
            for songs, entries in groups.items()
            if all(other == songs or set(other).isdisjoint(songs) for other in groups)
        ]
