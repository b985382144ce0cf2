"""Turning any song into a MIDI file and a catalogue block for a PSR-8000."""

from collections.abc import Sequence
from dataclasses import replace

from mdrdisk import report, text
from mdrdisk.disks import formats
from mdrdisk.disks.midi_handler import inspect
from mdrdisk.disks.song import Prepared
from mdrdisk.disks.song_file import Item
from mdrdisk.errors import FormatError, about
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.mng import Block
from mdrdisk.midi import smf, titles

_ONE_TRACK_OF_TYPE_0 = b"\0\0\0\1"


def fitted(title: str) -> str:
    short = mng.fit_title(title)
    if not short:
        raise FormatError("the title is empty, or has nothing that the keyboard can show")
    if short != text.to_ascii(title):
        report.note(f"the title was cut to {mng.TITLE_LENGTH} characters")
    if text.to_ascii(title) != title.strip():
        report.note(f"the title '{title}' is spelled '{short}'")
    return short


def _as_midi(item: Item, smf0: bool) -> bytes:
    format = formats.identify(item)
    if format is formats.B00:
        raise FormatError(
            "a B00 holds an Electone's settings, which a PSR-8000 disk cannot use",
            "Add it to an Electone disk, or copy it with --raw.",
        )
    if format is formats.SMF:
        data = smf.unwrap(item.data)
        if not smf0 or (data[8:12] == _ONE_TRACK_OF_TYPE_0 and len(inspect(data).ports) < 2):
            return data
    from mdrdisk.disks import conversion

    options = conversion.Options(gm=format is formats.EVT, smf0=smf0)
    data = conversion.convert(item, ".mid", options)
    if format is not formats.SMF:
        report.note("converted to MIDI" + " with GM voices" * options.gm)
    return data


def prepare(items: Sequence[Item], title: str | None, smf0: bool) -> Prepared:
    """The first item is the song. A B00 among the others only lends it voices."""
    item = items[0]
    for other in items[1:]:
        item = replace(item, settings=other.data) if other.extension == ".b00" else item
        report.note(f"{other.name} was left out: a PSR-8000 has no use for it")
    with about(item.label):
        data = _as_midi(item, smf0)
        summary, smf_source = inspect(data), formats.identify(item) is formats.SMF
        if len(summary.ports) > 1:
            report.note(
                f"it is for {len(summary.ports)} MIDI ports, so parts may share a channel here; "
                "--smf0 moves them to free ones"
            )
        if summary.format == 2:
            raise FormatError(
                "a MIDI file of type 2, which the keyboard cannot play",
                "Use --smf0 to play its tracks one after another.",
            )
        if item.kind == "psr8000" and item.record:
            block = Block(item.record)
            block = block.flagged(0, block.standard) if smf0 and block.smf else block
        else:
            inner = summary.title if smf_source else text.title_of(summary.name)
            own = item.title if mng.fit_title(item.title) else titles.for_ascii(inner, item.name)
            own = fitted(own) if mng.fit_title(own) else ""
            block = Block.new(own, summary.format, summary.standard, summary.channels)
        if title is not None:
            block = block.titled(fitted(title))
    return Prepared(
        item.label, block.title, {".MID": data}, block.raw, converted=not smf_source or smf0
    )
