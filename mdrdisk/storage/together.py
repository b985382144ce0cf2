"""Changing several files of a folder as one, where one rename cannot do it.

1. New contents are written under temporary names, and flushed. A kill here changes nothing.
2. The old versions go into the history, and the plan is written to MDRDISK.JNL.
3. Files that move or go are renamed aside. The plan is then renamed MDRDISK.GO.
4. Everything is renamed into place, and only then is anything deleted.

From step 2 on, every song is in the folder under some name, and `finish` completes the plan.
All the names are 8.3, since the folder may be a floppy.
"""

import json
import os
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mdrdisk import report, text
from mdrdisk.errors import DamagedError, MdrError, NoRoomError, about
from mdrdisk.storage import history, saving
from mdrdisk.storage.plan_names import PLANNED, TEMPORARY, UNDER_WAY, is_ours

if TYPE_CHECKING:
    from mdrdisk.storage.change import Change

FORMAT = 1
_PLAN_BYTES = 300  # at most, for each file


class _Plan(NamedTuple):
    """Each rename is a file, its temporary name, and the digest that the file must still have."""

    aside: list[tuple[str, str, str | None]]
    into_place: list[tuple[str, str, str | None]]
    folders: list[str]  # to remove if they are empty


def is_unfinished(folder: Path) -> bool:
    with suppress(OSError):
        return any(map(is_ours, os.listdir(folder)))
    return False


def commit(
    change: "Change", wanted: Mapping[str, bytes | None], folders: Sequence[str] = ()
) -> None:
    """`wanted` has each file's new contents, or None. Contents that are there already are moved."""
    home = change.target
    with about(change.name):
        present = {name: history.digest_of(home / name) for name in wanted}
        digests = {
            name: None if data is None else history.digest(data) for name, data in wanted.items()
        }
        names = [name for name in wanted if present[name] != digests[name]]
        for name in names:
            saving.require_writable(home / name)
        plan, staged = _planned(names, present, digests, folders)
        home.mkdir(parents=True, exist_ok=True)
        change.recorder.together = True
        _make_room(
            change, plan, [len(wanted[name] or b"") for name in staged.values()], names, digests
        )
        try:
            for temporary, name in staged.items():
                saving.write_checked(home / temporary, wanted[name] or b"")
            sources = {temporary: name for name, temporary, _ in plan.aside}
            copies = {
                name: home / sources.get(temporary, temporary)
                for name, temporary, _ in plan.into_place
            }
            for name in names:
                change.remember(home / name, copies.get(name))
            change.keep()
            saving.write_checked(
                home / PLANNED, json.dumps({"format": FORMAT, **plan._asdict()}).encode()
            )
        except MdrError as error:
            with suppress(OSError):
                _discard(home, ".NEW")
            error.file, error.remedy = change.name, error.remedy or "It is as it was."
            raise
        try:
            _carry_out(home, plan)
        except OSError as error:
            remedy = "No song is lost. The next mdrdisk command on it finishes the change."
            raise MdrError(f"the change stopped half-way ({error.strerror})", remedy) from error


def _planned(
    names: list[str],
    present: Mapping[str, str | None],
    digests: Mapping[str, str | None],
    folders: Sequence[str],
) -> tuple[_Plan, dict[str, str]]:
    """The plan, and which file's contents each temporary file must first be given."""
    plan, staged, numbers = _Plan([], [], list(folders)), {}, count(1)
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
    plan.aside.extend(
        (name, f"~MDR{next(numbers):04}.OLD", present[name])
        for name in leaving
        if not digests[name]
    )
    # A catalogue is replaced, and so comes after the new files that it names.
    for name in sorted(temporaries, key=lambda name: name in leaving):
        plan.into_place.append(
            (name, temporaries[name], present[name] if name in leaving else None)
        )
    return plan, staged


def _make_room(
    change: "Change",
    plan: _Plan,
    sizes: list[int],
    names: list[str],
    digests: Mapping[str, str | None],
) -> None:
    """On a full floppy, the files that are to go anyway go first."""
    needed = sum(size + -size % 1024 for size in (*sizes, _PLAN_BYTES * len(names) + 1))
    if (missing := needed - shutil.disk_usage(change.target).free) <= 0:
        return
    moving = {temporary for _, temporary, _ in plan.into_place}
    going = [step for step in plan.aside if step[1] not in moving]
    if (
        missing := missing - sum((change.target / name).stat().st_size for name, _, _ in going)
    ) > 0:
        raise NoRoomError(
            f"not enough space: a safe change needs {text.size(missing)} more for a moment",
            "Remove a song to make room.",
        )
    for step in going:
        change.delete(change.target / step[0])
        plan.aside.remove(step)
        names.remove(step[0])


def _carry_out(home: Path, plan: _Plan) -> None:
    """It can be run again from any point. A file that is no longer as planned is never lost."""
    if (home / PLANNED).exists():
        for name, temporary, digest in plan.aside:
            if not (home / temporary).exists() and history.digest_of(home / name) == digest:
                os.replace(home / name, home / temporary)
        saving.flush_folder(home)
        os.replace(home / PLANNED, home / UNDER_WAY)
        saving.flush_folder(home)
    for name, temporary, digest in plan.into_place:
        if (home / temporary).exists():
            path = home / name
            if history.digest_of(path) not in (None, digest):
                _keep(path)
            path.parent.mkdir(parents=True, exist_ok=True)
            os.replace(home / temporary, path)
            saving.flush_folder(path.parent)
    for _, temporary, _ in plan.aside:
        (home / temporary).unlink(missing_ok=True)
    for folder in sorted(plan.folders, reverse=True):
        with suppress(OSError):
            (home / folder).rmdir()
    (home / UNDER_WAY).unlink()
    saving.flush_folder(home)


def _keep(path: Path) -> None:
    kept = next(
        k for n in count(1) if not (k := path.with_name(f"FOUND{n:03}{path.suffix}")).exists()
    )
    os.replace(path, kept)
    report.note(f"{path.name} was in the way of an unfinished change, and is now {kept.name}")


def _discard(home: Path, ending: str) -> None:
    for name in os.listdir(home):
        if is_ours(name) and name.upper().endswith(ending):
            (home / name).unlink()


def _read_plan(file: Path) -> _Plan:
    """It comes from the disk, so no name in it may lead outside the folder."""
    home = Path(os.path.realpath(file.parent))
    with suppress(ValueError, KeyError, TypeError):
        stored = json.loads(file.read_bytes())
        plan = _Plan(*(stored[field] for field in _Plan._fields))
        renames = [(name, temporary) for name, temporary, _ in (*plan.aside, *plan.into_place)]
        paths = [
            home / name for name in (*plan.folders, *(name for pair in renames for name in pair))
        ]
        are_inside = all(home in Path(os.path.realpath(path)).parents for path in paths)
        if (
            stored["format"] == FORMAT
            and are_inside
            and all(TEMPORARY.fullmatch(t) for _, t in renames)
        ):
            return plan
    raise DamagedError(
        f"{file.name}, the plan of an unfinished change, cannot be used", "Move it away."
    )


def finish(home: Path) -> None:
    """Complete or take back what a killed command left. The caller holds the lock."""
    for name in (UNDER_WAY, PLANNED):
        if (home / name).exists():
            _carry_out(home, _read_plan(home / name))
            report.note(f"finished a change to {home} that had been interrupted")
    _discard(home, ".NEW")
    for name in filter(is_ours, os.listdir(home)):  # set aside by a plan that has since been lost
        _keep(home / name)
