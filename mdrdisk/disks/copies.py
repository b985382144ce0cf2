"""A folder of songs that are named by their titles, as `get --titles` and `recover` write it.

It is for people to read and for `add` to copy from, so it need not suit an instrument.
"""

from collections.abc import Sequence

from mdrdisk import text
from mdrdisk.disks import aliases, health
from mdrdisk.disks.aliased_folder import AliasedFolder
from mdrdisk.disks.listed import Listed
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.directory import Entry

ONLY_FOR_INSTRUMENTS = ("long-name", "song-uncatalogued", "catalogue-absent")
"""The problems that are none in such a folder."""


def is_by_titles(disk: OpenDisk, remembered: Sequence[Listed]) -> bool:
    """`remembered` are the songs that `get` or `recover` is known to have written there."""
    folder = disk.volume
    if not isinstance(folder, AliasedFolder):
        return False
    files = [entry for entry in disk.files() if health.is_song_file(entry.short)]

    def is_named_by(title: str, path: str) -> bool:
        return aliases.is_named_by(title, text.split_name(path.rpartition("/")[2])[0])

    def has_its_own_title(entry: Entry) -> bool:
        return is_named_by(health.of_file(entry, folder.salvage(entry).data).title, entry.name)

    if folder.has_titles_for_names or any(is_named_by(s.title, s.files[0]) for s in remembered):
        return True
    has_catalogue = any(map(folder.find, disk.instrument.own_files))
    return not has_catalogue and any(map(has_its_own_title, files))
