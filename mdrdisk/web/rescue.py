"""Requests about a damaged or erased disk."""

import os
import tempfile
from functools import partial
from pathlib import Path

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.operations.check import check
from mdrdisk.operations.recover import count_erased, recover, recover_counted, recover_to_disk
from mdrdisk.web import answers, jobs, known_disks, shapes
from mdrdisk.web.answers import said
from mdrdisk.web.disk_state import after, made
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("rescue", __name__)


@routes.post("/repair")
@jobs.as_job
def repair() -> shapes.ChangedJson:
    with known_disks.changing() as disk:
        result = check(disk.path, repair=True)
        if result.failures:
            raise result.failures[0]
        return {**after(result, disk), "done": list(map(said, result.repaired))}


@routes.get("/recover")
def rescue() -> shapes.RecoveredJson | flask.Response:
    """The list of what can be saved, or with `download` the files themselves."""
    path = answers.disk().path
    with tempfile.TemporaryDirectory(dir=places().scratch) as folder:
        files = recover(path, folder).files
        if "download" not in request.args:
            return {
                "files": [
                    {"file": f.file, "whole": f.whole, "reason": f.reason and said(f.reason)}
                    for f in files
                ]
            }
        stem = text.file_name(text.split_name(os.path.basename(path))[0])
        return answers.download(
            {f.file: Path(folder, f.file).read_bytes() for f in files}, f"{stem} rescued"
        )


@routes.get("/erased")
def erased() -> shapes.ErasedJson:
    return {"songs": count_erased(answers.disk().path).songs}


@routes.post("/recover_to_disk")
@jobs.as_job
def to_new_disk() -> shapes.RecoveredToDiskJson:
    """It goes in the served folder, since a stick that has lost songs may be failing."""
    form, home = request.form, places().home
    new = ServedDisk(home, home.free_path(form["name"], ".img"))
    save = recover_counted if form.get("erased") else partial(recover_to_disk, mine=True)
    result = save(answers.disk().path, new.path)
    skipped = list(map(answers.in_one_line, result.skipped))
    return {**made(result, new), "songs": len(result.songs), "skipped": skipped}
