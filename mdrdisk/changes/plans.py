"""The plan of a change to several files. It lies in their folder until it has been carried out.

Files that move or go are renamed aside, and the plan is renamed from MDRDISK.JNL to MDRDISK.GO.
Then everything is renamed into place, and only then is anything deleted. So every song is in the
folder under some name throughout. All the names are 8.3, since the folder may be a floppy.
"""

import json
import os
from collections.abc import Container
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, HeldFile
from mdrdisk.changes import history
from mdrdisk.changes.plan_files import PLANNED, TEMPORARY, UNDER_WAY, is_ours
from mdrdisk.computer import held_files, ownership, saving

FORMAT = 1


class Plan(NamedTuple):
    """Each rename is a file, its temporary name, and the digest that the file must still have."""

    aside: list[tuple[str, str, str | None]]
    into_place: list[tuple[str, str, str | None]]
    folders: list[str]  # to remove if they are empty


def write(home: Path, plan: Plan) -> None:
    saving.write_checked(home / PLANNED, json.dumps({"format": FORMAT, **plan._asdict()}).encode())


def set_aside(home: Path, plan: Plan) -> None:
    """The first half, which `withdraw` can still take back."""
    for name, temporary, digest in plan.aside:
        if not (home / temporary).exists() and history.digest_of(home / name) == digest:
            held_files.replace(home / name, home / temporary)
    saving.flush_folder(home)
    for name, _, _ in plan.into_place:
        held_files.require_free(home / name)
    held_files.replace(home / PLANNED, home / UNDER_WAY)
    saving.flush_folder(home)


def withdraw(home: Path, plan: Plan) -> None:
    """The plan goes last, so if this is cut short, the change can still be finished."""
    for name, temporary, _ in plan.aside:
        if (home / temporary).exists():
            if (home / name).exists():
                _keep(home / name)
            held_files.replace(home / temporary, home / name)
    saving.flush_folder(home)
    held_files.delete(home / PLANNED, missing_ok=True)
    saving.flush_folder(home)


def carry_out(home: Path, plan: Plan) -> None:
    """Carry out a plan from any point. A file that is no longer as planned is never lost."""
    if (home / PLANNED).exists():
        set_aside(home, plan)
    for name, temporary, digest in plan.into_place:
        if (home / temporary).exists():
            path = home / name
            if history.digest_of(path) not in (None, digest):
                _keep(path)
            ownership.make_folder(path.parent)
            held_files.replace(home / temporary, path)
            saving.flush_folder(path.parent)
    for _, temporary, _ in plan.aside:
        held_files.delete(home / temporary, missing_ok=True)
    for folder in sorted(plan.folders, reverse=True):
        with suppress(OSError):
            (home / folder).rmdir()
    held_files.delete(home / UNDER_WAY)
    saving.flush_folder(home)


def outcome(home: Path) -> dict[str, str | None]:
    """What `finish` would do, with nothing written.

    For each name that would change, it gives the file whose contents it would get, or None.
    """
    places: dict[str, str | None] = {}
    for file in filter(Path.exists, (home / UNDER_WAY, home / PLANNED)):
        plan = _read(file)
        sources = {t: t for _, t, _ in (*plan.aside, *plan.into_place) if (home / t).exists()}
        still_to_set_aside = plan.aside if file.name == PLANNED else []
        for name, temporary, digest in still_to_set_aside:
            if temporary not in sources and _presumed(home / name, digest) == digest:
                sources[temporary], places[name] = name, None
        for name, temporary, digest in plan.into_place:
            if temporary in sources:
                if name not in places and _presumed(home / name, digest) not in (None, digest):
                    places[_spare_name(home / name, places).relative_to(home).as_posix()] = name
                places[name] = sources[temporary]
    return places


def _presumed(path: Path, planned: str | None) -> str | None:
    """A file's digest. To a reader, one that another program holds is as the plan found it."""
    try:
        return history.digest_of(path)
    except HeldFile:
        return planned


def _spare_name(path: Path, taken: Container[str] = ()) -> Path:
    spares = (path.with_name(f"FOUND{n:03}{path.suffix}") for n in count(1))
    return next(spare for spare in spares if not spare.exists() and spare.name not in taken)


def _keep(path: Path) -> None:
    kept = _spare_name(path)
    held_files.replace(path, kept)
    report.note("moved-out-of-the-way", name=path.name, kept=kept.name)


def discard_new_files(home: Path) -> None:
    for name in os.listdir(home):
        if is_ours(name) and name.upper().endswith(".NEW"):
            held_files.delete(home / name)


def _read(file: Path) -> Plan:
    """It comes from the disk, so no name in it may lead outside the folder."""
    home = Path(os.path.realpath(file.parent))
    with suppress(ValueError, KeyError, TypeError):
        stored = json.loads(file.read_bytes())
        plan = Plan(*(stored[field] for field in Plan._fields))
        renames = [(name, temporary) for name, temporary, _ in (*plan.aside, *plan.into_place)]
        paths = [
            home / name for name in (*plan.folders, *(name for pair in renames for name in pair))
        ]
        are_inside = all(home in Path(os.path.realpath(path)).parents for path in paths)
        are_ours = all(TEMPORARY.fullmatch(temporary) for _, temporary in renames)
        if stored["format"] == FORMAT and are_inside and are_ours:
            return plan
    raise DamagedError("plan-unusable", name=file.name)


def finish(home: Path) -> None:
    """Complete or take back what a killed command left. The caller holds the lock."""
    for name in (UNDER_WAY, PLANNED):
        if (home / name).exists():
            carry_out(home, _read(home / name))
            report.note("change-finished", folder=home)
    discard_new_files(home)
    for name in filter(is_ours, os.listdir(home)):  # set aside by a plan that has since been lost
        _keep(home / name)
