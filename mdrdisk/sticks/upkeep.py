"""Keeping a stick's index true, whatever changes one of its disks."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mdrdisk.changes import index_files


@contextmanager
def keeping_indexes() -> Iterator[None]:
    """When the block has ended, rewrite the index of each stick whose disks it has changed."""
    with index_files.watching() as changed:
        yield
    by_stick: dict[Path, set[str]] = {}
    for path in changed:
        if stick := index_files.stick_of(path):
            by_stick.setdefault(stick, set()).add(path.relative_to(stick).parts[0])
    for stick, names in by_stick.items():
        from mdrdisk.sticks import reindexing  # most commands touch no stick

        reindexing.after_changes(stick, names)


def catch_up(name: str) -> None:
    """If a `pack` or `put` was cut short on this stick, or on this disk's, write its index."""
    path = Path(os.path.realpath(name))
    stick = path if index_files.is_stick(path) else index_files.stick_of(path)
    if stick and (stick / f"index{index_files.JOURNAL}").exists():
        from mdrdisk.sticks import reindexing

        reindexing.after_changes(stick, [f"index{index_files.LEDGER}"])
