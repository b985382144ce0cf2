"""Requests about a damaged or erased disk."""

import os
import tempfile
from dataclasses import asdict
from pathlib import Path

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.operations.check import check
from mdrdisk.operations.recover import count_erased, recover, recover_to_disk
from mdrdisk.web import answers
from mdrdisk.web.answers import Json, said
from mdrdisk.web.disk_state import changed
from mdrdisk.web.served_folder import served

routes = flask.Blueprint("rescue", __name__)


@routes.post("/repair")
def repair() -> Json:
    path = answers.current_disk()
    result = check(path, repair=True)
    if result.failures:
        raise result.failures[0]
    return changed(result, path) | {"done": list(map(said, result.repaired))}


@routes.get("/recover")
def rescue() -> Json | flask.Response:
    """The list of what can be saved, or with `download` the files themselves."""
    path = served().disk(request.args["disk"])
    with tempfile.TemporaryDirectory(dir=served().scratch) as folder:
        files = recover(path, folder).files
        if "download" not in request.args:
            return {"files": [asdict(f) | {"reason": f.reason and said(f.reason)} for f in files]}
        stem = text.file_name(text.split_name(os.path.basename(path))[0])
        return answers.download(
            {f.file: Path(folder, f.file).read_bytes() for f in files}, f"{stem} rescued"
        )


@routes.get("/erased")
def erased() -> Json:
    return {"songs": count_erased(served().disk(request.args["disk"])).songs}


@routes.post("/recover_to_disk")
def to_new_disk() -> Json:
    """`name` has the page's word for 'recovered' in it."""
    form = request.form
    old, new = served().disk(form["disk"]), served().free_path(form["name"], ".img")
    result = recover_to_disk(old, new, erased=bool(form.get("erased")), mine=True)
    skipped = list(map(answers.described, result.skipped))
    return changed(result, new) | {"songs": len(result.songs), "skipped": skipped}
