"""Turning any song into a MIDI file and a catalogue block for a PSR-8000."""

from collections.abc import Sequence

from mdrdisk.basics.errors import about
from mdrdisk.contracts.disk import Wishes, ascii_title
from mdrdisk.contracts.song import NewSong
from mdrdisk.formats import midi_intake
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.mng import MngBlock
from mdrdisk.midi import titles


def prepare(files: Sequence[SongFile], wishes: Wishes, *, for_cvp: bool) -> NewSong:
    file = midi_intake.main_file(files, "PSR-8000")
    with about(file.label):
        as_it_is = wishes.midi or file.kind == mng.KIND
        made = midi_intake.as_midi(
            file, smf0=wishes.smf0, keep_dialect=as_it_is, target=wishes.target
        )
        data, summary, own_title, converted = made
        title = wishes.title
        if file.kind == mng.KIND and file.record and MngBlock(file.record).is_cvps == for_cvp:
            block = MngBlock(file.record)
            block = block.flagged(0, block.standard) if wishes.smf0 and block.smf else block
        else:
            block = MngBlock.new("", summary.format, summary.standard, summary.channels)
            block = block.for_model(is_cvp=for_cvp)
            own = file.title
            if not mng.fit_title(own):
                own = titles.for_ascii(own_title, file.name)
            title = own if title is None and mng.fit_title(own) else title
        if title is not None:
            block = block.titled(ascii_title(title, mng.TITLE_LENGTH))
    return NewSong(file.label, block.title, {".MID": data}, block.raw, converted=converted)
