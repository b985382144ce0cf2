"""A folder of songs that are named by their titles, as `get --titles` and `recover` write it.

It is for people to read and for `add` to copy from, so it need not suit an instrument.
"""

from collections.abc import Sequence

from mdrdisk.basics import text
from mdrdisk.disks import health
from mdrdisk.disks.aliased_folder import AliasedFolder
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats import catalogue_aliases
from mdrdisk.formats.catalogue_entry import CatalogueEntry

ONLY_FOR_INSTRUMENTS = ("long-name", "song-uncatalogued", "catalogue-absent")
"""The problems that are none in such a folder."""


def is_by_titles(disk: OpenDisk, remembered: Sequence[CatalogueEntry]) -> bool:
    """`remembered` are the songs that `get` or `recover` is known to have written there."""
    folder = disk.store
    if not isinstance(folder, AliasedFolder):
        return False
    files = [entry for entry in disk.files() if health.is_song_file(entry.short)]
    catalogued = {name for song in disk.songs if song.slot is not None for name in song.files}
    fetched = (song for song in remembered if song.files[0] not in catalogued)
    if folder.has_titles_for_names or any(_is_named_by(s.title, s.files[0]) for s in fetched):
        return True

    def has_its_own_title(entry: Entry) -> bool:
        """A name that an instrument could have written may be the title by chance."""
        if entry.name == directory.fit_name(entry.name):
            return False
        return _is_named_by(health.of_file(entry, folder.salvage(entry).data).title, entry.name)

    has_catalogue = any(map(folder.find, disk.instrument.own_files))
    return not has_catalogue and any(map(has_its_own_title, files))


def _is_named_by(title: str, path: str) -> bool:
    return catalogue_aliases.is_named_by(title, text.split_name(path.rpartition("/")[2])[0])
