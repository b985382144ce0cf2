"""Turning any song into the files of a STAGEA's song."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.contracts.intake import Form, Intake, Prepared, checked_midi, midi_form
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.formats.file_format import SMF
from mdrdisk.formats.piece import Piece
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, evt, markers
from mdrdisk.instruments.electone.formats import B00, EVT, R00
from mdrdisk.instruments.stagea import els_song
from mdrdisk.instruments.stagea.els_song import PERFORMANCE
from mdrdisk.midi import coding, gm, smf, sysex, titles
from mdrdisk.midi.events import Event, Midi, TempoMap, Track, merge, meta

_MOST_SETTINGS = 5
_SWITCHES = {
    evt.RHYTHM_START: markers.START_SYSEX,
    evt.RHYTHM_STOP: markers.STOP_SYSEX,
    evt.OTHER_STOP: markers.STOP_SYSEX,
}


class StageaIntake(Intake):
    def form(self, piece: Piece) -> Form:
        """An older organ's performance is wanted as events, which `_performance` translates."""
        file, request = piece.file, self.request
        if piece is not self.pieces[0] or piece.format is B00:
            return Form(ready=file.data)
        if piece.format is R00:
            raise FormatError("r00-has-no-place")
        was_an_evt = piece.format is SMF and b"Electone: " in file.data
        if piece.format is EVT or (was_an_evt and not request.midi):
            return Form(one_track=True, keeps_notes=True)
        as_it_is = request.midi or file.kind == els_song.KIND
        keeps_voices = as_it_is or not request.model or piece.has_own_voices
        return midi_form(piece, request, keeps_voices=keeps_voices, one_track=not as_it_is)

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        main, own_title, typed = self.pieces[0].file, "", self.request.title
        song = NewSong(main.label, "", {}, main.record if main.kind == els_song.KIND else b"")
        for each in prepared:
            piece, file = each.piece, each.piece.file
            with about(file.label):
                is_known = file is main or piece.detection.named(file.extension)
                settings = sum(name != PERFORMANCE for name in song.files)
                if is_known and piece.format is B00 and settings < _MOST_SETTINGS:
                    song.files[f"REG_{settings + 1:03}.B00"] = _settings(file)
                elif file is main:
                    song.files[PERFORMANCE], own_title = _performance(each, self.request)
                else:
                    report.note("left-out-for-stagea", name=file.name)
        if PERFORMANCE not in song.files and b'"PLAY"' in song.record:
            song.record = b""
        is_slot = re.fullmatch(r"(?i)(MDR|REG)_[0-9]+", main.stem)
        candidates = (main.title, own_title, "" if is_slot else titles.from_name(main.stem))
        title = next(filter(text.to_shift_jis, candidates), "") if typed is None else typed
        song.title = els_song.fitted(title) if title or typed is not None else ""
        return song


def _settings(file: SongFile) -> bytes:
    if file.data[b00.MODEL_AT] != b00.STAGEA:
        report.note("older-settings", name=file.name)
    return B00.handler.recode(file, ".b00")


def _performance(prepared: Prepared, request: Request) -> tuple[bytes, str]:
    """Return a type 0 MIDI file, and its own title."""
    if not prepared.form.extension:
        song = prepared.song
        events = merge([_set_up(song), Track(_translated(song.tracks[0]))])
        report.note("converted-for-stagea")
        return coding.write(replace(song, tracks=[events])), song.title
    made = checked_midi(prepared, request)
    model, found = request.model, prepared.piece.summary
    was_said = model and found and model.needs_one_track(found.format, 1)
    if prepared.form.one_track and prepared.piece.format is SMF and not was_said:
        report.note("tracks-merged")
    return made.data, made.title


def _set_up(song: Midi) -> list[Event]:
    """A STAGEA's own files start with two resets. They are added where the song leaves time."""
    sent = [(tick, message) for tick, message in song.tracks[0] if message[0] <= 0xF0]
    opening = [(0, meta(smf.TRACK_NAME, b""))]
    if any(message == markers.MODE_SYSEX for _, message in sent):
        return opening
    tempo = TempoMap(song)
    pause = next(tick for tick in count(1) if tempo.seconds(tick) * 1000 > sysex.PAUSE_MS)
    if any(gm.is_reset(message) or tick < 2 * pause for tick, message in sent):
        return [*opening, (0, markers.MODE_SYSEX)]
    return [*opening, (0, smf.GM_ON), (pause, smf.XG_ON), (2 * pause, markers.MODE_SYSEX)]


def _translated(events: Sequence[Event]) -> Iterator[Event]:
    unknown = 0
    for tick, message in events:
        own = markers.unmark(message) if message[0] > 0xF0 else b""
        if own in _SWITCHES:
            yield tick, _SWITCHES[own]
        elif own:
            if own[0] >= 0x80 and own not in (evt.START, evt.CLOCK):
                unknown += 1
        elif not (message[0] == 0xFF and message[1] in (smf.TEXT, smf.TRACK_NAME)):
            yield tick, message
        if message.startswith(evt.NEXT_SONG):
            report.note("next-song-on-stagea")
    if unknown:
        report.note("left-out-unknown-events", events=unknown)
