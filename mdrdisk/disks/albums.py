"""Giving a disk its album title."""

from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.store import StoreEditor
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk


def write(kind: type[InstrumentDisk], editor: StoreEditor, title: str) -> str:
    """Store as much of a title as there is room for, and return that."""
    kind(editor).name_album(editor, " ".join(text.printable(title).split()))
    return kind(editor).album


def say_cost(title: str, stored: str) -> None:
    """A label is always in capitals, which loses nothing."""
    if title and not stored:
        report.note("album-left-out", title=title)
    elif not text.looks_like(title.upper(), stored.upper()):
        report.note("album-stored-as", title=title, short=stored)


def write_if_room(
    kind: type[InstrumentDisk], editor: StoreEditor, title: str, *, may_label: bool
) -> str:
    """The same, for a title that nobody asked for. A label is an entry with an attribute."""
    has_room = kind.catalogues_album or (
        may_label and not editor.is_shared and editor.free_entries > 0
    )
    return write(kind, editor, title) if title and has_room else ""


def say_what_travelled(titles: Sequence[str], stored: str) -> None:
    """`titles` are those of the disks that a new one's songs came from. It takes the first."""
    for number, title in enumerate(dict.fromkeys(titles)):
        say_cost(title, "" if number else stored)


def carry(disk: OpenDisk, request: Request, titles: Sequence[str]) -> None:
    """Give a new disk the title of the disk that its songs come from."""
    if titles:
        with disk.editing("", Asked(names_album=True)) as editor:
            kind, may_label = type(disk.instrument), not request.shuns_attributes
            say_what_travelled(titles, write_if_room(kind, editor, titles[0], may_label=may_label))


def name(disk: OpenDisk, title: str) -> str:
    """Give a disk the title that its owner typed, and return the one that it had before."""
    is_new = disk.blank is not None
    with disk.editing("" if is_new else "rename --album", Asked(names_album=True)) as editor:
        before = disk.instrument.album
        if text.needs_kana(title):
            raise FormatError("title-needs-kana", title=title)
        stored = write(type(disk.instrument), editor, title)
        if title.strip() and not stored:
            raise FormatError("title-empty")
        say_cost(title.strip(), stored)
    return before
