"""Turning any song into a MIDI file, for the instruments that store those."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.formats import detection, registry
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import smf, summary, titles
from mdrdisk.midi.summary import Summary

if TYPE_CHECKING:
    from mdrdisk.model.target import Target


class MidiSong(NamedTuple):
    data: bytes
    summary: Summary
    title: str  # its own, which may be none
    converted: bool


def main_file(files: Sequence[SongFile], instrument: str) -> SongFile:
    """For an instrument that keeps no settings. Those among the files only lend their voices."""
    main, *others = files
    if detection.identify(main).role is Role.SETTINGS:
        kind = main.extension[1:].upper()
        raise FormatError("settings-unusable", file=main.label, kind=kind, instrument=instrument)
    for other in others:
        format = detection.named(other.extension)
        if format and format.role is Role.SETTINGS and not main.settings:
            main = replace(main, settings=other.data)
        report.note("left-out-unusable", name=other.name, instrument=instrument)
    return main


def needs_gm(file: SongFile, found: Summary | None = None) -> bool:
    """Whether it would sound wrong on any instrument but its own. Only its content tells.

    With a MIDI file's summary, there is far less of it to search.
    """
    format = detection.identify(file)
    searched = b"".join(found.asides) if found else file.data
    if format is not registry.SMF or not registry.may_have_dialect(searched):
        return format.needs_gm
    with report.collecting():  # whoever uses the song says what is wrong with it
        return registry.dialect_of(format.handler.to_midi(file)) is not None


def _is_one_track(found: Summary) -> bool:
    return found.format == 0 and found.tracks == 1 and not found.uncounted and len(found.ports) < 2


def _may_not_suit(data: bytes, found: Summary, target: "Target") -> bool:
    """A quick look, which spares most songs for a keyboard a full reading."""
    model = target.model
    may_be_muted = b"\x07\0" in data or b"\x0b\0\xf7" in data
    return bool(model.parts) or may_be_muted or model.needs_one_track(found.format, found.tracks)


def as_midi(file: SongFile, *, smf0: bool, keep_dialect: bool, target: "Target | None") -> MidiSong:
    """A MIDI file stays byte for byte as it is, unless it must be merged, arranged or revoiced."""
    is_midi = detection.identify(file) is registry.SMF
    data = smf.unwrap(file.data) if is_midi else b""
    found = summary.inspect(data) if is_midi else None
    gm = not (is_midi and keep_dialect) and needs_gm(file, found)
    smf0 = smf0 and not (found and _is_one_track(found) and not gm)
    if target and is_midi and keep_dialect and not target.model.parts:
        target = replace(target, as_is=True)
    converted = found is None or gm or smf0
    if found is None or converted or (target and _may_not_suit(data, found, target)):
        from mdrdisk.formats import conversion  # a listing needs no converter

        gm = gm and not target  # a model's arranger sees to the voices, and says so
        made = conversion.convert(file, ".mid", conversion.Options(gm, smf0, target=target))
        converted, data, found = converted or made != data, made, summary.inspect(made)
    if gm or not is_midi:
        report.note("converted-to-gm" if gm else "converted-to-midi")
    if len(found.ports) > 1:
        report.note("several-ports", count=len(found.ports))
    if found.uncounted:
        report.note("uncounted-tracks", tracks=found.uncounted)
    if found.format == 2:
        raise FormatError("midi-type-2")
    return MidiSong(
        data, found, titles.of(found.name) if is_midi else text.title_of(found.name), converted
    )
