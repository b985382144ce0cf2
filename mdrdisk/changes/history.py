"""Earlier versions of files, kept in the state folder for `undo` and `undo --redo`.

A step is one file in the folder of its target, which is the file or folder that a command was
about. It starts with a line of JSON. In format 1 the target's old contents follow, compressed with
zlib. In format 2 there follows, for each file that the command touched, a line of JSON and that
file's old blocks, each compressed. A step that renamed its target has only the first line.
`step_writer` writes steps, and this reads them.
"""

import hashlib
import json
import os
import re
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from mdrdisk.basics import limits
from mdrdisk.basics.errors import DamagedError
from mdrdisk.changes import disk_identity
from mdrdisk.computer import files, held_files, ownership, saving, state

FORMAT = 2
UNDO, REDO = ".undo", ".redo"
REMOVAL = "rmdisk"  # the action of a step that deleted its target
BLOCK = 1536 * 1024  # one disk of a Gotek's dump, so that a step keeps just the disks that changed
RENAMING = "mvdisk"  # how the action of a step that renamed a disk begins
PLACE = "place.json"  # beside steps that have moved, the path that they are now about
_STEP_NAME = re.compile(r"[0-9]{8}\.(undo|redo)")
_LONGEST_LINE = 1 << 26


def digest(content: saving.Content) -> str:
    found = hashlib.sha256()
    for piece in saving.pieces_of(content):
        found.update(piece)
    return found.hexdigest()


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
    modified: int | None = None  # the time of a file that was deleted; the first steps did not say

    def is_untouched(self) -> bool:
        """Whether the very file is still there, and not one that was made again since."""
        if not self.path.is_file() or self.modified not in (None, self.path.stat().st_mtime_ns):
            return False
        return digest_of(self.path) == self.before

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
        if self.before is not None and digest(self.contents) != self.before:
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
    made: float = 0  # when its command ran, however often it has been undone and redone since
    is_renaming: bool = False  # from the first of its names to the second; it has no versions

    @property
    def renamed(self) -> tuple[Path, Path]:
        """The path that a renaming gave its disk, and the one that taking it back would."""
        old, new = map(self.target.with_name, self.names)
        return (new, old) if self.file.suffix == UNDO else (old, new)

    @property
    def paths(self) -> list[Path]:
        """All that it changed."""
        return list(self.renamed) if self.is_renaming else [each.path for each in self.versions]


def unreadable(file: Path) -> DamagedError:
    return DamagedError("history-damaged", path=file)


def home_of(target: Path, root: Path) -> Path:
    """The folder for a target's steps. `root` is the state folder or its spare."""
    return root / "history" / state.key(target)


def root_of(file: Path) -> Path:
    return file.parents[2]


def name_for(number: int, stack: str) -> str:
    return f"{number:08}{stack}"


def next_number(target: Path) -> int:
    return max((int(file.stem) for file in files_under(state.key(target))), default=0) + 1


def _steps_in(home: Path) -> list[Path]:
    return [home / name for name in files.names_in(home) if _STEP_NAME.fullmatch(name)]


def files_under(key: str) -> list[Path]:
    """All the steps that are kept for one name, the newest first."""
    found = (file for root in state.folders() for file in _steps_in(root / "history" / key))
    return sorted(found, key=lambda file: file.name, reverse=True)


def _homes() -> list[Path]:
    rooms = (root / "history" for root in state.folders())
    return [room / key for room in rooms for key in files.names_in(room)]


def every_file(*stacks: str) -> list[Path]:
    return [file for home in _homes() for file in _steps_in(home) if file.name.endswith(stacks)]


def _place_of(home: Path) -> Path | None:
    with suppress(OSError, ValueError, TypeError):
        return Path(json.loads((home / PLACE).read_bytes()))
    return None


def marked_places() -> set[Path]:
    """The paths that disks have been given by renaming."""
    return set(filter(None, map(_place_of, _homes())))


def action_of(file: Path) -> str:
    """Quicker than `load`. It is empty for a step that cannot be read."""
    with suppress(OSError, ValueError, KeyError, TypeError), file.open("rb") as stream:
        return str(json.loads(stream.readline(_LONGEST_LINE))["action"])
    return ""


def amend(file: Path, **facts: object) -> None:
    """Change what a step's first line says."""
    line, _, rest = file.read_bytes().partition(b"\n")
    saving.write_checked(file, json.dumps(json.loads(line) | facts).encode() + b"\n" + rest)


def load(file: Path, target: Path | None = None) -> UndoStep:
    """`target` is the path that the step was looked up by, if it was."""
    with suppress(ValueError, KeyError, TypeError), file.open("rb") as stream:
        line, size = stream.readline(_LONGEST_LINE), file.stat().st_size
        if not line.endswith(b"\n") and size < _LONGEST_LINE:  # killed before it changed anything
            return UndoStep(file, target or Path(), action="", time=0, folder="", versions=[])
        header = json.loads(line)
        target = target or _place_of(file.parent) or Path(header["path"])
        if header["format"] == 1:
            blocks = {0: (len(line), size)}
            versions = [Version(target, header["before"], header["after"], file, None, blocks)]
        elif header["format"] == FORMAT:
            # A file whose new contents were not known at first has two records. The later counts.
            records = _versions(stream, file, target, size)
            versions = list({(each.path, each.before): each for each in records}.values())
        else:
            raise unreadable(file)
        return UndoStep(
            file,
            target,
            header["action"],
            header.get("time", 0),
            header.get("folder", ""),
            versions,
            together=header.get("together", False),
            disk=disk_identity.from_json(header["disk"]) if header.get("disk") else None,
            names=tuple(header.get("names", ())),
            made=header.get("made", 0),
            is_renaming=header.get("is_renaming", False),
        )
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
        before, after, modified = record["before"], record["after"], record.get("modified")
        yield Version(path, before, after, file, record["size"], blocks, modified)


def set_aside(path: Path) -> Path:
    """Keep a version that a forced undo is about to replace. These are never pruned."""
    home = state.folder() / "replaced"
    ownership.make_folder(home)
    file = home / f"{time.strftime('%Y-%m-%d')}-{(digest_of(path) or '')[:8]}{path.suffix}"
    saving.write_checked(file, lambda: blocks_of(path))
    return file
