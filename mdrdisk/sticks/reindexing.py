"""Writing a stick's index anew from its disks. That loses nothing, so it is no step of `undo`."""

import os
from collections.abc import Collection
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, about
from mdrdisk.changes import index_files
from mdrdisk.changes.change import Lock
from mdrdisk.sources import naming
from mdrdisk.sticks import index, layout_choice
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.stick import Stick


def rebuild(layout: Layout, *, dry_run: bool) -> list[Path]:
    """Read every disk, and return the paths of the indexes that had to change."""
    with about(layout.folder), Lock(layout.folder, dry_run=dry_run):
        stick = Stick(layout)
        stick.say_losses()
        stale = index.stale(layout, stick.settled())
        if not dry_run:
            index.require_free(layout)
            stick.write_indexes()
        return stale


def after_changes(folder: Path, names: Collection[str]) -> None:
    """`names` are those on the stick that have changed. The change stands even if this fails."""
    try:
        with about(folder), Lock(folder), report.collecting() as told:
            layout = layout_choice.of_stick(naming.nearby(folder))
            if _concern_disks(layout, names):
                index.require_free(layout)
                Stick(layout, changed=names).write_indexes()
    except MdrError as error:
        report.note("index-out-of-date", stick=naming.nearby(folder), reason=error.headline)
    else:
        report.extend(note for note in told.notes if note.code == "index-edited")


def _concern_disks(layout: Layout, names: Collection[str]) -> bool:
    """A file that is gone may have been a disk, and a ledger that was undone may be behind."""
    own = {layout.index_path(index_files.LEDGER).name, *map(os.path.basename, layout.existing())}
    return any(name in own or not (layout.folder / name).is_file() for name in names)
