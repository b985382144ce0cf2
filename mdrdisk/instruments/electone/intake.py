"""Turning any song into the files of an Electone's slot."""

import re
from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, NoRoomError, about
from mdrdisk.contracts.disk import Wishes
from mdrdisk.contracts.song import NewSong
from mdrdisk.floppy import directory
from mdrdisk.formats import conversion, detection, midi_intake, registry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, evt, slots, song_nam
from mdrdisk.instruments.electone.formats import B00, EVT, R00, is_listing
from mdrdisk.instruments.electone.slots import (
    MIDI,
    PERFORMANCE,
    SETTINGS,
)
from mdrdisk.midi import summary, titles
from mdrdisk.model.target import Target

_LARGEST_MIDI = 4 << 20  # refused without the long wait for its conversion
_XG_NOTE = rb"[\x94-\x9d][\0-\x7f]{2}"


def prepare(files: Sequence[SongFile], wishes: Wishes) -> NewSong:
    main = files[0]
    song = NewSong(main.label, "", {}, slot=slots.slot_of(main.name))
    if main.record == slots.XG_SONG:
        song.title, song.files = main.title, {directory.fit_name(main.name): main.data}
        return song
    for file in files:
        with about(file.label):
            extension, data = _stored(file, file is main, song, wishes)
            if extension == SETTINGS and SETTINGS in song.files:
                report.note("left-out-settings", name=file.name)
            elif song.files.setdefault(extension, data) is not data:
                raise FormatError("second-file", extension=extension)
    with about(song.label):
        _entitle(song, main, wishes.title)
    song.leads_on = evt.NEXT_SONG in song.files.get(PERFORMANCE, b"")
    return song


def _entitle(song: NewSong, main: SongFile, typed: str | None) -> None:
    """A title that an EVT cannot hold has to go into SONG.NAM."""
    title = main.title if typed is None else typed
    if typed is not None and not text.to_shift_jis(typed):
        raise FormatError("title-empty")
    if performance := song.files.get(PERFORMANCE):
        if typed is not None:
            performance = song.files[PERFORMANCE] = EVT.handler.retitled(performance, typed)
        own = evt.title_in(performance[-evt.TAIL :])
        is_japanese = titles.has_kanji(title) if typed else not text.to_shift_jis(title).isascii()
        is_another = typed is None and not song.converted and not own.startswith(title)
        song.needs_catalogue = title != own and (is_japanese or is_another)
        song.title = title if song.needs_catalogue or (typed and not typed.isascii()) else own
    else:
        own = summary.Summary(song.files[MIDI], timed=False).title if MIDI in song.files else ""
        is_named = song.slot is None and MIDI in song.files
        named = titles.from_name(main.stem) if is_named else ""
        song.title = title or own or named
        song.needs_catalogue = song.title != own


def _stored(file: SongFile, is_first: bool, song: NewSong, wishes: Wishes) -> tuple[str, bytes]:
    if not is_first and not detection.named(file.extension):  # a later model's own file
        return "." + directory.fit_name("A" + file.extension).partition(".")[2], file.data
    format = detection.identify(file)
    if format is R00:
        return slots.HS_SETTINGS, file.data
    if format is registry.SMF and len(file.data) > _LARGEST_MIDI:
        raise NoRoomError("midi-too-large", size=len(file.data))
    if format is registry.SMF and (wishes.midi or file.kind == song_nam.KIND):
        return MIDI, midi_intake.as_midi(
            file, smf0=wishes.smf0, keep_dialect=True, target=wishes.target
        ).data
    if format is B00 and file.data[b00.MODEL_AT] == b00.STAGEA and SETTINGS not in song.files:
        report.note("stagea-settings")
    extension = SETTINGS if format is B00 else PERFORMANCE
    song.converted |= format not in (B00, EVT)
    options = conversion.Options(gm=format.needs_gm and format is not EVT)
    if wishes.target and extension == PERFORMANCE and not _plays_already(file, wishes.target):
        options = conversion.Options(target=wishes.target)
    return extension, conversion.convert(file, extension.lower(), options)


def _plays_already(file: SongFile, target: Target) -> bool:
    """A quick look, which spares most of the organs' own performances a full reading."""
    if detection.identify(file) is not EVT or target.assigned or is_listing(file.data):
        return False
    return target.model.has_synthesizer or not re.search(_XG_NOTE, evt.parse(file.data).stream)
