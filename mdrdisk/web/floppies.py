"""Requests about real floppies. They reach only a listed floppy drive, by its key."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.operations.floppy_box import copy_into, map_of
from mdrdisk.operations.read import read
from mdrdisk.operations.write import LookedAt, look_at_floppy, write_over
from mdrdisk.web import answers, box, jobs, known_disks, shapes
from mdrdisk.web.disk_state import after, made
from mdrdisk.web.places import KnownDrive, places
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("floppies", __name__)


def _floppy_drive() -> KnownDrive:
    drive = places().drive(request.values["drive"])
    if not drive.facts.is_floppy:
        raise NotFoundError("not-a-drive")
    return drive


@contextmanager
def _using_drive() -> Iterator[str]:
    """Give the request's device. Another tab's job may be using it."""
    drive = _floppy_drive()
    if not drive.in_use.acquire(blocking=False):
        raise MdrError("drive-busy", file=drive.title)
    try:
        yield drive.facts.device
    except MdrError as error:
        error.file = drive.title if error.file == drive.facts.device else error.file
        raise
    finally:
        drive.in_use.release()


def _path_for(album: str) -> str:
    """A floppy with no title gets the page's word for one, with a number."""
    return places().home.free_path(album or request.values["name"], ".img")


@routes.post("/read")
@jobs.as_job
def copy_floppy() -> shapes.ReadFloppyJson:
    home = places().home
    with _using_drive() as device:
        _path_for("")  # a worn floppy is not read for a copy that could not be saved
        result = copy_into(home.root, device, _path_for, jobs.current().advance)
    disk = ServedDisk(home, result.image)
    is_new = result.outcome == "new"
    answer = made(result, disk) if is_new else after(result, known_disks.known(disk))
    box.enter(known_disks.known(disk), result.outcome, found := map_of(disk.path))
    bad = found.sectors.bad
    return {**answer, "outcome": result.outcome, "mended": result.mended, "bad": bad}


@routes.post("/read_again")
@jobs.as_job
def read_again() -> shapes.ReadFloppyJson:
    with _using_drive() as device, known_disks.changing() as disk:
        result = read(device, disk.path, merge=True, progress=jobs.current().advance)
        counts = len(result.mended), len(result.bad_sectors)
        return {**after(result, disk), "outcome": "known", "mended": counts[0], "bad": counts[1]}


@routes.get("/box")
def copied_so_far() -> shapes.BoxJson:
    return {"floppies": box.shown()}


@routes.post("/look_at_floppy")
@jobs.as_job
def look_before_writing() -> shapes.LookedAtJson:
    with _using_drive() as device:
        job = jobs.current()
        job.attachment = seen = look_at_floppy(answers.disk().path, device, job.advance)
    return {
        **answers.told(seen),
        "floppy": box.floppy_of(seen.mapped) if seen.mapped else None,
        "wasThere": seen.was_there,
        "album": text.printable(seen.contents.album),
        "losses": list(map(answers.said, seen.contents.losses[len(seen.contents.songs) :])),
    }


@routes.post("/write_floppy")
@jobs.as_job
def write_floppy() -> shapes.WrittenJson:
    """It writes only over the floppy that an earlier request has shown."""
    with _using_drive() as device, known_disks.changing() as disk:
        if not isinstance(seen := jobs.named("look").attachment, LookedAt):
            raise NotFoundError("job-gone")
        result = write_over(disk.path, device, seen, places().home.root, jobs.current().advance)
    return {**answers.told(result), "wasThere": result.was_there}


@routes.get("/floppy_command")
def command_with_rights() -> shapes.CommandJson:
    """The work of a request that was refused the drive, for a terminal that has the rights."""
    device = _floppy_drive().facts.device
    if request.args["request"] == "read":
        work = ["read", device, _path_for("")]
    elif request.args["request"] == "read_again":
        work = ["read", device, answers.disk().path, "--merge"]
    else:
        work = ["write", answers.disk().path, device]
    return {"command": _command(work)}


def _command(work: list[str]) -> str:
    """sudo would not find mdrdisk by name."""
    if sys.platform != "win32":
        return shlex.join(["sudo", sys.executable, "-m", "mdrdisk", *work])
    python = os.path.join(os.path.dirname(sys.executable), "python.exe")
    program = ["mdrdisk"] if shutil.which("mdrdisk") else [python, "-m", "mdrdisk"]
    return subprocess.list2cmdline([*program, *work])
