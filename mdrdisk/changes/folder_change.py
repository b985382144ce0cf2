"""Changing several files of a folder as one, where one rename cannot do it.

1. The old versions go into the history.
2. New contents are written under temporary names, and then the plan. A kill here changes nothing.
3. The plan is carried out, by this command or else by the next one that writes. If a file will not
   move aside, as when another program has it open, all is taken back.
"""

import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from mdrdisk.basics.errors import InUseError, MdrError, NoRoomError, about, from_system
from mdrdisk.basics.messages import Message
from mdrdisk.changes import disk_identity, history, plans
from mdrdisk.changes.change import PARTLY_DONE, Change
from mdrdisk.computer import held_files, ownership, saving

_PLAN_BYTES = 300  # at most, for each file


def commit(
    change: Change,
    wanted: Mapping[str, bytes | None],
    folders: Sequence[str],
    is_song: disk_identity.SongTest,
    home: Path | None = None,
) -> None:
    """Give a folder's files the `wanted` contents as one change. None deletes a file.

    Contents that the folder has under another name are moved, and not written again. The folder
    is the change's target, unless it is one `home` among several that the change is about.
    """
    home = home or change.target
    with about(change.name):
        present = {name: history.digest_of(home / name) for name in wanted}
        digests = {
            name: None if data is None else history.digest(data) for name, data in wanted.items()
        }
        names = [name for name in wanted if present[name] != digests[name]]
        for name in names:
            saving.require_writable(home / name)
        plan, staged = _planned(names, present, digests, folders)
        ownership.make_folder(home)
        early = _to_go_first(home, plan, [len(wanted[name] or b"") for name in staged.values()])
        files = {home / name: wanted[name] for name in names}
        is_whole = home == change.target
        change.remember(files, disk_identity.of(home, files, is_song) if is_whole else None)
        _prepare(change, home, plan, {t: wanted[name] or b"" for t, name in staged.items()}, early)
        try:
            plans.carry_out(home, plan)
        except OSError as error:
            raise _half_way(from_system(error, change.name)) from error


def _half_way(error: MdrError) -> MdrError:
    return MdrError("stopped-half-way", reason=error.cause)


def _prepare(
    change: Change, home: Path, plan: plans.Plan, staged: Mapping[str, bytes], early: Sequence[str]
) -> None:
    """Write the new files and the plan, and set the old files aside. A failure undoes all that."""
    deleted = []
    try:
        with about(change.name):
            for name in early:
                held_files.delete(home / name)
                deleted.append(home / name)
            plan.aside[:] = [step for step in plan.aside if step[0] not in early]
            for temporary, data in staged.items():
                saving.write_checked(home / temporary, data)
            plans.write(home, plan)
            plans.set_aside(home, plan)
    except MdrError as error:
        try:
            plans.withdraw(home, plan)
        except OSError:
            raise _half_way(error) from error
        with suppress(OSError):
            plans.discard_new_files(home)
        if not isinstance(error, InUseError):  # which names its file, and has its own remedy
            error.file, error.remedy = change.name, Message("advice.unchanged")
        if not change.take_back(deleted, keeps_step=home != change.target):
            error.remedy = Message(PARTLY_DONE)
        raise


def _planned(
    names: list[str],
    present: Mapping[str, str | None],
    digests: Mapping[str, str | None],
    folders: Sequence[str],
) -> tuple[plans.Plan, dict[str, str]]:
    """The plan, and which file's contents each temporary file must first be given."""
    plan, staged, numbers = plans.Plan([], [], list(folders)), {}, count(1)
    leaving = [name for name in names if present[name]]
    temporaries = {}
    for name in filter(digests.get, names):
        source = next((other for other in leaving if present[other] == digests[name]), None)
        temporaries[name] = f"~MDR{next(numbers):04}.{'OLD' if source else 'NEW'}"
        if source:
            leaving.remove(source)
            plan.aside.append((source, temporaries[name], present[source]))
        else:
            staged[temporaries[name]] = name
    for name in leaving:
        if not digests[name]:
            plan.aside.append((name, f"~MDR{next(numbers):04}.OLD", present[name]))
    # A catalogue is replaced, and so comes after the new files that it names.
    for name in sorted(temporaries, key=lambda name: name in leaving):
        plan.into_place.append(
            (name, temporaries[name], present[name] if name in leaving else None)
        )
    return plan, staged


def _to_go_first(home: Path, plan: plans.Plan, sizes: list[int]) -> list[str]:
    """On a full floppy, the files that are to go anyway make room for the new ones."""
    plan_size = _PLAN_BYTES * (len(plan.aside) + len(plan.into_place)) + 1
    needed = sum(size + -size % 1024 for size in (*sizes, plan_size))
    if (missing := needed - shutil.disk_usage(home).free) <= 0:
        return []
    moving = {temporary for _, temporary, _ in plan.into_place}
    going = [name for name, temporary, _ in plan.aside if temporary not in moving]
    missing -= sum((home / name).stat().st_size for name in going)
    if missing > 0:
        raise NoRoomError("no-space-for-change", size=missing)
    return going
