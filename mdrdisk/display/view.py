"""What `show` asks of a format's view, and what it gets."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from mdrdisk.disks import formats
from mdrdisk.disks.song_file import SongFile
from mdrdisk.display.console import Parts
from mdrdisk.errors import about


class Request(NamedTuple):
    all: bool = False
    registrations: tuple[int, ...] = ()
    buttons: bool = False
    pattern: str | None = None
    block: str | None = None
    part: int | None = None


class View(NamedTuple):
    json: dict[str, object]
    parts: Callable[[], Parts]


def view_of(song_file: SongFile, request: Request) -> View:
    format = formats.identify(song_file)
    with about(song_file.label):
        view: View = import_module(f"mdrdisk.{formats._HOMES[format.name]}view").view(
            song_file, request
        )
    return view._replace(json={"format": format.name, **view.json})
