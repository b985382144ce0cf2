"""Requests that make, take in, rename, delete or hand out a whole disk."""

import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.operations import choices, editing
from mdrdisk.operations.convert import convert
from mdrdisk.operations.drives import survey
from mdrdisk.operations.fetch import fetch_disk
from mdrdisk.operations.manage_disks import copy_disk, new, remove_disk, rename_disk
from mdrdisk.operations.pack import put
from mdrdisk.operations.result import Result
from mdrdisk.web import answers, jobs, known_disks, shapes, uploads
from mdrdisk.web.disk_state import after, made
from mdrdisk.web.known_disks import KnownDisk
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk, ServedFolder

routes = flask.Blueprint("whole_disks", __name__)


@routes.post("/new")
@jobs.as_job
def create() -> shapes.ChangedJson:
    name, kind, home = request.form["name"], request.form["kind"], places().home
    is_folder = choices.is_folder(kind)
    path = home.new_path(name) if is_folder else home.new_image_path(name)
    result = new(
        path, kind, mine=True, size=None if is_folder else request.form.get("size") or None
    )
    return made(result, ServedDisk(home, path))


@routes.post("/take_in")
@jobs.as_job
def take_in() -> shapes.TakenInJson:
    """Dropped images become disks of their own, under names that are free."""
    names, skipped = [], []
    with uploads.taken() as upload:
        for image in upload.sources:
            try:
                stem, ending = text.split_name(os.path.basename(image))
                ending = ".img" if ending == ".imz" else ending
                _, disk = made_in(answers.folder(), stem, ending, partial(copy_disk, image))
                names.append(disk.name)
            except MdrError as error:
                skipped.append(answers.in_one_line(error))
    return {"disks": names, "skipped": skipped}


@routes.post("/copy_to_change")
@jobs.as_job
def copy_to_change() -> shapes.ChangedJson:
    """Make a plain image of a capture."""
    path, home = answers.disk().path, places().home
    new = ServedDisk(home, home.free_path(text.split_name(os.path.basename(path))[0], ".img"))
    return made(convert(path, new.path), new)


@contextmanager
def _taking_away() -> Iterator[KnownDisk]:
    with known_disks.changing() as disk:
        folder = disk.served.folder
        if disk.path == folder.place:
            raise MdrError("served-disk-stays")
        folder.remember(disk.served)
        yield disk


@routes.post("/rename_disk")
@jobs.as_job
def rename() -> shapes.ChangedJson:
    with _taking_away() as disk:
        result = rename_disk(disk.path, request.form["name"])
        disk.rename(disk.served._replace(path=result.image))
        return after(result, disk)


@routes.post("/name_album")
@jobs.as_job
def name_album() -> shapes.ChangedJson:
    with known_disks.changing() as disk:
        return after(
            editing.rename(disk.path, album=request.form["album"], version=disk.version), disk
        )


@routes.post("/delete_disk")
@jobs.as_job
def delete() -> shapes.ChangedJson:
    with _taking_away() as disk:
        result = remove_disk(disk.path)
        disk.set_aside()
        return after(result, disk)


@routes.get("/download_disk")
def download() -> flask.Response:
    path = answers.disk().path
    return answers.download(fetch_disk(path).files, text.file_name(os.path.basename(path)))


R = TypeVar("R", bound=Result)


def made_in(
    folder: ServedFolder, stem: str, ending: str, make: Callable[[str], R]
) -> tuple[R, ServedDisk]:
    """`make` is given a path, and may leave nothing there."""
    if folder.key:
        folder.require_no_way_out(folder.root)
    if not (folder.key and ending and survey(folder.root).emulator not in (None, "gotek")):
        path = folder.free_path(stem, ending)
        return make(path), ServedDisk(folder, path)
    with tempfile.TemporaryDirectory(dir=places().scratch) as scratch:
        image = os.path.join(scratch, text.file_name(re.sub("^[0-9]{4} ", "", stem) + ending))
        result = make(image)
        if not os.path.exists(image):
            return result, ServedDisk(folder, image)
        done = put(image, folder.root, mine=True)
    twins = (n.values["name"] for n in done.coded_notes if n.code == "disk-on-stick-already")
    name = done.disks[0].name if done.disks else next(twins)
    notes = (*result.coded_notes, *(n for n in done.coded_notes if n.file != image))
    return replace(result, coded_notes=notes), ServedDisk(folder, os.path.join(folder.root, name))
