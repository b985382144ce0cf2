"""Turning any song into the files of an Electone's slot."""

import re
from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, NoRoomError, about
from mdrdisk.contracts.intake import UNTITLED, Form, Intake, Prepared, checked_midi, midi_form
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.floppy import directory
from mdrdisk.formats.file_format import SMF
from mdrdisk.formats.piece import Piece
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, backing, evt, slots, song_nam
from mdrdisk.instruments.electone.formats import B00, EVT, R00
from mdrdisk.instruments.electone.slots import (
    MIDI,
    PERFORMANCE,
    SETTINGS,
)
from mdrdisk.midi import retitling, smf, summary, titles

_LARGEST_MIDI = 4 << 20  # refused without the long wait for its conversion
_XG_NOTE = rb"[\x94-\x9d][\0-\x7f]{2}"


class ElectoneIntake(Intake):
    @property
    def _is_xg_song(self) -> bool:
        """Whether it lay outside another disk's slots, and can be played there again."""
        return self.pieces[0].file.record == slots.XG_SONG and self._may_store_midi

    @property
    def _may_store_midi(self) -> bool:
        return not self.request.model or self.request.model.reads_midi

    def _is_carried(self, piece: Piece) -> bool:
        """An XG song from another disk and a later model's own file are stored unseen."""
        is_unknown = piece is not self.pieces[0] and not piece.detection.named(piece.file.extension)
        return is_unknown or self._is_xg_song

    def form(self, piece: Piece) -> Form:
        file, request = piece.file, self.request
        if self._is_carried(piece) or piece.format in (B00, R00):
            return Form(ready=file.data)
        if piece.format is SMF:
            if len(file.data) > _LARGEST_MIDI:
                raise NoRoomError("midi-too-large", size=len(file.data))
            if request.midi or (file.kind == song_nam.KIND and self._may_store_midi):
                return midi_form(piece, request, keeps_voices=True)
        if request.model and request.model.reads_midi and _outgrows_an_evt(piece):
            report.note("stored-as-midi", model=request.model.name)
            return midi_form(piece, request, keeps_voices=False)
        if piece.format is not EVT:
            # SONG.NAM takes a catalogue's kanji, so it is no loss that the file cannot.
            title = text.to_ascii(file.title) if text.has_kanji(file.title) else ""
            title = title if request.title is None else UNTITLED
            return Form(".evt", replaces_voices=piece.format.needs_gm, title=title)
        is_ready = _plays_already(file, request)
        return Form(".evt", ready=EVT.handler.recode(file, ".evt") if is_ready else None)

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        main = self.pieces[0].file
        song = NewSong(main.label, "", {}, slot=slots.slot_of(main.name))
        if self._is_xg_song:
            song.title, data = main.title, prepared[0].data
            if self.request.title is not None:  # only its file can hold one
                song.title = ascii_title(self.request.title, evt.TITLE_LENGTH)
                data = retitling.retitled(smf.unwrap(data), song.title)
            song.files = {directory.fit_name(main.name): data}
            return song
        for each in prepared:
            with about(each.piece.file.label):
                extension, data = self._stored(each, song)
                if extension == SETTINGS and SETTINGS in song.files:
                    report.note("left-out-settings", name=each.piece.file.name)
                elif song.files.setdefault(extension, data) is not data:
                    raise FormatError("second-file", extension=extension)
        _entitle(song, main, self.request.title)
        song.leads_on = evt.NEXT_SONG in song.files.get(PERFORMANCE, b"")
        return song

    def _stored(self, prepared: Prepared, song: NewSong) -> tuple[str, bytes]:
        """Return the extension that a file has in its slot, and its bytes."""
        piece, form, data, _ = prepared
        if self._is_carried(piece):
            return "." + directory.fit_name("A" + piece.file.extension).partition(".")[2], data
        if piece.format is R00:
            return slots.HS_SETTINGS, data
        if piece.format is B00:
            if data[b00.MODEL_AT] == b00.STAGEA and SETTINGS not in song.files:
                report.note("stagea-settings")
            return SETTINGS, B00.handler.recode(piece.file, ".b00")
        if form.extension == ".mid":
            return MIDI, checked_midi(prepared, self.request).data
        song.converted |= prepared.events is not None
        return PERFORMANCE, data


def _entitle(song: NewSong, main: SongFile, typed: str | None) -> None:
    """A title that an EVT cannot hold has to go into SONG.NAM."""
    title = main.title if typed is None else typed
    if typed is not None and not text.to_shift_jis(typed):
        raise FormatError("title-empty")
    if performance := song.files.get(PERFORMANCE):
        if typed is not None:
            with report.collecting() if text.has_kanji(typed) else report.on_success():
                performance = song.files[PERFORMANCE] = EVT.handler.retitled(performance, typed)
        own = evt.title_in(performance[-evt.TAIL :])
        is_japanese = text.has_kanji(title) if typed else not text.to_shift_jis(title).isascii()
        is_another = typed is None and not song.converted and not own.startswith(title)
        song.needs_catalogue = title != own and (is_japanese or is_another)
        song.title = title if song.needs_catalogue or (typed and not typed.isascii()) else own
    else:
        own = summary.Summary(song.files[MIDI], timed=False).title if MIDI in song.files else ""
        is_named = song.slot is None and MIDI in song.files
        named = titles.from_name(main.stem) if is_named else ""
        song.title = title or own or named
        song.needs_catalogue = song.title != own


def _outgrows_an_evt(piece: Piece) -> bool:
    """An organ's own song keeps its channels there. Any other has only those with XG."""
    return piece.format is not EVT and not piece.dialect and backing.has_too_many_parts(piece.song)


def _plays_already(file: SongFile, request: Request) -> bool:
    """A quick look, which spares most of the organs' own performances a full reading."""
    if not request.model or request.assigned or evt.is_listing(file.data):
        return False
    return request.model.has_synthesizer or not re.search(_XG_NOTE, evt.parse(file.data).stream)
