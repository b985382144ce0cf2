"""Making a command's writes, flushes, renames and deletes fail, one at a time."""

import builtins
import errno
import io
import os
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

CALLS = ("replace", "rename", "fsync", "unlink", "rmdir", "mkdir")


class Killed(BaseException):
    pass


class Fault:
    """Fails the operation numbered `turn`.

    `once` fails only that one. `full` also fails every later write and flush, as a full volume
    does. `kill` lets nothing more happen at all, so the command cannot clear up.
    """

    def __init__(self, turn, mode):
        self.turn, self.mode, self.count = turn, mode, 0

    @property
    def happened(self):
        return self.count > self.turn

    def step(self, what):
        is_later = self.happened
        self.count += 1
        if self.happened and self.mode == "kill":
            raise Killed
        takes_room = self.mode == "full" and what in ("write", "fsync", "mkdir")
        if self.happened and (takes_room or not is_later):
            raise OSError(errno.ENOSPC, "No space left on device")


class _File(io.FileIO):
    """Half of a write lands before it can fail."""

    def write(self, data):
        half = len(data) // 2
        if not self.is_dead():
            super().write(data[:half])
        self.step(self.name, "write")
        return half + super().write(data[half:])

    def truncate(self, size=None):
        self.step(self.name, "truncate")
        return super().truncate(size)


@contextmanager
def _watching(step, is_dead=lambda: False):
    """`step` is called before each operation with its path, and may raise."""
    real_open = io.open

    def opening(path, mode="r", *arguments, **options):
        if isinstance(path, int) or mode not in ("xb", "ab", "wb"):
            return real_open(path, mode, *arguments, **options)
        if is_dead():
            raise Killed
        file = _File(path, mode)
        file.step, file.is_dead = step, is_dead
        return file

    def guarded(real):
        def call(path, *arguments, **options):
            is_needless = real.__name__ == "mkdir" and os.path.isdir(path)
            if not is_needless and not str(path).endswith(".lock"):
                step(path, real.__name__)
            return None if real.__name__ == "fsync" else real(path, *arguments, **options)

        return call

    with (
        patch.multiple(os, **{name: guarded(getattr(os, name)) for name in CALLS}),
        patch.object(io, "open", opening),
        patch.object(builtins, "open", opening),
    ):
        yield


@contextmanager
def failing(turn, mode):
    fault = Fault(turn, mode)

    def is_dead():
        return mode == "kill" and fault.happened

    with suppress(Killed), _watching(lambda _, what: fault.step(what), is_dead):
        yield fault


@contextmanager
def nearly_full(room, *folders):
    """A file in one of these folders cannot grow beyond `room` bytes."""
    real_write = _File.write

    def write(file, data):
        is_there = any(Path(file.name).absolute().is_relative_to(folder) for folder in folders)
        if is_there and file.tell() + len(data) > room:
            real_write(file, data[: max(0, room - file.tell())])
            raise OSError(errno.ENOSPC, "No space left on device")
        return real_write(file, data)

    with patch.object(_File, "write", write), _watching(lambda *_: None):
        yield
