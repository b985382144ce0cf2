"""The one way to write: lock, write a copy, read it back, keep the old version, rename."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from mdrdisk.basics import limits, report
from mdrdisk.basics.errors import MdrError, NotFoundError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import history, index_files, lineage, moving, plan_files, plans, pruning
from mdrdisk.changes.disk_identity import Identity
from mdrdisk.changes.step_writer import Heading, Recorder, Replacement
from mdrdisk.computer import files, held_files, ownership, saving, state

PARTLY_DONE = "advice.partly-done"


class Lock:
    """The right to change one file, or any files in one folder, and what was seen of them.

    Unless it is for a dry run, taking the lock finishes or clears away what a killed command left.
    """

    def __init__(self, target: str | Path, *, dry_run: bool = False) -> None:
        saving.require_ordinary_name(Path(target))
        self.dry_run = dry_run
        self.name = str(target)
        self.target = Path(os.path.realpath(target))
        self.recorder = Recorder(self.target)
        self.seen: dict[Path, str | None] = {}  # each file's digest, or None if it is absent
        with ExitStack() as locks, about(target):
            locks.enter_context(state.locked(Path(target)))
            if not dry_run:
                moving.finish(self.target)
                lineage.drop_void_removal(self.target)
                saving.sweep(self.target if self.target.is_dir() else self.target.parent)
                if plan_files.is_unfinished(self.target):
                    plans.finish(self.target)
            self._locks = locks.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._locks, suppress(OSError):
            if self.recorder.file:
                pruning.prune(self.target, keep=self.recorder.file)

    def resolved(self, name: str | Path) -> Path:
        """The target stays the file that was locked, wherever its name leads by now."""
        return self.target if str(name) == self.name else Path(os.path.realpath(name))

    def read(self, name: str | Path, limit: int = limits.FILE_BYTES) -> bytes:
        """A file that is going to be changed. If it differs by then, the change is refused."""
        if not os.path.exists(name):
            raise NotFoundError("no-such-file", file=name)
        data = files.read_file(name, limit)
        with about(name):
            saving.require_writable(Path(name))
        self.expect(name, history.digest(data))
        return data

    def expect(self, name: str | Path, digest: str | None) -> None:
        """Say what a file must still be when it is written; None, that it must be absent."""
        self.seen[self.resolved(name)] = digest


class Change:
    """One step of `undo`, made under a lock."""

    def __init__(
        self, lock: Lock, heading: Heading, loses_nothing: Callable[[], bool] = lambda: False
    ) -> None:
        """`loses_nothing` is asked only if no history can be kept."""
        self.lock, self.heading, self._loses_nothing = lock, heading, loses_nothing
        self.name, self.target, self.recorder = lock.name, lock.target, lock.recorder
        self._seen = lock.seen
        self._no_history = ""  # why not

    def write(
        self, name: str | Path, content: saving.Content, *, blank: bytes | None = None
    ) -> None:
        """Replace or create one file. Undoing a creation removes the file, or leaves `blank`."""
        path = self.lock.resolved(name)
        seen = self._seen.get(path)
        if seen and isinstance(content, bytes) and seen == history.digest(content):
            return

        def remember() -> None:
            self._record([self._replacement(path, content, blank)])

        is_first = self.recorder.file is None
        try:
            with self._holding(name, path):
                saving.write_checked(path, content, remember)
        except MdrError:
            if is_first:
                self.take_back([])
            raise
        self._seen.pop(path, None)

    def write_all(
        self,
        files: Mapping[Path, saving.Content | None],
        times: Mapping[Path, int | None] | None = None,
    ) -> None:
        """Write or, for None, delete files one by one. If one fails, the others are taken back.

        `times` are those that deleted files get when they come back.
        """
        paths = {name: self.lock.resolved(name) for name in files}
        self.remember(files)
        for folder in {path.parent for path in paths.values()} - {self.target}:
            saving.sweep(folder)
        done: list[Path] = []
        try:
            for name, path in paths.items():
                with self._holding(name, path):
                    self._put(path, files[name], times.get(path) if times else None)
                done.append(path)
        except MdrError as error:
            if not self.take_back(done):
                error.remedy = Message(PARTLY_DONE)
            raise

    def _put(self, path: Path, content: saving.Content | None, time: int | None) -> None:
        if content is None:
            self._present(path)
            held_files.delete(path)
            saving.flush_folder(path.parent)
        else:
            ownership.make_folder(path.parent)
            saving.write_checked(path, content, lambda: self._present(path), time)

    def remember(
        self, files: Mapping[Path, saving.Content | None], disk: Identity | None = None
    ) -> None:
        """Put files in the history, all or none, before they get these contents."""
        replacements = []
        for name, content in files.items():
            with about(name):
                path = self.lock.resolved(name)
                held_files.require_free(path)
                replacements.append(self._replacement(path, content))
        with about(self.name):
            self._record(replacements, disk)

    def keep(self, contents: bytes) -> None:
        """Record a step that deleted the target, though it never existed and is not made now."""
        try:
            self.recorder.record(
                [Replacement(self.target, None, None, contents)], self.heading, None
            )
        except MdrError as error:
            raise MdrError("history-needed", reason=error.cause, folder=state.folder()) from None

    def take_back(self, done: Sequence[Path], *, keeps_step: bool = False) -> bool:
        """Restore these files of a failed change, and drop its step. False if they stay.

        A change that has replaced other files before these `keeps_step`.
        """
        try:
            step = self.recorder.file and history.load(self.recorder.file, self.target)
            old = {version.path: version for version in step.versions} if step else {}
            for path in done:
                if self._seen[path] is None:
                    held_files.delete(path)
                elif path in old:
                    saving.write_checked(path, old[path].contents)
                elif history.digest_of(path) != self._seen[path]:
                    return False
        except (MdrError, OSError):
            return not done
        with suppress(MdrError):  # a step that changed nothing is never offered anyway
            if not keeps_step:
                self.recorder.discard()
        return True

    def _present(self, path: Path) -> str | None:
        present = history.digest_of(path)
        if self._seen.setdefault(path, present) != present:
            raise MdrError("changed-meanwhile")
        return present

    def _replacement(
        self, path: Path, content: saving.Content | None, blank: bytes | None = None
    ) -> Replacement:
        present = self._present(path)
        index_files.tell(path)
        return Replacement(path, present, content, None if present else blank)

    def _record(self, replacements: list[Replacement], disk: Identity | None = None) -> None:
        """Without a step of `undo`, a change goes ahead only if it loses nothing."""
        if not self._no_history:
            try:
                self.recorder.record(replacements, self.heading, disk)
                return
            except MdrError as error:
                self._no_history = error.cause
        going = {each.before for each in replacements} - {None}
        # The step is about to be dropped, with any old versions that it has already.
        is_at_risk = not going <= {each.after for each in replacements} or self.recorder.file
        if is_at_risk and not self._loses_nothing():
            raise MdrError("history-needed", reason=self._no_history, folder=state.folder())
        self.recorder.discard()
        report.note("not-undoable", reason=self._no_history)

    @contextmanager
    def _holding(self, name: str | Path, path: Path) -> Iterator[None]:
        try:
            with ExitStack() as lock, about(name):
                if path != self.target and path.exists():
                    lock.enter_context(state.locked(path))
                saving.require_writable(path)
                yield
        except MdrError as error:
            error.file, error.remedy = str(name), error.remedy or Message("advice.unchanged")
            raise
