"""Moving a disk's steps to its new name. If that is cut short, the next change finishes it."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from mdrdisk.basics.errors import MdrError
from mdrdisk.changes import history
from mdrdisk.computer import files, held_files, ownership, saving, state

_NOTICES = "moving"  # a folder beside the history


def _mark_place(target: Path, root: Path) -> None:
    """Steps that have moved still give their old path, so their folder says where it belongs."""
    ownership.make_folder(home := history.home_of(target, root))
    if not (home / history.PLACE).exists():
        saving.write_file(home / history.PLACE, json.dumps(str(target)).encode())


def carry(steps: Sequence[Path], target: Path) -> None:
    """Make these steps, which are given the newest first, the newest ones of `target`."""
    for root in set(map(history.root_of, steps)):
        _mark_place(target, root)
    for number, file in enumerate(reversed(steps), history.next_number(target)):
        home = history.home_of(target, history.root_of(file))
        held_files.replace(file, home / history.name_for(number, file.suffix))


@contextmanager
def following(old: Path, new: Path, steps: Sequence[Path], spent: Path | None) -> Iterator[None]:
    """Move a disk's steps to the new name that the block gives the disk, and drop `spent`."""
    root = history.root_of(steps[0])
    notice = root / _NOTICES / f"{state.key(old)}.json"
    facts = [str(old), str(new), list(map(str, steps)), spent and str(spent)]
    _mark_place(new, root)
    ownership.make_folder(notice.parent)
    saving.write_file(notice, json.dumps(facts).encode())
    yield
    with suppress(MdrError, OSError):
        _follow(notice, new, steps, spent)


def _follow(notice: Path, new: Path, steps: Sequence[Path], spent: Path | None) -> None:
    if spent:
        held_files.delete(spent, missing_ok=True)
    carry([file for file in steps if file.exists()], new)
    held_files.delete(notice, missing_ok=True)


def finish(locked: Path | None = None) -> None:
    """Only whoever holds the lock for one of its names can know that a renaming never happened."""
    homes = (root / _NOTICES for root in state.folders())
    for notice in (home / name for home in homes for name in files.names_in(home)):
        with suppress(MdrError, OSError, ValueError, TypeError):
            old, new, steps, spent = json.loads(notice.read_bytes())
            if os.path.lexists(new):
                _follow(notice, Path(new), list(map(Path, steps)), spent and Path(spent))
            elif str(locked) in (old, new):
                held_files.delete(notice)
