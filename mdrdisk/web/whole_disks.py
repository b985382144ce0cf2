"""Requests that make, take in, rename, delete or hand out a whole disk."""

import os
from functools import partial

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.operations import choices
from mdrdisk.operations.fetch import fetch_disk
from mdrdisk.operations.manage_disks import copy_disk, new, remove_disk, rename_disk
from mdrdisk.web import answers, new_disks, offers
from mdrdisk.web.answers import Json
from mdrdisk.web.disk_state import changed
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("whole_disks", __name__)


@routes.post("/new")
def create() -> Json:
    name, kind, home = request.form["name"], request.form["kind"], places().home
    is_folder = choices.is_folder(kind)
    path = home.new_path(name) if is_folder else home.new_image_path(name)
    result = new(
        path, kind, mine=True, size=None if is_folder else request.form.get("size") or None
    )
    return changed(result, ServedDisk(home, path))


@routes.post("/take_in")
def take_in() -> Json:
    """Dropped images become disks of their own, under names that are free."""
    names, skipped = [], []
    with offers.uploaded().reading() as images:
        for image in images:
            try:
                stem, ending = text.split_name(os.path.basename(image))
                _, disk = new_disks.made(answers.folder(), stem, ending, partial(copy_disk, image))
                names.append(disk.name)
            except MdrError as error:
                skipped.append(answers.described(error))
    return {"disks": names, "skipped": skipped}


def _to_take_away() -> ServedDisk:
    """A disk that cannot be read has no version."""
    disk = answers.current_disk() if request.form["version"] else answers.disk()
    if disk.path == disk.folder.place:
        raise MdrError("served-disk-stays")
    disk.folder.remember(disk)
    return disk


@routes.post("/rename_disk")
def rename() -> Json:
    disk = _to_take_away()
    result = rename_disk(disk.path, request.form["name"])
    return changed(result, disk._replace(path=result.image))


@routes.post("/delete_disk")
def delete() -> Json:
    disk = _to_take_away()
    return changed(remove_disk(disk.path), disk)


@routes.get("/download_disk")
def download() -> flask.Response:
    path = answers.disk().path
    return answers.download(fetch_disk(path).files, text.file_name(os.path.basename(path)))
