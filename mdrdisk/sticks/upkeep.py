"""Keeping a stick's index true, whatever changes one of its disks."""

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
