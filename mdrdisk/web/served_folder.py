"""The folder or image that is served. Requests name things only within it."""

import os
import re
import tempfile
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path

import flask
from werkzeug.datastructures import FileStorage

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError
from mdrdisk.operations import browse


class ServedFolder:
    def __init__(self, place: str, scratch: str) -> None:
        if not os.path.exists(place):
            raise NotFoundError("no-such-file", file=place)
        self.place = os.path.realpath(place)
        self.is_folder = os.path.isdir(self.place)
        self.root = self.place if self.is_folder else os.path.dirname(self.place)
        self.scratch = os.path.realpath(scratch)
        self._known: dict[str, str] = {}
        self._gone: dict[str, str] = {}  # disks that were here, and that undo may bring back

    @property
    def title(self) -> str:
        """The shortcut's folder has the program's name, which would not say where the disks are."""
        place = Path(self.place)
        if place.name == "mdrdisk":
            return os.path.join(place.parent.name, place.name)
        return place.name or self.place

    def scan(self) -> list[str]:
        paths = browse.names_in(self.place)
        self._known = {self.name_of(path): path for path in paths}
        return paths

    def name_of(self, path: str) -> str:
        return text.printable(os.path.relpath(path, self.root).replace(os.sep, "/"))

    def label_of(self, path: str) -> str:
        name = self.name_of(path)
        return self.title if name == "." else name

    def holds(self, path: str) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self.root)

    def may_change(self, path: str) -> bool:
        return self.holds(path) if self.is_folder else os.path.realpath(path) == self.place

    def remember(self, path: str) -> None:
        self._gone[self.name_of(path)] = path

    def disk(self, name: object, *, or_gone: bool = False) -> str:
        """Only a disk that was found in the folder can be named. No path is taken on trust."""
        if str(name) not in self._known:
            self.scan()
        path = self._known.get(str(name)) or (self._gone.get(str(name)) if or_gone else None)
        if path is None or not (self.holds(path) and self.holds(re.sub("#[0-9]+$", "", path))):
            raise NotFoundError("no-such-disk", file=name)
        return path

    def new_path(self, name: object) -> str:
        """For something that is to be made directly in the folder."""
        if not self.is_folder:
            raise MdrError("one-image-served")
        wanted = str(name).strip()
        path = os.path.join(self.root, wanted)
        if text.file_name(wanted) != wanted or wanted.startswith(".") or not self.holds(path):
            raise FormatError("bad-new-name", name=wanted)
        return path

    def free_path(self, stem: str, ending: str) -> str:
        """'Disk 3' if 'Disk 2' is taken, and 'Jazz 2' if 'Jazz' is."""
        found = re.fullmatch(r"(.*?)(?: ([0-9]{1,3}))?", name := text.file_name(stem).lstrip("."))
        assert found  # any name will do
        later = (f"{found[1]} {number}" for number in count(int(found[2] or 1) + 1))
        paths = (self.new_path(each + ending) for each in chain([name], later))
        return next(path for path in paths if not os.path.lexists(path))

    def stage(self, uploads: Iterable[FileStorage]) -> Path:
        """A new folder with the uploaded files, under names that cannot leave it."""
        folder = Path(tempfile.mkdtemp(prefix="up", dir=self.scratch), "Songs")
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

    def tidy(self, words: str) -> str:
        """A message without the paths that mean nothing to the user."""
        words = re.sub(re.escape(self.scratch) + r"[/\\]up[^/\\]+[/\\]Songs[/\\]?", "", words)
        return text.printable(words.replace(os.path.join(self.root, ""), ""))


def served() -> ServedFolder:
    current: ServedFolder = flask.current_app.config["SERVED"]
    return current
