"""The files that an M3U playlist names. Nothing is ever fetched from a network."""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.computer import files

EXTENSIONS = (".m3u", ".m3u8")
_ADDRESS = re.compile(r"(?i)(?!file:)[a-z][a-z0-9+.-]+://")


class PlaylistLine(NamedTuple):
    number: int
    words: str
    path: str | None  # of the local file that it means

    @property
    def name(self) -> str:
        """That of the file which it asks for."""
        return re.split(r"[\\/]", unquote(self.words))[-1].strip(".") or "?"


def is_playlist(path: str) -> bool:
    return path.lower().endswith(EXTENSIONS)


def read(playlist: str, within: str = "") -> list[PlaylistLine]:
    """Return the lines that name something. With `within`, only files in that folder are found."""
    data = files.read_file(playlist)
    is_wide = 0 in data[:4]
    raw_lines = (text.decode_file(data).encode() if is_wide else data).splitlines()
    if len(raw_lines) > 2 * limits.PLAYLIST_SONGS + 10:  # each song may have a line of its title
        raise FormatError("playlist-too-long", most=limits.PLAYLIST_SONGS)
    finder, lines = _Finder(playlist, within), []
    for number, raw in enumerate(raw_lines, 1):
        readings = [each.strip("\ufeff\0\x1a \t").strip('"') for each in _readings(raw)]
        if readings[0] and not readings[0].upper().startswith("#EXT"):
            path = next(filter(None, map(finder.file_for, readings)), None)
            if path or not readings[0].startswith("#"):
                lines.append(PlaylistLine(number, readings[0], path))
    return lines


def _readings(raw: bytes) -> list[str]:
    """A plain .m3u does not say which code page it is in. A file of that name does."""
    readings = [text.decode(raw)]
    for code_page in () if raw.isascii() else text.CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings.append(raw.decode(code_page))
    return list(dict.fromkeys(readings))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _paths_in(words: str) -> Iterator[str]:
    """Yield what a line may mean, with forward slashes. Some players write names as in a URL."""
    if _ADDRESS.match(words):
        return
    path = words.removeprefix("\\\\?\\").replace("\\", "/")
    path = re.sub(r"(?i)^file:(//localhost|//(?=/|[a-z]:))?", "", path)
    yield from dict.fromkeys(re.sub("^/(?=[A-Za-z]:)", "", p) for p in (path, unquote(path)))


class _Finder:
    def __init__(self, playlist: str, within: str) -> None:
        self._playlist, self._home = playlist, os.path.dirname(playlist)
        self._within = os.path.join(os.path.realpath(within), "") if within else ""
        self._names_in = cache(lambda folder: files.names_in(folder or "."))

    def file_for(self, words: str) -> str | None:
        paths = [path for path in _paths_in(words) if "\0" not in path]
        if found := next(filter(None, map(self._as_written, paths)), None):
            return found
        if found := next(filter(None, map(self._nearby, paths)), None):
            report.note("playlist-line-found", playlist=self._playlist, line=words, path=found)
        return found

    def _as_written(self, path: str) -> str | None:
        """A path that starts with two slashes names another computer, which is not asked."""
        drive = re.match("[A-Za-z]:/", path)
        if not (drive or path.startswith("/")):
            return self._below(self._home, path.split("/"))
        if self._within or path.startswith("//") or (drive and os.name != "nt"):
            return None
        start = drive[0] if drive else os.path.splitdrive(os.path.abspath(self._home))[0] + "/"
        return self._below(os.path.normpath(start), path.split("/")[1:])

    def _nearby(self, path: str) -> str | None:
        """Find a file that has come along with its playlist from another place.

        Its folder must have the right name too, unless the two were handed over together.
        """
        steps = [step for step in re.split("[/:]", path) if step.strip(".")]
        if self._within:
            homes, shortest = [self._home, self._within], 1
        elif path.startswith("/") or ":" in path:
            homes, shortest = [self._home, os.path.join(self._home, os.pardir)], 2
        else:
            return None
        endings = (
            steps[-n:] for n in range(min(len(steps), limits.FOLDER_DEPTH), shortest - 1, -1)
        )
        found = (self._below(home, ending) for ending in endings for home in homes)
        return next(filter(None, found), None)

    def _below(self, folder: str, steps: list[str]) -> str | None:
        """Letter case and the form of accents may differ, as they do between systems."""
        for step in (step for step in steps if step not in ("", ".")):
            if step != os.pardir and step not in (names := self._names_in(folder)):
                alike = [name for name in names if _folded(name) == _folded(step)]
                if len(alike) > 1 or re.search("[?:]", step):
                    return None
                step = alike[0] if alike else step
            folder = os.path.join(folder, step)
        is_inside = not self._within or os.path.realpath(folder).startswith(self._within)
        return os.path.normpath(folder) if is_inside and os.path.isfile(folder) else None
