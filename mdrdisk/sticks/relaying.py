"""Laying a stick out anew, for another emulator than the one that it was written for."""

import os
from pathlib import Path

from mdrdisk.basics.errors import FormatError, about
from mdrdisk.contracts.request import Request
from mdrdisk.disks import opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.lookup import disk_kinds
from mdrdisk.sources import disk_search, whole_disks
from mdrdisk.sticks import destination, ff_cfg, putting
from mdrdisk.sticks.emulators import Dump, Layout
from mdrdisk.sticks.stick import Stick


def _request_for(disk: OpenDisk, stick: Stick) -> Request:
    kind = type(disk.instrument)
    return Request(kind, disk.size, stick.model_for(kind))


def _strangers(old: Layout, new: Layout) -> list[str]:
    """Return the paths of the disks that the new emulator would not find as they are."""
    if isinstance(old, Dump) or isinstance(new, Dump):
        if old.existing():
            raise FormatError("dump-is-not-relaid", file=old.folder)
        return []
    return [path for path in old.existing() if not new.would_name(os.path.basename(path), old)]


def is_needed(old: Layout, new: Layout) -> bool:
    return bool(_strangers(old, new)) or (
        ff_cfg.Config(old.folder).is_ours and type(old) is not type(new)
    )


def _plan(paths: list[str], staying: list[str], new: Layout) -> tuple[dict[str, str], list[int]]:
    """Return each disk's new name by its path, and the sizes of the files that are to be written.

    A disk that an interrupted run has copied already gets the name of that copy.
    """
    copies = {
        digest: os.path.basename(path)
        for path in staying
        for digest in disk_search.visit([path], putting.digest_of_files, lambda _: None)
    }
    names: dict[str, str] = {}
    sizes: list[int] = []
    for path in paths:
        with about(path):
            disk = opening.for_reading(path)
            size = putting.stored(disk, new).size_name
            if new.size not in (None, size):
                raise FormatError("emulator-size", size=new.size)
            copy = copies.pop(putting.digest_of_files(disk), None)
            names[path] = name = (
                copy if copy and disk.songs else new.claim(putting.subject_of(disk))
            )
            sizes += new.new_files(name, size, [entry.size for entry in disk.files()])
    return names, sizes


def relay(old: Layout, new: Layout) -> list[str]:
    """Write each disk under its new name, and only then delete it. Return the new names.

    The disks keep their order and their files, and the ledger follows them. The emulator's settings
    are written anew if they are still as mdrdisk wrote them. It is all one step of `undo`.
    """
    with destination.opened(new, "relay", dry_run=False, only_fat=True, deletes=True) as place:
        stick, paths, change = Stick(old), _strangers(old, new), new.change
        staying = [path for path in new.existing() if path not in paths]
        new.start(list(map(os.path.basename, staying)), [])
        names, sizes = _plan(paths, staying, new)
        place.require_room(sizes, len(stick.songs), 0)
        stick.require_free()
        going = [Path(p, file) for p in paths for file in whole_disks.to_take_away(p, change.lock)]
        albums = {}
        for path, name in names.items():
            place.require_present()
            disk = opening.for_reading(path)
            albums[name] = putting.album_on(new, disk)
            if not (new.folder / name).exists():
                new.write(name, putting.stored(disk, new), _request_for(disk, stick).hfe_interface)
        if not new.has_settings and (config := ff_cfg.Config(old.folder)).is_ours:
            going.append(config.path)
        change.write_all(dict.fromkeys(going))
        for path in paths:
            whole_disks.remove_empty_folders(path)
        new.finish(stick.own_request() or Request(disk_kinds.named(None)), anew=True)
        stick.move_to(new, {os.path.basename(path): name for path, name in names.items()}, albums)
        stick.write_indexes(change)
    return list(names.values())
