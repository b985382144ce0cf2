"""What `show` asks of a format's view, and what it gets."""

from collections.abc import Callable
from typing import NamedTuple

from mdrdisk.display.console import Parts


class Details(NamedTuple):
    all: bool = False
    registration: tuple[int, ...] = ()
    buttons: bool = False
    pattern: str | None = None
    block: str | None = None
    part: int | None = None


class View(NamedTuple):
    json: dict[str, object]
    parts: Callable[[], Parts]
