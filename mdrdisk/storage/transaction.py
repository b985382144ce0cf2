"""One change to one file: lock, read, replace, remember."""

import os
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple, Self

from mdrdisk import limits
from mdrdisk.errors import MdrError, NotFoundError, about
from mdrdisk.storage import files, history, saving, state


class Transaction:
    """Holds the lock on a file from before it is read until `close`."""

    def __init__(self, name: str | Path, limit: int = limits.FILE_BYTES) -> None:
        self.name = name
        self.path = Path(os.path.realpath(name))
        self._limit = limit
        with ExitStack() as stack, about(name):
            stack.enter_context(state.locked(Path(name)))
            saving.sweep(self.path.parent)
            self.original = self._read()
            saving.require_writable(Path(name))
            self._stack = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._stack.close()

    def _read(self) -> bytes | None:
        return files.read_file(self.name, self._limit) if self.path.exists() else None

    def existing(self) -> bytes:
        if self.original is None:
            raise NotFoundError("no such file or folder", "Check the name.", self.name)
        return self.original

    def replace(self, data: bytes) -> None:
        """Save without a step in the history."""

        def unchanged() -> None:
            if self._read() != self.original:
                raise MdrError("another program changed it meanwhile", "Run the command again.")

        try:
            saving.write_file(self.path, data, unchanged)
        except MdrError as error:
            error.file, error.remedy = str(self.name), error.remedy or "Nothing was changed."
            raise
        self.original = data

    def commit(self, data: bytes, action: str, blank: bytes | None = None) -> list[str]:
        """Save, and return any warnings. Undoing a file's creation goes back to `blank`."""
        if data == self.original:
            return []
        before = blank if self.original is None else self.original
        step, warnings = None, []
        if before is not None and before != data:
            try:
                with about(self.name):
                    step = history.record(self.path, action, before, data)
            except MdrError as error:
                warnings.append(
                    f"this change cannot be undone: no history was kept ({error.cause})"
                )
        try:
            self.replace(data)
        except MdrError:
            if step:
                with suppress(OSError):
                    step.unlink()
            raise
        with suppress(OSError):
            history.prune(self.path)
        return warnings


class Undone(NamedTuple):
    action: str
    set_aside: Path | None


def undo(name: str | Path, *, force: bool = False, dry_run: bool = False) -> Undone:
    with Transaction(name) as transaction, about(name):
        current = transaction.original
        step = history.latest(transaction.path, current)
        if step is None:
            raise NotFoundError("there is nothing to undo")
        foreign = current is None or history.digest(current) != step.after
        if foreign and not force:
            raise MdrError(
                f"something else has changed it since '{step.action}'",
                "Undoing could lose a recording. Use --force to undo anyway.",
            )
        contents, kept = step.contents(), None
        if not dry_run:
            if foreign and current is not None:
                kept = history.set_aside(transaction.path, current)
            transaction.replace(contents)
            with suppress(OSError):
                step.file.unlink()
        return Undone(step.action, kept)
