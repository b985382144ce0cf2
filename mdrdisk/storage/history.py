"""Earlier versions of files, kept in the state folder for `undo` and `undo --redo`.

A step is one file in the folder of its target, which is the file or folder that a command was
about. It starts with a line of JSON. In format 1 the target's old contents follow, compressed with
zlib. In format 2 there follows, for each file that the command touched, a line of JSON and that
file's old blocks, each compressed. `step_writer` writes steps, and this reads them.
"""

import hashlib
import json
import os
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from mdrdisk.basics import limits
from mdrdisk.basics.errors import DamagedError
from mdrdisk.storage import disk_identity, held_files, ownership, saving, state

FORMAT = 2
UNDO, REDO = ".undo", ".redo"
REMOVAL = "rmdisk"  # the action of a step that deleted its target
BLOCK = 1536 * 1024  # one disk of a Gotek's dump, so that a step keeps just the disks that changed
NUMBER = "[0-9]" * 8
_LONGEST_LINE = 1 << 26


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def digest_of(path: Path) -> str | None:
    """None for a file that is absent."""
    if not path.is_file():
        return None
    with held_files.open_to_read(path) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def blocks_of(path: Path | None) -> Iterator[bytes]:
    if path and path.is_file():
        with held_files.open_to_read(path) as file:
            yield from iter(lambda: file.read(BLOCK), b"")


@dataclass(frozen=True)
class Version:
    """What one file was before a step. A digest of None means that there was no file."""

    path: Path
    before: str | None
    after: str | None
    step: Path
    size: int | None  # None in format 1, which has one block of any size
    blocks: dict[int, tuple[int, int]]  # each block's place and length in the step's file

    def contents(self) -> Iterator[bytes]:
        """The blocks that the step did not keep are the same in the present file."""
        count = 1 if self.size is None else -(-self.size // BLOCK)
        present = blocks_of(self.path if len(self.blocks) < count else None)
        with self.step.open("rb") as step:
            for index in range(count):
                block = next(present, b"")
                if index in self.blocks:
                    start, length = self.blocks[index]
                    step.seek(start)
                    try:
                        block = zlib.decompressobj().decompress(
                            step.read(length), limits.LISTING_BYTES
                        )
                    except zlib.error:
                        raise unreadable(self.step) from None
                yield block

    def require_sound(self) -> None:
        if self.before is None:
            return
        found = hashlib.sha256()
        for block in self.contents():
            found.update(block)
        if found.hexdigest() != self.before:
            raise unreadable(self.step)


@dataclass(frozen=True)
class UndoStep:
    file: Path
    target: Path
    action: str
    time: float
    folder: str  # where the command was run
    versions: list[Version]
    together: bool = False  # its files are a disk's, which change as one
    disk: disk_identity.Identity | None = None  # which disk that is; the first steps did not say
    names: tuple[str, ...] = ()  # of the songs or disks that it was about; nor did they say this


def unreadable(file: Path) -> DamagedError:
    return DamagedError("history-damaged", path=file)


def files_of(target: Path, stack: str) -> list[Path]:
    """The steps of one target, the newest first."""
    roots, found = state.folders(), []
    for key in state.keys(target):
        files = (file for root in roots for file in (root / "history" / key).glob(NUMBER + stack))
        found += sorted(files, key=lambda file: file.name, reverse=True)
    return found


def every_file(stack: str) -> list[Path]:
    pattern = f"history/*/{NUMBER}{stack}"
    return sorted((file for root in state.folders() for file in root.glob(pattern)), reverse=True)


def load(file: Path, target: Path | None = None) -> UndoStep:
    """`target` is the path that the step was looked up by, if it was."""
    with suppress(ValueError, KeyError, TypeError), file.open("rb") as stream:
        line, size = stream.readline(_LONGEST_LINE), file.stat().st_size
        if not line.endswith(b"\n") and size < _LONGEST_LINE:  # killed before it changed anything
            return UndoStep(file, target or Path(), action="", time=0, folder="", versions=[])
        header = json.loads(line)
        target = target or Path(header["path"])
        if header["format"] == 1:
            blocks = {0: (len(line), size)}
            versions = [Version(target, header["before"], header["after"], file, None, blocks)]
        elif header["format"] == FORMAT:
            versions = list(_versions(stream, file, target, size))
        else:
            raise unreadable(file)
        then, folder = header.get("time", 0), header.get("folder", "")
        together = header.get("together", False)
        disk = disk_identity.from_json(header["disk"]) if header.get("disk") else None
        action, names = header["action"], tuple(header.get("names", ()))
        return UndoStep(file, target, action, then, folder, versions, together, disk, names)
    raise unreadable(file)


def _versions(stream: BinaryIO, file: Path, target: Path, size: int) -> Iterator[Version]:
    """A last record that is cut off was being written at a crash, so its file is unchanged."""
    while (line := stream.readline(_LONGEST_LINE)).endswith(b"\n"):
        record, at, blocks = json.loads(line), stream.tell(), {}
        for index, length in record["blocks"]:
            blocks[index] = (at, length)
            at += length
        if at > size:
            return
        stream.seek(at)
        path = Path(os.path.normpath(target / record["file"]))
        yield Version(path, record["before"], record["after"], file, record["size"], blocks)


def prune(target: Path, keep: Path) -> None:
    """Drop the oldest steps beyond the depth for this target and the size for all of them."""
    for stack in (UNDO, REDO):
        for file in files_of(target, stack)[limits.UNDO_DEPTH :]:
            file.unlink()
    steps = [(file.stat(), file) for stack in (UNDO, REDO) for file in every_file(stack)]
    total = 0
    for status, file in sorted(steps, key=lambda step: (step[0].st_mtime, step[1]), reverse=True):
        total += status.st_size
        if total > limits.UNDO_BYTES and file != keep:
            file.unlink()


def set_aside(path: Path) -> Path:
    """Keep a version that a forced undo is about to replace. These are never pruned."""
    home = state.folder() / "replaced"
    ownership.make_folder(home)
    file = home / f"{time.strftime('%Y-%m-%d')}-{(digest_of(path) or '')[:8]}{path.suffix}"
    saving.write_file(file, lambda: blocks_of(path))
    return file
