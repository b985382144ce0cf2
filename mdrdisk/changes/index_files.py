"""The files that list a stick's songs. They follow from its disks, and so are no one step's own.

Whoever changes a file says so here, and `sticks.upkeep` then brings its stick's index up to date.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

LEDGER, JOURNAL = ".jsonl", ".pending"  # the extensions that they have
LONGEST_HEADER = 1 << 16
_INDEX = re.compile(r"(?:mdrdisk-)?((?:.+-)?index)\.(?:csv|html|jsonl)")
_DEPTH = 3  # a STAGEA's file lies in its song's folder, in an album's, on the stick

_changed: ContextVar[set[Path] | None] = ContextVar("changed", default=None)


@contextmanager
def watching() -> Iterator[set[Path]]:
    """Collect the paths that are written, deleted or renamed inside the block."""
    paths: set[Path] = set()
    token = _changed.set(paths)
    try:
        yield paths
    finally:
        _changed.reset(token)


def tell(*paths: Path) -> None:
    if (changed := _changed.get()) is not None:
        changed.update(paths)


def settle(stick: Path) -> None:
    """Say that this stick's index has been written, after all that has changed there."""
    if changed := _changed.get():
        changed -= {path for path in changed if path.is_relative_to(stick)}


def is_stick(folder: Path) -> bool:
    return any((folder / f"index{ending}").is_file() for ending in (LEDGER, JOURNAL))


def header_of(stick: Path) -> dict[str, Any]:
    """Return the first line of the journal, or else of the ledger. Nonsense counts as nothing."""
    import json  # most listings meet no stick

    for path in (stick / f"index{ending}" for ending in (JOURNAL, LEDGER)):
        with suppress(OSError, ValueError, TypeError, RecursionError), path.open("rb") as file:
            return dict(json.loads(file.readline(LONGEST_HEADER)))
    return {}


def last_kind(stick: Path) -> str:
    """Return the kind of disk that a stick was last packed with."""
    request = header_of(stick).get("request")
    return str(request.get("kind")) if isinstance(request, dict) else ""


def stick_of(path: Path) -> Path | None:
    with suppress(OSError):
        return next(filter(is_stick, path.parents[:_DEPTH]), None)
    return None


def is_derived(path: Path, digest: str | None) -> bool:
    """Whether a file with this digest is a ledger, or an index that nobody has written in."""
    if not (found := _INDEX.fullmatch(path.name)):
        return False
    ledger = path.with_name(found[1] + LEDGER)
    with suppress(OSError), ledger.open("rb") as file:
        header = file.readline(LONGEST_HEADER)
        is_ours = header.startswith(b'{"mdrdisk-pack"')
        return is_ours and (path == ledger or digest is None or digest.encode() in header)
    return False
