"""Taking a step back, or forward again. Either is itself a step, so neither loses anything."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, MdrError, NotFoundError, about
from mdrdisk.basics.messages import Message
from mdrdisk.storage import disk_identity, folder_change, held_files, history, plan_files, state
from mdrdisk.storage.change import Change
from mdrdisk.storage.disk_identity import SongTest
from mdrdisk.storage.history import REDO, UNDO, UndoStep, Version


def _in_effect(step: UndoStep) -> Iterator[Version]:
    """A file that is as it was before the step needs nothing: a save was killed, or failed."""
    return (v for v in step.versions if history.digest_of(v.path) != v.before)


def _is_pending(step: UndoStep) -> bool:
    """Whether there is something to take back, or will be once its change is finished."""
    return any(_in_effect(step)) or (step.together and plan_files.is_unfinished(step.target))


def _touches(step: UndoStep, path: Path) -> bool:
    if path.is_dir():
        return any(version.path.is_relative_to(path) for version in step.versions)
    names = (v.path for v in step.versions if v.path.name.lower() == path.name.lower())
    return any(state.key(name) == state.key(path) for name in names)


def _steps(path: Path, stack: str) -> Iterator[UndoStep]:
    """The newest step on the path itself, and the newest that touched it from each folder above."""
    for target in (path, *path.parents):
        for file in history.files_of(target, stack):
            try:
                step = history.load(file, target)
            except DamagedError:
                if target == path:
                    raise
                continue
            if (target == path or _touches(step, path)) and _is_pending(step):
                yield step
                break


def latest(name: str | Path, stack: str) -> UndoStep | None:
    with about(name):
        steps = _steps(Path(os.path.realpath(name)), stack)
        return max(steps, key=lambda step: step.time, default=None)


def latest_here(stack: str) -> UndoStep | None:
    """The newest step that was made from the current folder, or to anything in it."""
    here, steps = Path(os.path.realpath(os.getcwd())), []
    for file in history.every_file(stack):
        with suppress(DamagedError, OSError):
            step = history.load(file)
            if step.folder == os.getcwd() or step.target.is_relative_to(here):
                steps.append(step)
    steps.sort(key=lambda step: step.time, reverse=True)
    possible = (step for step in steps if step.target.exists() or step.action == history.REMOVAL)
    return next(filter(_is_pending, possible), None)


def is_overtaken(step: UndoStep) -> bool:
    """Whether something else has changed its files since."""
    return any(history.digest_of(v.path) not in (v.before, v.after) for v in step.versions)


def removals(folder: str) -> list[UndoStep]:
    """The steps that deleted a disk in this folder which is still absent, the newest first."""
    home, found = Path(os.path.realpath(folder)), []
    for file in history.every_file(UNDO):
        with suppress(DamagedError, OSError):
            step = history.load(file)
            if step.action == history.REMOVAL and step.target.is_relative_to(home):
                found.append(step)
    newest = {step.target: step for step in sorted(found, key=lambda step: step.time)}
    absent = (step for step in newest.values() if not step.target.exists())
    return sorted(absent, key=lambda step: step.time, reverse=True)


def _is_of_this_disk(step: UndoStep, is_song: SongTest) -> bool:
    if step.disk is None:
        return True
    now = disk_identity.of(step.target, {version.path for version in step.versions}, is_song)
    written = (v for v in step.versions if v.after and is_song(v.path.name))
    has_its_song = any(history.digest_of(v.path) == v.after for v in written)
    return disk_identity.is_same(step.disk, now, has_its_song=has_its_song)


def _down_to(step: UndoStep | None, target: Path, stack: str) -> Iterator[UndoStep]:
    """The target's steps from the newest to this one. Those before it have nothing to restore."""
    for file in history.files_of(target, stack):
        if step is None or file.name >= step.file.name:
            yield history.load(file, target)


def _for_this_disk(
    step: UndoStep | None, target: Path, stack: str, is_song: SongTest, *, force: bool
) -> UndoStep | None:
    """Only `force` goes past a step that was made on another disk at the same path."""
    steps = _down_to(step, target, stack)
    stranger = next((each for each in steps if not _is_of_this_disk(each, is_song)), None)
    if stranger is None:
        return step
    known = (each for each in _down_to(None, target, stack) if each.disk and _is_pending(each))
    own = next((each for each in known if _is_of_this_disk(each, is_song)), None)
    if force:
        return own or step
    otherwise = Message("thing.own-step", action=own.action) if own else Message("thing.insisting")
    raise MdrError("another-disk", action=stranger.action, otherwise=otherwise)


def undo(
    name: str | Path,
    is_song: SongTest,
    *,
    redo: bool = False,
    force: bool = False,
    dry_run: bool = False,
) -> tuple[str, list[Path]]:
    """Returns what the step was called, and the files that it had changed."""
    verb, stack, opposite = ("redo", REDO, UNDO) if redo else ("undo", UNDO, REDO)
    found = latest(name, stack)
    target = found.target if found else name
    with about(name), Change(target, "", opposite, dry_run=dry_run) as change:
        if plan_files.is_unfinished(change.target):
            raise MdrError("dry-run-unfinished", verb=verb)
        step = latest(name, stack)  # now that any unfinished change is finished
        step = _for_this_disk(step, change.target, stack, is_song, force=force)
        if step is None:
            raise NotFoundError("nothing-to-take-back", verb=verb)
        if step.target != change.target:
            raise MdrError("command-changed-meanwhile")
        change.action, change.recorder.names = step.action, step.names
        # What an undo takes away must be kept at least as safely as what it brings back.
        change.recorder.may_use_spare = step.file.is_relative_to(state.spare_folder())
        change.recorder.keeps_creations = True
        versions = list(_in_effect(step))
        present = {version.path: history.digest_of(version.path) for version in versions}
        foreign = [version.path for version in versions if present[version.path] != version.after]
        if foreign and not force:
            what = Message("thing.it") if foreign[0] == step.target else foreign[0].name
            code = "changed-since-undone" if redo else "changed-since"
            raise MdrError(code, what=what, action=step.action)
        for version in versions:
            version.require_sound()
            change.expect(version.path, present[version.path])
        if not dry_run:
            for path in filter(Path.exists, foreign):
                report.note("replaced-version-kept", path=history.set_aside(path))
            spent = _spent_with(step, stack, is_song)
            if step.together:
                _restore_together(change, versions, is_song)
            else:
                _restore(change, versions)
            with suppress(OSError):
                for file in spent:
                    held_files.delete(file)
    return step.action, [version.path for version in versions]


def _restore(change: Change, versions: list[Version]) -> None:
    in_order = sorted(versions, key=lambda version: not version.before)  # what goes, goes last
    change.write_all({v.path: v.contents if v.before else None for v in in_order})
    for version in versions:
        if not version.before:
            with suppress(OSError):  # a folder goes with its last file
                for folder in version.path.relative_to(change.target).parents[:-1]:
                    (change.target / folder).rmdir()
                if change.action == history.REMOVAL:
                    change.target.rmdir()


def _restore_together(change: Change, versions: list[Version], is_song: SongTest) -> None:
    names = [version.path.relative_to(change.target) for version in versions]
    wanted = {
        name.as_posix(): b"".join(v.contents()) if v.before else None
        for v, name in zip(versions, names, strict=True)
    }
    folders = [folder.as_posix() for name in names for folder in name.parents[:-1]]
    folder_change.commit(change, wanted, folders, is_song)


def _spent_with(step: UndoStep, stack: str, is_song: SongTest) -> list[Path]:
    """The step goes, and so do this disk's newer ones that never changed anything."""
    results = {version.after for version in step.versions}
    return [step.file] + [
        newer.file
        for newer in _down_to(step, step.target, stack)
        if newer.file != step.file and all(v.before in results for v in newer.versions)
        if _is_of_this_disk(newer, is_song) and not _is_pending(newer)
    ]
