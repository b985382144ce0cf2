"""Songs that the owner has offered, by a drop or from another disk. Later requests name them."""

import os
import re
import secrets
import shutil
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from flask import request
from werkzeug.datastructures import FileStorage

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import FormatError, NotFoundError
from mdrdisk.operations import browse
from mdrdisk.web.places import places

_KEPT = 6  # each may be large


@dataclass
class Offer:
    sources: list[str]
    folder: Path | None = None  # that the upload waits in
    from_disk: tuple[str, str] | None = None  # its path and its version
    key: str = field(default_factory=lambda: secrets.token_hex(8))
    readers: int = 0

    @contextmanager
    def reading(self) -> Iterator[list[str]]:
        if self.from_disk:
            browse.require_version(*self.from_disk)
        with _lock:
            self.readers += 1
        try:
            yield self.sources
        finally:
            with _lock:
                self.readers -= 1


_offers: dict[str, Offer] = {}  # the one that was used last is at the end
_lock = threading.Lock()


def keep(offer: Offer) -> Offer:
    with _lock:
        _offers.pop(offer.key, None)
        _offers[offer.key] = offer
        oldest = [each for each in list(_offers.values())[:-_KEPT] if not each.readers]
        for each in oldest:
            del _offers[each.key]
    for folder in filter(None, (each.folder for each in oldest)):
        shutil.rmtree(folder.parent, ignore_errors=True)
    return offer


def _staged(uploads: Iterable[FileStorage]) -> Path:
    """A new folder with the uploaded files, under names that cannot leave it."""
    folder = Path(tempfile.mkdtemp(prefix="up", dir=places().scratch), "Songs")
    folder.mkdir()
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


def uploaded() -> Offer:
    """As if each thing that was dropped had been named in a command."""
    folder = _staged(request.files.getlist("files"))
    names = [name for name in os.listdir(folder) if not name.startswith(("._", ".DS_Store"))]
    if not names:
        raise NotFoundError("upload-empty")
    return keep(Offer([str(folder / name) for name in sorted(names, key=text.natural)], folder))


def named() -> Offer:
    if offer := _offers.get(request.values["offer"]):
        return keep(offer)
    raise NotFoundError("collection-gone")
