"""Files that the owner has dropped or chosen. They wait here until their action has its turn."""

import os
import re
import shutil
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import flask
from flask import request
from werkzeug.datastructures import FileStorage

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import FormatError, NotFoundError
from mdrdisk.web import shapes
from mdrdisk.web.places import places

routes = flask.Blueprint("uploads", __name__)
_MOST_BYTES = 4 * limits.UPLOAD_BYTES  # beyond this, the oldest that were never used go


class Upload(NamedTuple):
    folder: Path
    names: list[str]  # of the things that were dropped
    files: int
    size: int

    @property
    def sources(self) -> list[str]:
        return [str(self.folder / name) for name in self.names]


_waiting: dict[str, Upload] = {}
_lock = threading.Lock()


def new_folder(scratch: str) -> Path:
    """Make a folder for uploaded files. `Reach.tidy` leaves its path out of messages."""
    folder = Path(tempfile.mkdtemp(prefix="up", dir=scratch), "Songs")
    folder.mkdir()
    return folder


def _staged(uploads: Iterable[FileStorage]) -> Path:
    """A new folder with the uploaded files, under names that cannot leave it."""
    folder = new_folder(places().scratch)
    for upload in uploads:
        parts = [part for part in re.split(r"[/\\]", upload.filename or "") if part.strip(".")]
        path = folder.joinpath(*map(text.file_name, parts[-limits.FOLDER_DEPTH :] or ["_"]))
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                upload.save(file)
        except OSError as error:
            code = "upload-name-taken" if path.exists() else "upload-failed"
            name, reason = "/".join(parts), error.strerror
            raise FormatError(code, "advice.one-at-a-time", name, reason=reason) from None
    return folder


def _keep(key: str, upload: Upload) -> None:
    with _lock:
        _waiting[key] = upload
        while sum(each.size for each in _waiting.values()) > _MOST_BYTES:
            _discard(_waiting.pop(next(iter(_waiting))))


def _discard(upload: Upload) -> None:
    shutil.rmtree(upload.folder.parent, ignore_errors=True)


@routes.post("/upload")
def receive() -> shapes.NothingJson:
    """The page chooses the key, so that it can queue the action before the files have arrived."""
    key, files = request.form["upload"], request.files.getlist("files")
    folder = _staged(files)
    names = [name for name in os.listdir(folder) if not name.startswith(("._", ".DS_Store"))]
    if not names:
        raise NotFoundError("upload-empty")
    size = request.content_length or 0
    _keep(key, Upload(folder, sorted(names, key=text.natural), len(files), size))
    return {}


@contextmanager
def taken() -> Iterator[Upload]:
    """Give the request's upload. It stays if the block fails, as the owner may be asked first."""
    with _lock:
        upload = _waiting.pop(key := request.form["upload"], None)
    if upload is None:
        raise NotFoundError("collection-gone")
    try:
        yield upload
    except BaseException:
        _keep(key, upload)
        raise
    _discard(upload)
