"""The one way to write: lock, write a copy, read it back, keep the old version, rename."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from mdrdisk import limits, report
from mdrdisk.errors import MdrError, NotFoundError, about
from mdrdisk.storage import files, history, plan_names, plans, saving, state


class Change:
    """One step of `undo`: to one file, or to any files in one folder. It holds the lock.

    Unless it is a dry run, it starts by finishing or clearing away what a killed command left.
    """

    def __init__(
        self,
        target: str | Path,
        action: str = "",
        stack: str = history.UNDO,
        *,
        dry_run: bool = False,
    ) -> None:
        self.dry_run = dry_run
        self.name = str(target)
        self.target = Path(os.path.realpath(target))
        self.action = action
        self.recorder = history.Recorder(self.target, stack)
        self._seen: dict[Path, str | None] = {}
        with ExitStack() as locks, about(target):
            locks.enter_context(state.locked(Path(target)))
            if not dry_run:
                saving.sweep(self.target if self.target.is_dir() else self.target.parent)
                if plan_names.is_unfinished(self.target):
                    plans.finish(self.target)
            self._locks = locks.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self.recorder.file:
            with suppress(OSError):
                history.prune(self.target, keep=self.recorder.file)
        self._locks.close()

    def _resolved(self, name: str | Path) -> Path:
        """The target stays the file that was locked, wherever its name leads by now."""
        return self.target if str(name) == self.name else Path(os.path.realpath(name))

    def read(self, name: str | Path, limit: int = limits.FILE_BYTES) -> bytes:
        """A file that is going to be changed. If it differs by then, the change is refused."""
        if not os.path.exists(name):
            raise NotFoundError("no such file or folder", "Check the name.", name)
        data = files.read_file(name, limit)
        with about(name):
            saving.require_writable(Path(name))
        self.expect(name, history.digest(data))
        return data

    def expect(self, name: str | Path, digest: str | None) -> None:
        """Say what a file must still be when it is written; None, that it must be absent."""
        self._seen[self._resolved(name)] = digest

    def write(
        self, name: str | Path, content: saving.Content, *, blank: bytes | None = None
    ) -> None:
        """Undoing the creation of a file removes it, or else leaves `blank`."""
        path = self._resolved(name)
        if (
            isinstance(content, bytes)
            and self._seen.get(path)
            and self._seen[path] == history.digest(content)
        ):
            return

        with self._holding(name, path):
            saving.write_checked(path, content, lambda copy: self.remember(path, copy, blank))
        self._seen.pop(path, None)

    def delete(self, name: str | Path) -> None:
        path = self._resolved(name)
        with self._holding(name, path):
            self.remember(path, None)
            path.unlink()
        saving.flush_folder(path.parent)

    def remember(self, path: Path, copy: Path | None, blank: bytes | None = None) -> None:
        """Put a file in the history, just before `copy` takes its place."""
        present = history.digest_of(path)
        if self._seen.get(path, present) != present:
            raise MdrError("another program changed it meanwhile", "Run the command again.")
        with self._recording():
            if present is None and blank is None:
                self.recorder.created(path, copy)
                return
            after = history.digest_of(copy) if copy else None
            if after != (present or history.digest(blank or b"")):
                self.recorder.replaced(path, copy, after, None if present else blank)

    def keep(self) -> None:
        """Make it a step of `undo`, even if it has only made new files."""
        with self._recording():
            self.recorder.flush()

    @contextmanager
    def _recording(self) -> Iterator[None]:
        self.recorder.action = self.action
        try:
            with about(self.name):
                yield
        except MdrError as error:
            report.note(f"this change cannot be undone: no history was kept ({error.cause})")

    @contextmanager
    def _holding(self, name: str | Path, path: Path) -> Iterator[None]:
        try:
            with ExitStack() as lock, about(name):
                if path != self.target and path.exists():
                    lock.enter_context(state.locked(path))
                saving.require_writable(path)
                yield
        except MdrError as error:
            error.file, error.remedy = str(name), error.remedy or "It is as it was."
            raise
