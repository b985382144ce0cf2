"""Turning any song into a MIDI file and a catalogue block for a PSR-8000."""

from collections.abc import Sequence
from dataclasses import replace

from mdrdisk import report, text
from mdrdisk.disks import formats
from mdrdisk.disks.midi_handler import inspect
from mdrdisk.disks.song import NewSong
from mdrdisk.disks.song_file import SongFile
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


def _as_midi(song_file: SongFile, smf0: bool) -> bytes:
    format = formats.identify(song_file)
    if format is formats.B00:
        raise FormatError(
            "a B00 holds an Electone's settings, which a PSR-8000 disk cannot use",
            "Add it to an Electone disk, or copy it with --raw.",
        )
    if format is formats.SMF:
        data = smf.unwrap(song_file.data)
        if not smf0 or (data[8:12] == _ONE_TRACK_OF_TYPE_0 and len(inspect(data).ports) < 2):
            return data
    from mdrdisk.disks import conversion

    options = conversion.Options(gm=format is formats.EVT, smf0=smf0)
    data = conversion.convert(song_file, ".mid", options)
    if format is not formats.SMF:
        report.note("converted to MIDI" + " with GM voices" * options.gm)
    return data


def prepare(song_files: Sequence[SongFile], title: str | None, smf0: bool) -> NewSong:
    """The first song_file is the song. A B00 among the others only lends it voices."""
    song_file = song_files[0]
    for other in song_files[1:]:
        song_file = (
            replace(song_file, settings=other.data) if other.extension == ".b00" else song_file
        )
        report.note(f"{other.name} was left out: a PSR-8000 has no use for it")
    with about(song_file.label):
        data = _as_midi(song_file, smf0)
        summary, smf_source = inspect(data), formats.identify(song_file) is formats.SMF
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
        if song_file.kind == "psr8000" and song_file.record:
            block = Block(song_file.record)
            block = block.flagged(0, block.standard) if smf0 and block.smf else block
        else:
            inner = summary.title if smf_source else text.title_of(summary.name)
            own = (
                song_file.title
                if mng.fit_title(song_file.title)
                else titles.for_ascii(inner, song_file.name)
            )
            own = fitted(own) if mng.fit_title(own) else ""
            block = Block.new(own, summary.format, summary.standard, summary.channels)
        if title is not None:
            block = block.titled(fitted(title))
    return NewSong(
        song_file.label, block.title, {".MID": data}, block.raw, converted=not smf_source or smf0
    )
