"""What `show` asks of a format's view, and what it gets."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from mdrdisk.errors import about
from mdrdisk.music import table
from mdrdisk.music.item import Item
from mdrdisk.views.console import Parts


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


def view_of(item: Item, request: Request) -> View:
    format = table.identify(item)
    with about(item.label):
        view: View = import_module(f"mdrdisk.views.{format.name}").view(item, request)
    return view._replace(json={"format": format.name, **view.json})
