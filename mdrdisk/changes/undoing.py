"""Taking a step back, or forward again. Either is itself a step, so neither loses anything."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NotFoundError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import (
    deleted,
    folder_change,
    history,
    index_files,
    lineage,
    moving,
    next_steps,
    plan_files,
    renaming,
)
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.disk_identity import SongTest
from mdrdisk.changes.history import REDO, UNDO, UndoStep, Version
from mdrdisk.changes.next_steps import is_of_this_disk, is_pending
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import files, held_files, state

_RENAME_THE_OTHER = "advice.rename-the-other"


def _down_to(step: UndoStep | None, target: Path, stack: str) -> Iterator[UndoStep]:
    """The target's steps from the newest to this one. Those before it have nothing to restore."""
    for file in lineage.files_of(target, stack):
        if step is None or file.name >= step.file.name:
            yield history.load(file, target)


def _for_this_disk(
    step: UndoStep | None, target: Path, stack: str, is_song: SongTest, *, force: bool
) -> UndoStep | None:
    """Return the step to take back. Only `force` passes a step of another disk at this path."""
    steps = _down_to(step, target, stack)
    stranger = next((each for each in steps if not is_of_this_disk(each, is_song)), None)
    if stranger is None:
        return step
    known = (each for each in _down_to(None, target, stack) if each.disk and is_pending(each))
    own = next((each for each in known if is_of_this_disk(each, is_song)), None)
    if own and next_steps.is_overtaken(own, is_song):  # so it is not this disk's last step
        own = None
    if force:
        return own or step
    if later := next_steps.superseding(stranger, is_song):
        raise _changed_since(stranger, target, later)
    otherwise = Message("thing.own-step", action=own.action) if own else Message("thing.insisting")
    raise MdrError("another-disk", action=stranger.action, otherwise=otherwise)


def undo(
    name: str | Path,
    is_song: SongTest,
    *,
    redo: bool = False,
    force: bool = False,
    dry_run: bool = False,
) -> UndoStep:
    """Take back the next step, under its target's lock, and return it."""
    verb, stack, opposite = ("redo", REDO, UNDO) if redo else ("undo", UNDO, REDO)
    if not dry_run:
        moving.finish()
        _finish_disks_on(Path(name))
    found = next_steps.latest(name, stack)
    target = found.target if found else name
    with about(name), Lock(target, dry_run=dry_run) as lock:
        if plan_files.is_unfinished(lock.target):
            raise MdrError("dry-run-unfinished", verb=verb)
        step = next_steps.latest(name, stack)  # now that any unfinished change is finished
        if step and not force and (later := next_steps.superseding(step, is_song)):
            raise _changed_since(step, step.target, later)
        if not (step and (step.is_renaming or _brings_back(step))):
            step = _for_this_disk(step, lock.target, stack, is_song, force=force)
        if step is None:
            removals = [] if redo else deleted.within(lock.target)
            gone = [str(Path(name, each.target.relative_to(lock.target))) for each in removals]
            remedy = Message("advice.name-a-deleted-disk", names=gone) if gone else ""
            raise NotFoundError("nothing-to-take-back", remedy, verb=verb)
        if step.target != lock.target:
            raise MdrError("command-changed-meanwhile")
        # What an undo takes away must be kept at least as safely as what it brings back.
        is_spare = step.file.is_relative_to(state.spare_folder())
        heading = Heading(
            step.action, step.names, opposite, step.made, is_spare, keeps_creations=True
        )
        change = Change(lock, heading)
        if not step.is_renaming:
            return _take_back(change, step, is_song, force=force)
        renaming.require_free(step.renamed[1], _RENAME_THE_OTHER)
        if not dry_run:
            renaming.rename(change, step.renamed[1], spent=step.file)
        return step


def _finish_disks_on(stick: Path) -> None:
    """A change to several disks may have been killed within one that is a folder."""
    for disk in (stick / name for name in files.names_in(stick) if index_files.is_stick(stick)):
        if not disk.is_symlink() and plan_files.is_unfinished(disk):
            Lock(disk).close()


def _brings_back(step: UndoStep) -> bool:
    return step.action == history.REMOVAL and step.file.suffix == UNDO


def _changed_since(step: UndoStep, path: Path, ours: UndoStep | None) -> MdrError:
    """`ours` is the later step that changed it, if we did."""
    what = Message("thing.it") if path == step.target else path.name
    code = "changed-since" if step.file.suffix == UNDO else "changed-since-undone"
    if ours is None:
        return MdrError(code, what=what, action=step.action, by="")
    how = "thing.by-later-change" if ours.file.suffix == UNDO else "thing.by-later-undo"
    by = Message(how, action=ours.action)
    return MdrError(code, "advice.force-over-own", what=what, action=step.action, by=by)


def _require_own_names(step: UndoStep, foreign: list[Path]) -> None:
    """Force goes past a change to a disk, but never past another disk that has taken its name."""
    taken = [path for path in foreign if path.exists() and step.time < renaming.last_left(path)]
    if step.action.startswith(history.RENAMING):  # the first renamings were a copy and a removal
        back = step.target / step.names[step.file.suffix == REDO]
        taken = [] if deleted.is_free_for(step, back) else [back]
    if taken:
        raise MdrError("disk-name-taken", _RENAME_THE_OTHER, file=taken[0])
    if step.action == history.REMOVAL and step.file.suffix == REDO and step.target.is_dir():
        there = {path for path in step.target.rglob("*") if not path.is_dir()}
        if others := sorted(path.name for path in there - set(step.paths)):
            raise MdrError("folder-has-new-files", names=others)


def _take_back(change: Change, step: UndoStep, is_song: SongTest, *, force: bool) -> UndoStep:
    """Restore a step's files, and return the step with only those that it had really changed."""
    versions = list(next_steps.in_effect(step))
    present = {version.path: history.digest_of(version.path) for version in versions}
    foreign = [v.path for v in versions if next_steps.is_foreign(v, present[v.path])]
    _require_own_names(step, foreign)
    if foreign and not force:
        raise _changed_since(step, foreign[0], next_steps.last_writer(foreign[0], step.time))
    for version in versions:
        version.require_sound()
        change.lock.expect(version.path, present[version.path])
    if change.lock.dry_run:
        return replace(step, versions=versions)
    for path in filter(Path.exists, foreign):
        report.note("replaced-version-kept", path=history.set_aside(path))
    if _brings_back(step):
        step = deleted.claim_name(step)
        versions = list(next_steps.in_effect(step))
    spent = _spent_with(step, step.file.suffix, is_song)
    folders = {folder for version in versions for folder in version.path.parents}
    absent = [folder for folder in folders if not folder.exists()]
    if step.together:
        _restore_together(change, versions, is_song)
    else:
        _restore(change, versions)
    with suppress(OSError):
        for file in spent:
            held_files.delete(file)
    for folder in absent:
        lineage.renew(folder, is_song)
    return replace(step, versions=versions)


def _restore(change: Change, versions: list[Version]) -> None:
    in_order = sorted(versions, key=lambda version: not version.before)  # what goes, goes last
    times = {version.path: version.modified for version in versions}
    change.write_all({v.path: v.contents if v.before else None for v in in_order}, times)
    for version in versions:
        if not version.before:
            with suppress(OSError):  # a folder goes with its last file
                for folder in version.path.relative_to(change.target).parents[:-1]:
                    (change.target / folder).rmdir()
                if change.heading.action == history.REMOVAL:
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
    results = {None, *(version.after for version in step.versions)}  # None is for a new file
    return [step.file] + [
        newer.file
        for newer in _down_to(step, step.target, stack)
        if newer.file != step.file and all(v.before in results for v in newer.versions)
        if is_of_this_disk(newer, is_song) and not is_pending(newer)
    ]
