"""Writing a step of the history. It appears whole, before any of its files changes, or never."""

import json
import os
import tempfile
import time
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from io import BytesIO
from itertools import chain, repeat
from pathlib import Path
from typing import IO, NamedTuple

from mdrdisk.basics import limits, report
from mdrdisk.basics.errors import MdrError, about
from mdrdisk.changes import history
from mdrdisk.changes.disk_identity import Identity
from mdrdisk.changes.history import BLOCK
from mdrdisk.computer import held_files, ownership, saving, state


class Replacement(NamedTuple):
    """What is about to happen to one file."""

    path: Path
    before: str | None  # its digest now, or None if it is absent
    content: saving.Content | None  # None if it goes
    blank: bytes | None = None  # for an absent file, what `undo` leaves in its place

    @property
    def is_creation(self) -> bool:
        return self.before is None and self.blank is None

    @property
    def after(self) -> str | None:
        return None if self.content is None else history.digest(self.content)


class Heading(NamedTuple):
    """What the history says of a step, and how it is to be kept."""

    action: str
    names: Sequence[str] = ()  # of the songs or disks that the step is about
    stack: str = history.UNDO
    made: float | None = None  # undoing and redoing keep the time of the command itself
    may_use_spare: bool = True
    keeps_creations: bool = False


class Recorder:
    """Its methods raise MdrError if the history cannot be written."""

    def __init__(self, target: Path) -> None:
        self._target = target
        self._state, self._spare = state.folder(), state.spare_folder()
        self._created: list[Path] = []  # made before there was a step
        self._began = time.time()
        self.file: Path | None = None
        self._here = ""
        with suppress(OSError):
            self._here = os.getcwd()

    def record(
        self, replacements: Sequence[Replacement], heading: Heading, disk: Identity | None
    ) -> None:
        """Add these files to the step. New files lose nothing, so alone they start no step.

        `disk` is given where the files are a disk's, which change as one.
        """
        only_creates = all(each.is_creation for each in replacements)
        if only_creates and not (self.file or disk or heading.keeps_creations):
            self._created += (each.path for each in replacements)
            return
        with about(self._state), tempfile.SpooledTemporaryFile(limits.FILE_BYTES) as records:
            for path in self._created:
                records.write(self._line(path, None, history.digest_of(path), 0, []))
            for each in replacements:
                self._describe(each, records)
            if self.file:
                _append(self.file, records)
            elif records.tell():
                self._start(heading, {"together": bool(disk), "disk": disk}, records)
        self._created = []

    def renaming(self, heading: Heading) -> None:
        """Write the step of a new name, which has no files to keep."""
        with about(self._state):
            self._start(heading, {"is_renaming": True}, BytesIO())

    def discard(self) -> None:
        if self.file:
            with about(self.file):
                held_files.delete(self.file)
            self.file = None

    def _line(
        self,
        path: Path,
        before: str | None,
        after: str | None,
        size: int,
        blocks: list[tuple[int, int]],
    ) -> bytes:
        name = os.path.relpath(path, self._target)
        record = {"file": name, "before": before, "after": after, "size": size, "blocks": blocks}
        if before and not after and path.exists():
            record["modified"] = path.stat().st_mtime_ns
        return json.dumps(record).encode() + b"\n"

    def _describe(self, replacement: Replacement, records: IO[bytes]) -> None:
        """Write one file's old version. Of a very large file, only changed blocks are kept."""
        path, before, content, blank = replacement
        old: Iterable[bytes] = ()
        size = 0
        if before:
            old, size = history.blocks_of(path), path.stat().st_size
        elif blank is not None:
            old, size, before = _in_blocks(blank), len(blank), history.digest(blank)
        if before == (after := replacement.after):
            return
        new = _in_blocks(content) if content and size > limits.LISTING_BYTES else iter(())
        lengths = []
        with tempfile.SpooledTemporaryFile(limits.FILE_BYTES) as kept:
            for index, (block, other) in enumerate(zip(old, chain(new, repeat(b"")), strict=False)):
                if block != other:
                    lengths.append((index, kept.write(zlib.compress(block, 1))))
            records.write(self._line(path, before, after, size, lengths))
            for piece in _from_the_start(kept):
                records.write(piece)

    def _start(self, heading: Heading, facts: dict[str, object], records: IO[bytes]) -> None:
        header = {"format": history.FORMAT, "path": str(self._target), "time": time.time()}
        made = self._began if heading.made is None else heading.made
        facts = {
            "action": heading.action,
            **facts,
            "folder": self._here,
            "names": heading.names,
            "made": made,
        }
        line = json.dumps(header | facts).encode() + b"\n"

        def step() -> Iterator[bytes]:
            return chain([line], _from_the_start(records))

        try:
            self.file = self._write_in(self._state, heading.stack, step)
        except MdrError as error:
            if not heading.may_use_spare:
                raise
            with suppress(OSError, MdrError):
                self._spare.mkdir(mode=0o700, exist_ok=True)
                self.file = (
                    self._write_in(self._spare, heading.stack, step)
                    if state.is_private(self._spare)
                    else None
                )
            if self.file is None:
                raise
            report.note("history-in-temporary-folder", folder=self._state, reason=error.cause)

    def _write_in(self, root: Path, stack: str, step: saving.Content) -> Path:
        home = history.home_of(self._target, root)
        with about(root):
            ownership.make_folder(home)
            saving.sweep(home)
            file = home / history.name_for(history.next_number(self._target), stack)
        saving.write_checked(file, step)
        return file


def _append(file: Path, records: IO[bytes]) -> None:
    """For a command that cannot know all its files at the start. A cut-off record is never read."""
    with file.open("ab") as step:
        step.writelines(_from_the_start(records))
        step.flush()
        os.fsync(step.fileno())


def _from_the_start(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    yield from iter(lambda: file.read(BLOCK), b"")


def _in_blocks(content: saving.Content) -> Iterator[bytes]:
    rest = b""
    for piece in saving.pieces_of(content):
        rest += piece
        whole = len(rest) - len(rest) % BLOCK
        yield from (rest[at : at + BLOCK] for at in range(0, whole, BLOCK))
        rest = rest[whole:]
    if rest:
        yield rest
