"""Giving a disk its album title."""

from collections.abc import Sequence
from contextlib import suppress

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, NoRoomError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.store import StoreEditor
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk


def _on_one_line(title: str) -> str:
    return " ".join(text.printable(title).split())


def _say_cost(title: str, stored: str) -> None:
    """A label is always in capitals, which loses nothing."""
    if not text.looks_like(title.upper(), stored.upper()):
        report.note("album-stored-as", title=title, short=stored)


def say_left_out(title: str, why: str = "why.no-place-for-album") -> None:
    report.note("album-left-out", title=title, why=Message(why))


def _shuns_a_label(disk: InstrumentDisk) -> bool:
    """A label is an entry with an attribute, and an HS's or an HX's files were given none."""
    return disk.keeps_settings and not all(entry.attributes for entry in disk.store.root.live)


def inherit(
    disk: InstrumentDisk,
    editor: StoreEditor,
    titles: Sequence[str],
    *,
    otherwise: str = "",
    keeps_label: bool = True,
) -> str:
    """Give a newly filled disk a title that nobody has typed, and return it as it is stored.

    `titles` are those of the disks that its songs came from. It takes the first, and whatever is
    lost of any of them is noted.
    """
    first, *others = dict.fromkeys(titles) or [otherwise]
    has_label = keeps_label and not editor.is_shared and not _shuns_a_label(disk)
    stored = ""
    if first and (disk.catalogues_album or has_label):
        with suppress(NoRoomError):
            stored = disk.name_album(editor, _on_one_line(first))
    if titles and stored:
        _say_cost(first, stored)
    elif titles:
        is_shunned = _shuns_a_label(disk)
        say_left_out(first, "why.label-has-attribute" if is_shunned else "why.no-place-for-album")
    for title in others:
        say_left_out(title, "why.one-album")
    return stored


def name(disk: OpenDisk, title: str) -> str:
    """Give a disk the title that its owner typed, and return the one that it had before."""
    is_new = disk.blank is not None
    with disk.editing("" if is_new else "rename --album", Asked(names_album=True)) as editor:
        instrument, before = disk.instrument, disk.instrument.album
        if text.needs_kana(title):
            raise FormatError("title-needs-kana", title=title)
        stored = instrument.name_album(editor, _on_one_line(title))
        if title.strip() and not stored:
            raise FormatError("title-empty")
        _say_cost(title.strip(), stored)
        if stored and _shuns_a_label(instrument):
            report.note("why.label-has-attribute")
    return before


def after_adding(disk: OpenDisk, typed: str | None, titles: Sequence[str]) -> None:
    """Give a disk the title that was typed. Without one, a new disk takes that of its songs."""
    if typed is not None:
        if (before := name(disk, typed)) not in ("", disk.instrument.album):
            report.gone(Message("thing.album", title=before))
    elif disk.blank is not None and titles:
        with disk.editing("", Asked(names_album=True)) as editor:
            inherit(disk.instrument, editor, titles)
