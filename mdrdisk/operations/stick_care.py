"""What a face offers for a stick that has its disks: another emulator, and the index."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from mdrdisk.basics.errors import about
from mdrdisk.changes import history
from mdrdisk.changes.index_files import LEDGER
from mdrdisk.operations.drives import survey
from mdrdisk.operations.result import Result, operation
from mdrdisk.sticks import index, index_page, layout_choice, relaying
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.index import was_packed
from mdrdisk.sticks.stick import Stick

__all__ = [
    "index_language",
    "index_of",
    "last_request",
    "needs_relaying",
    "relay",
    "version_of",
    "was_packed",
]


@dataclass(frozen=True)
class Relaid(Result):
    shown: tuple[str, ...]  # what the emulator's display calls each disk that has a new name


@dataclass(frozen=True)
class Index(Result):
    page: bytes


def _layouts(folder: str, emulator: str, hfe: bool) -> tuple[Layout, Layout]:
    found = survey(folder)
    old = layout_choice.choose(folder, found.emulator, found.hfe and bool(found.emulator), None)
    return old, layout_choice.choose(folder, emulator, hfe, None)


def needs_relaying(folder: str, emulator: str, hfe: bool) -> bool:
    """Whether this emulator would miss some of the stick's disks, or needs other settings."""
    with about(folder):
        return relaying.is_needed(*_layouts(folder, emulator, hfe))


@operation
def relay(folder: str, emulator: str, hfe: bool) -> Relaid:
    """Give a stick's disks the names and the form that this emulator wants."""
    old, new = _layouts(folder, emulator, hfe)
    return Relaid(tuple(map(new.shown, relaying.relay(old, new))))


def last_request(folder: str) -> dict[str, object]:
    """Return the options that a stick remembers, by their keywords."""
    return layout_choice.last_wish(folder).request


def version_of(folder: str) -> str:
    """It differs after each change that we make to a stick, and from one stick to another."""
    with about(folder):
        return history.digest_of(Path(folder, f"index{LEDGER}")) or ""


@contextmanager
def index_language(language: str) -> Iterator[None]:
    """Any index that is made inside the block is in this language."""
    token = index_page.LANGUAGE.set(language)
    try:
        yield
    finally:
        index_page.LANGUAGE.reset(token)


@operation
def index_of(folder: str) -> Index:
    """Make the page to print from the disks as they are now. Nothing is written."""
    with about(folder):
        stick = Stick(layout_choice.of_stick(folder))
        return Index(b"".join(index.page_of(stick.layout, stick.settled())))
