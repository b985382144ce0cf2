"""The files that a command makes. They replace others only by force, and then can be undone."""

import os
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NotFoundError, about
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import ownership, saving


class OutputFile(NamedTuple):
    content: saving.Content | None  # None for a folder
    modified: datetime | None = None


def write_file(
    name: str, data: saving.Content, action: str, *, force: bool, dry_run: bool = False
) -> None:
    with about(name):
        if not Path(name).parent.is_dir():
            raise NotFoundError("folder-absent")
    _write(name, {Path(name): OutputFile(data)}, action, force, dry_run)


def write_folder(
    folder: str,
    outputs: Mapping[Path, OutputFile],
    action: str,
    *,
    force: bool,
    dry_run: bool = False,
) -> None:
    """One step of `undo`. The paths are relative. If any is in the way, none is written."""
    root = Path(folder)
    saving.require_ordinary_name(root)
    with about(folder):
        if root.exists() and not root.is_dir():
            raise MdrError("not-a-folder")
        for path in outputs:
            if not Path(os.path.realpath(root / path)).is_relative_to(os.path.realpath(root)):
                raise MdrError("link-leads-outside", file=root / path)
    _write(
        folder, {root / path: output for path, output in outputs.items()}, action, force, dry_run
    )


def _write(
    target: str, outputs: Mapping[Path, OutputFile], action: str, force: bool, dry_run: bool
) -> None:
    with about(target), Lock(target, dry_run=dry_run) as lock:
        for path, (content, _) in outputs.items():
            if content is not None:
                saving.require_new(path, force)
                saving.require_writable(path)
        files = {path: content for path, (content, _) in outputs.items() if content is not None}
        replaced = [path for path in files if path.exists()]
        if not dry_run:
            for path in files.keys() - set(replaced):
                lock.expect(path, None)
            Change(lock, Heading(action)).write_all(files)
            for path, (content, modified) in outputs.items():
                if content is None:
                    ownership.make_folder(path)
                if modified:
                    with suppress(OSError, OverflowError):
                        os.utime(path, (modified.timestamp(),) * 2)
        report.gone(*map(str, replaced))
