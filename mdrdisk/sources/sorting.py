"""Sorting the files that were met into songs, catalogues and the rest."""

from collections.abc import Iterable, Sequence

from mdrdisk.basics import text
from mdrdisk.basics.errors import InUseError, MdrError, about
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.sources import addresses
from mdrdisk.sources.addresses import Address, Addresses

_STYLES = (".sty", ".prs", ".sst", ".bcs", ".pcs", ".pst", ".fps", ".usr")  # they start with MThd


class Sorter:
    """A file is opened only if its name leaves a doubt, and then once."""

    def __init__(self) -> None:
        songs = [format for format in detection.formats() if format.is_song]
        catalogues = [format for format in detection.formats() if not format.is_song]
        self._of_songs = {extension for format in songs for extension in format.extensions}
        self._of_catalogues = {extension for each in catalogues for extension in each.extensions}
        self._of_collections = {extension for format in songs for extension in format.collections}
        self._sniffed: dict[Address, Format | None] = {}

    def is_catalogue(self, file: Address) -> bool:
        """Where songs and catalogues share an extension, the contents decide."""
        if file.extension not in self._of_catalogues:
            return False
        if file.extension not in self._of_songs:
            return True
        format = self._format_of(file)
        return format is not None and not format.is_song

    def is_catalogue_among_songs(self, file: Address) -> bool:
        return file.extension in self._of_songs and self.is_catalogue(file)

    def is_song_by_name(self, file: Address) -> bool:
        extension = file.extension
        if extension not in self._of_songs or extension in self._of_collections:
            return False
        return extension not in self._of_catalogues or not self.is_catalogue(file)

    def is_song_by_content(self, file: Address) -> bool:
        """For a file whose name says nothing. A listing counts only where it is named."""
        if detection.named(file.extension) or file.extension in _STYLES:
            return False
        head = _head(file)
        format = detection.sniff(head, file.extension) if head else None
        return format is not None and format.is_song and not format.is_listing(head)

    def is_song_as_named(self, file: Address) -> bool:
        """For a file that the user named. It may be a listing, or have any extension."""
        return detection.named(file.extension) is not None or self._format_of(file) is not None

    def _format_of(self, file: Address) -> Format | None:
        if file not in self._sniffed:
            self._sniffed[file] = detection.sniff(_head(file), file.extension)
        return self._sniffed[file]


def _head(file: Address) -> bytes:
    """Empty if it cannot be read. Whoever loads it as a song says why."""
    try:
        with about(file.label):
            return addresses.head(file)
    except MdrError as error:
        require_titles(file, error)
        return b""


def require_titles(file: Address, error: MdrError) -> None:
    """Songs must not travel without their titles only because another program is reading those."""
    if isinstance(error, InUseError) and file.place[1].upper() in disk_kinds.catalogue_names():
        raise error


def companion_patterns(neighbours: Iterable[Address]) -> dict[str, str]:
    """By each song's stem, the pattern for the other files of that stem that belong to it."""
    patterns = {}
    for file in neighbours:
        format = detection.named(file.extension)
        if format and format.companions:
            patterns[text.split_name(file.place[1])[0].casefold()] = format.companions
    return patterns


def songs_among(group: Sequence[Address], *, keeps_settings: bool) -> list[Addresses]:
    """Settings, one performance and their companions are one song. Any other file is its own."""
    if len(group) < 2:
        return [tuple(group)] if group else []
    known = {file: format for file in group if (format := detection.named(file.extension))}
    settings = [file for file, format in known.items() if format.role is Role.SETTINGS]
    own = [file for file, format in known.items() if format.takes_settings]
    if not settings and not own:
        return [(file,) for file in group]
    # A listing is a performance only for lack of any other.
    listings = [
        file for file in group if file not in known and detection.loosely_named(file.extension)
    ]
    foreign = [file for file, format in known.items() if format.role is Role.PERFORMANCE] + listings
    were_together = any(file.on_disk or file.listed for file in group)
    performance = (own or (foreign if keeps_settings or were_together else []))[:1]
    companions = [file for file in group if file not in known and file not in listings]
    song = (*performance, *settings, *companions)
    return [song, *((file,) for file in group if file not in song)]
