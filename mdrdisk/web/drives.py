"""Requests about the drives that are plugged in, and to copy the floppy in one."""

import os
import shlex
import shutil
import subprocess
import sys

import flask
from flask import request

from mdrdisk.basics.errors import NotFoundError
from mdrdisk.operations.copies import damage_of
from mdrdisk.operations.read import read
from mdrdisk.web import answers, jobs, shapes
from mdrdisk.web.disk_state import made
from mdrdisk.web.places import KnownDrive, places
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("drives", __name__)


def _shown(drive: KnownDrive) -> shapes.DriveJson:
    facts, problem = drive.facts, drive.facts.problem
    if problem:
        problem.file = ""  # it is shown beside the drive's name
    return {
        "key": drive.key,
        "title": drive.title,
        "size": facts.size,
        "free": facts.free,
        "isFloppy": facts.is_floppy,
        "isStick": facts.is_stick and not facts.is_floppy,
        "problem": answers.described(problem) if problem else None,
    }


@routes.get("/drives")
def plugged_in() -> shapes.DrivesJson:
    return {"drives": list(map(_shown, places().list_drives()))}


@routes.post("/choose")
def choose() -> shapes.NothingJson:
    places().choose(request.form["drive"])
    return {}


def command_for(device: str, image: str) -> str:
    """The same work, for a terminal with the rights. sudo would not find mdrdisk by name."""
    work = ["read", device, image]
    if sys.platform != "win32":
        return shlex.join(["sudo", sys.executable, "-m", "mdrdisk", *work])
    python = os.path.join(os.path.dirname(sys.executable), "python.exe")
    program = ["mdrdisk"] if shutil.which("mdrdisk") else [python, "-m", "mdrdisk"]
    return subprocess.list2cmdline([*program, *work])


def _floppy_and_image() -> tuple[str, ServedDisk]:
    facts, home = places().drive(request.values["drive"]).facts, places().home
    if not facts.is_floppy:
        raise NotFoundError("not-a-drive")
    return facts.device, ServedDisk(home, home.new_image_path(request.values["name"]))


@routes.get("/read_command")
def command_to_read() -> shapes.CommandJson:
    device, disk = _floppy_and_image()
    return {"command": command_for(device, disk.path)}


@routes.post("/read")
@jobs.as_job
def copy_floppy() -> shapes.ChangedJson:
    device, disk = _floppy_and_image()
    result = read(device, disk.path, progress=jobs.current().advance)
    damage = damage_of(result)
    warnings = (damage.cause, damage.remedy) if damage else ()
    return {**made(result, disk), "done": list(map(answers.said, warnings))}
