"""Earlier versions of a file, kept in the state folder for `undo`.

A step is one file: a line of JSON, then the old contents, compressed with zlib.
"""

import hashlib
import json
import time
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from mdrdisk import limits
from mdrdisk.errors import DamagedError
from mdrdisk.storage import saving, state

FORMAT = 1
_PATTERN = "[0-9]" * 8 + ".undo"


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@dataclass(frozen=True)
class Step:
    file: Path
    action: str
    before: str
    after: str

    def contents(self) -> bytes:
        """The file as it was before this step."""
        with suppress(zlib.error):
            packed = self.file.read_bytes().partition(b"\n")[2]
            data = zlib.decompressobj().decompress(packed, limits.LISTING_BYTES)
            if digest(data) == self.before:
                return data
        raise _unreadable(self.file)


def _unreadable(file: Path) -> DamagedError:
    return DamagedError("its undo history is damaged or from a newer mdrdisk", f"See {file}.")


def _home(path: Path) -> Path:
    return state.folder() / "history" / state.key(path)


def _load(file: Path) -> Step:
    with suppress(ValueError, KeyError, TypeError), file.open("rb") as stream:
        header = json.loads(stream.readline(1 << 16))
        if header["format"] == FORMAT:
            return Step(file, header["action"], header["before"], header["after"])
    raise _unreadable(file)


def latest(path: Path, current: bytes | None) -> Step | None:
    """The last step that really happened. One whose save was killed is dropped."""
    for file in sorted(_home(path).glob(_PATTERN), reverse=True):
        step = _load(file)
        if current is None or step.before != digest(current):
            return step
        file.unlink()
    return None


def record(path: Path, action: str, before: bytes, after: bytes) -> Path:
    home = _home(path)
    home.mkdir(parents=True, exist_ok=True)
    saving.sweep(home)
    with suppress(DamagedError):
        latest(path, before)
    number = max((int(file.stem) for file in home.glob(_PATTERN)), default=0) + 1
    header = {"format": FORMAT, "path": str(path), "action": action, "time": int(time.time()),
              "before": digest(before), "after": digest(after)}  # fmt: skip
    file = home / f"{number:08}.undo"
    saving.write_file(file, json.dumps(header).encode() + b"\n" + zlib.compress(before, 1))
    return file


def prune(path: Path) -> None:
    """Drop the oldest steps beyond the depth for this file and the size for all files."""
    home = _home(path)
    for file in sorted(home.glob(_PATTERN))[: -limits.UNDO_DEPTH]:
        file.unlink()
    steps = [(file.stat(), file) for file in home.parent.glob(f"*/{_PATTERN}")]
    total = 0
    for status, file in sorted(steps, key=lambda step: (step[0].st_mtime, step[1]), reverse=True):
        total += status.st_size
        if total > limits.UNDO_BYTES:
            file.unlink()


def set_aside(path: Path, data: bytes) -> Path:
    """Keep a version that a forced undo is about to replace. These are never pruned."""
    home = state.folder() / "replaced"
    home.mkdir(parents=True, exist_ok=True)
    file = home / f"{time.strftime('%Y-%m-%d')}-{digest(data)[:8]}{path.suffix}"
    saving.write_file(file, data)
    return file
