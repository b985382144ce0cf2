"""Changes to the songs of an open disk. Each happens whole or not at all."""

from mdrdisk.basics.errors import MdrError
from mdrdisk.disks import selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.selection import Selector
from mdrdisk.disks.song import Song, describe, name_of, require_editable


def remove(disk: OpenDisk, wanted: tuple[Selector, ...], *, force: bool = False) -> list[str]:
    """All are looked up before any goes. Returns what went, in words."""
    action = "rm " + " ".join(str(s.number if isinstance(s, Song) else s) for s in wanted)
    with disk.editing(action, any_file=force) as editor:
        picks = [pick for song in wanted for pick in selection.select(disk, song)]
        for pick in picks:
            require_editable(pick.song, force)
            if disk.volume.is_shared and any(entry.is_folder for entry in pick.entries):
                raise MdrError("folder-not-removed", path=pick.entries[0].path)
        entries = list(dict.fromkeys(entry for pick in picks for entry in pick.entries))
        whole = [pick.song for pick in picks if pick.song and pick.is_song]
        disk.instrument.remove(editor, entries, list(dict.fromkeys(whole)))
    disk.touched += map(name_of, dict.fromkeys(whole))
    gone = (describe(p.song) if p.song and p.is_song else p.entries[0].path for p in picks)
    return list(dict.fromkeys(gone))


def _touched(disk: OpenDisk, number: int) -> Song:
    song = selection.select_song(disk, number)
    disk.touched.append(name_of(song))
    return song


def move(disk: OpenDisk, wanted: Selector, number: int) -> Song:
    with disk.editing(f"mv {describe(selection.select_song(disk, wanted))} to {number}") as editor:
        disk.instrument.move(editor, selection.select_song(disk, wanted), number)
    return _touched(disk, number)


def rename(disk: OpenDisk, wanted: Selector, title: str, *, force: bool = False) -> Song:
    with disk.editing(f"rename {describe(selection.select_song(disk, wanted))}") as editor:
        require_editable(song := selection.select_song(disk, wanted), force)
        number = disk.instrument.rename(editor, song, title)
    return _touched(disk, number)


def rebuild(disk: OpenDisk, *, compact: bool) -> list[str]:
    with disk.editing("rebuild") as editor:
        return disk.instrument.rebuild(editor, compact)
