"""What the intakes of the instruments that store MIDI files have in common."""

from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.intake import Form, Prepared
from mdrdisk.contracts.request import Request
from mdrdisk.formats.piece import Piece
from mdrdisk.midi import smf, summary, titles
from mdrdisk.midi.summary import Summary
from mdrdisk.model.row import Model

_VOLUME_ZERO, _XG_VOLUME_ZERO = b"\x07\0", b"\x0b\0\xf7"


class MidiSong(NamedTuple):
    data: bytes
    summary: Summary
    title: str  # its own, which may be none
    converted: bool


def form(piece: Piece, request: Request, *, keeps_voices: bool, one_track: bool = False) -> Form:
    """A MIDI file stays byte for byte as it is, unless it must be merged, arranged or revoiced.

    With `keeps_voices`, a MIDI file is taken to be meant for this instrument.
    """
    found, model, one_track = piece.summary, request.model, one_track or request.smf0
    if found is None:
        return Form(".mid", one_track, replaces_voices=piece.has_own_voices)
    may_be_foreign = not keeps_voices and piece.detection.may_have_dialect(b"".join(found.asides))
    is_foreign = may_be_foreign and piece.has_own_voices
    one_track = one_track and (is_foreign or not _is_one_track(found))
    data = smf.unwrap(piece.file.data)
    if not (is_foreign or one_track or (model and _may_not_suit(data, found, model))):
        return Form(".mid", ready=data)
    keeps_notes = keeps_voices and not (model and model.parts)
    return Form(".mid", one_track, replaces_voices=is_foreign, keeps_notes=keeps_notes)


def _is_one_track(found: Summary) -> bool:
    return found.format == 0 and found.tracks == 1 and not found.uncounted and len(found.ports) < 2


def _may_not_suit(data: bytes, found: Summary, model: Model) -> bool:
    """A quick look, which spares most songs for a keyboard a full reading."""
    may_be_muted = _VOLUME_ZERO in data or _XG_VOLUME_ZERO in data
    return bool(model.parts) or may_be_muted or model.needs_one_track(found.format, found.tracks)


def checked(prepared: Prepared, request: Request) -> MidiSong:
    """Say what the file has become, and warn of anything in it that an instrument may misread."""
    piece, form, data, _ = prepared
    was_midi = piece.summary is not None
    found = piece.summary if piece.summary and form.ready is not None else summary.inspect(data)
    if form.replaces_voices and not request.model:
        report.note("converted-to-gm")
    elif not was_midi:
        report.note("converted-to-midi")
    if len(found.ports) > 1:
        report.note("several-ports", count=len(found.ports))
    if found.uncounted:
        report.note("uncounted-tracks", tracks=found.uncounted)
    if found.format == 2:
        raise FormatError("midi-type-2")
    if not was_midi:
        return MidiSong(data, found, text.title_of(found.name), converted=True)
    converted = form.replaces_voices or form.one_track or data != smf.unwrap(piece.file.data)
    return MidiSong(data, found, titles.of(found.name), converted)
