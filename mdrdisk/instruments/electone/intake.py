"""Turning any song into the files of an Electone's slot."""

from collections.abc import Sequence

from mdrdisk import report, text
from mdrdisk.disks import conversion, formats, registry
from mdrdisk.disks.instrument import Wishes
from mdrdisk.disks.song import NewSong
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, NoRoomError, about
from mdrdisk.floppy import directory
from mdrdisk.instruments.electone import evt
from mdrdisk.instruments.electone.disk import PERFORMANCE, SETTINGS, slot_of
from mdrdisk.instruments.electone.formats import B00, EVT

_LARGEST_MIDI = 4 << 20  # refused without the long wait for its conversion


def prepare(files: Sequence[SongFile], wishes: Wishes) -> NewSong:
    song = NewSong(files[0].label, "", {}, slot=slot_of(files[0].name))
    for file in files:
        with about(file.label):
            extension, data = _stored(file, file is files[0], song)
            if song.files.setdefault(extension, data) is not data:
                raise FormatError(f"a second {extension} file for the same song")
    if performance := song.files.get(PERFORMANCE):
        if wishes.title is not None:
            with about(song.label):
                performance = song.files[PERFORMANCE] = EVT.handler.retitled(
                    performance, wishes.title
                )
        song.title = evt.title_in(performance[-evt.TAIL :])
        song.leads_on = evt.NEXT_SONG in performance
    elif wishes.title is not None:
        report.note("the title was not kept: only a performance (EVT) can hold one")
    return song


def _stored(file: SongFile, is_first: bool, song: NewSong) -> tuple[str, bytes]:
    if not is_first and not formats.named(file.extension):  # a later model's own file
        return "." + directory.fit_name("A" + file.extension).partition(".")[2], file.data
    format = formats.identify(file)
    if format is registry.SMF and len(file.data) > _LARGEST_MIDI:
        raise NoRoomError(f"at {text.size(len(file.data))} it is far more than a disk holds")
    extension = SETTINGS if format is B00 else PERFORMANCE
    song.converted |= format not in (B00, EVT)
    options = conversion.Options(gm=format.needs_gm and format is not EVT)
    return extension, conversion.convert(file, extension.lower(), options)
