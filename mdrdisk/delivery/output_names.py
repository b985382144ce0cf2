"""Outputs that are named after their sources, as in out/*/*.mid."""

import os
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.delivery import extracting
from mdrdisk.formats import catalogue_aliases


def _stem(source: str) -> str:
    name = os.path.basename(os.path.abspath(source))
    return name if os.path.isdir(source) else text.split_name(name)[0]


def for_source(folder: str, source: str) -> str:
    """A `*` in the name of an output folder means the source's name."""
    return folder.replace("*", text.file_name(_stem(source)))


class OutputPattern:
    """A `*` in a folder's name is the source's name, and in the file's name the song's."""

    def __init__(self, pattern: str, *, has_many_sources: bool) -> None:
        self.root, self._file = os.path.split(pattern)
        self._folders: list[str] = []
        while "*" in self.root:
            self.root, folder = os.path.split(self.root)
            self._folders.insert(0, folder)
        self._needs_source = has_many_sources and not self._folders
        self._taken = extracting.Names()

    def path_for(self, source: str, title: str, *, is_partial: bool) -> Path:
        """A new path from the root. `title` is given for one of a disk's songs."""
        name = f"{_stem(source)} {title}" if title and self._needs_source else title
        start = text.split_name(self._file)[0]
        stem = start.replace("*", name or _stem(source))
        if is_partial:
            stem = catalogue_aliases.marked_partial(stem)
        folder = for_source("/".join(self._folders), source)
        return self._taken.file(folder, stem, self._file[len(start) :])
