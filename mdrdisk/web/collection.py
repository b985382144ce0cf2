"""The songs that the owner has gathered for a stick, in one choice of files or several."""

import filecmp
import hashlib
import os
import secrets
import shutil
import threading
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.web import shapes
from mdrdisk.web.uploads import Upload, new_folder


class _Choice(NamedTuple):
    names: list[str]  # as they were dropped
    paths: list[Path]
    files: int
    is_written: bool = False  # so it is a copy from an earlier day, perhaps
    is_newer: bool = False  # an earlier version that was not written yet has given way to it


def _is_same(one: Path, other: Path) -> bool:
    if not (one.is_dir() and other.is_dir()):
        return filecmp.cmp(one, other, shallow=False)
    names = sorted(os.listdir(one))
    return names == sorted(os.listdir(other)) and all(_is_same(one / n, other / n) for n in names)


def _files_in(path: Path) -> list[Path]:
    return [each for each in (path, *path.rglob("*")) if each.is_file()]


def _is_earlier_version(old: Path, new: Path) -> bool:
    """Two folders that only have one name, as two albums' CD1 do, have other files."""
    if not (old.is_dir() and new.is_dir()):
        return False
    olds, news = ({_digest(file) for file in _files_in(folder)} for folder in (old, new))
    return 2 * len(olds & news) >= min(len(olds), len(news))


def _digest(file: Path) -> bytes:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").digest()


class Collection:
    """All its choices lie in one folder, as if they had been dropped together."""

    def __init__(self, scratch: str) -> None:
        self.folder = new_folder(scratch)
        self._choices: dict[str, _Choice] = {}
        self._lock = threading.Lock()

    def add(self, upload: Upload) -> None:
        """A file that was chosen before counts once.

        A choice that has another file under a known name gets a folder of its own, whole, so that
        no song is parted from its settings or its catalogue. But an earlier version gives way: a
        folder that has mostly the same files, and anything that has been written to a stick.
        """
        with self._lock:
            self._forget(lambda choice, path: choice.is_written and path.name in upload.names)
            namesakes = (path for path in map(Path, self.sources) if path.name in upload.names)
            earlier = [p for p in namesakes if _is_earlier_version(p, upload.folder / p.name)]
            is_newer = not all(_is_same(path, upload.folder / path.name) for path in earlier)
            self._forget(lambda _, path: path in earlier)
            home = self.folder
            known = (name for name in upload.names if (home / name).exists())
            if not all(_is_same(upload.folder / name, home / name) for name in known):
                homes = (self.folder / f"Songs {number}" for number in count(2))
                home = next(each for each in homes if not each.exists())
                home.mkdir()
            for name in upload.names:
                if not (home / name).exists():
                    (upload.folder / name).rename(home / name)
            paths = [home / name for name in upload.names]
            new = _Choice(upload.names, paths, upload.files, is_newer=is_newer)
            if new not in self._choices.values():
                self._choices[secrets.token_hex(6)] = new

    def remove(self, key: str) -> None:
        with self._lock:
            if gone := self._choices.pop(key, None):
                self._delete(gone.paths)

    def _delete(self, paths: list[Path]) -> None:
        for path in set(paths).difference(map(Path, self.sources)):
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)
            else:
                path.unlink(missing_ok=True)

    def mark_written(self) -> None:
        with self._lock:
            self._choices = {k: each._replace(is_written=True) for k, each in self._choices.items()}

    def start_update(self) -> None:
        """An update must go by the songs as they are now, and not by earlier copies."""
        with self._lock:
            self._forget(lambda choice, _: choice.is_written)

    def _forget(self, goes: Callable[[_Choice, Path], bool]) -> None:
        for key, choice in list(self._choices.items()):
            staying = [path for path in choice.paths if not goes(choice, path)]
            if not staying:
                del self._choices[key]
            elif staying != choice.paths:
                names, files = (
                    [path.name for path in staying],
                    sum(map(len, map(_files_in, staying))),
                )
                self._choices[key] = choice._replace(names=names, paths=staying, files=files)
            if staying != choice.paths:
                self._delete(choice.paths)

    @property
    def sources(self) -> list[str]:
        choices = list(self._choices.values())
        return list(dict.fromkeys(str(path) for choice in choices for path in choice.paths))

    def shown(self) -> list[shapes.ChoiceJson]:
        return [
            {
                "key": key,
                "names": list(map(text.printable, choice.names)),
                "files": choice.files,
                "isApart": choice.paths[0].parent != self.folder,
                "isNewer": choice.is_newer,
            }
            for key, choice in list(self._choices.items())
        ]
