"""Requests that make, take in, rename, delete or hand out a whole disk."""

import os

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.operations import choices
from mdrdisk.operations.copy_disk import copy_disk
from mdrdisk.operations.fetch import fetch_disk
from mdrdisk.operations.new import new
from mdrdisk.operations.remove_disk import remove_disk
from mdrdisk.operations.rename_disk import rename_disk
from mdrdisk.web import answers, offers
from mdrdisk.web.answers import Json
from mdrdisk.web.disk_state import changed
from mdrdisk.web.served_folder import served

routes = flask.Blueprint("whole_disks", __name__)


@routes.post("/new")
def create() -> Json:
    name = request.form["name"].strip()
    kind = request.form["kind"]
    is_folder = choices.is_folder(kind)
    is_complete = is_folder or not name or name.lower().endswith(choices.IMAGE_ENDINGS)
    path = served().new_path(name if is_complete else f"{name}.img")
    result = new(
        path, kind, mine=True, size=None if is_folder else request.form.get("size") or None
    )
    return changed(result, path)


@routes.post("/take_in")
def take_in() -> Json:
    """Dropped images become disks of their own, under names that are free."""
    names, skipped = [], []
    with offers.uploaded().reading() as images:
        for image in images:
            try:
                path = served().free_path(*text.split_name(os.path.basename(image)))
                names.append(served().name_of(copy_disk(image, path).image))
            except MdrError as error:
                skipped.append(answers.described(error))
    return {"disks": names, "skipped": skipped}


def _to_take_away() -> str:
    """A disk that cannot be read has no version."""
    path = (
        answers.current_disk() if request.form["version"] else served().disk(request.form["disk"])
    )
    if path == served().place:
        raise MdrError("served-disk-stays")
    served().remember(path)
    return path


@routes.post("/rename_disk")
def rename() -> Json:
    result = rename_disk(_to_take_away(), request.form["name"])
    return changed(result, result.image)


@routes.post("/delete_disk")
def delete() -> Json:
    result = remove_disk(_to_take_away())
    return changed(result, result.image)


@routes.get("/download_disk")
def download() -> flask.Response:
    path = served().disk(request.args["disk"])
    return answers.download(fetch_disk(path).files, text.file_name(os.path.basename(path)))
