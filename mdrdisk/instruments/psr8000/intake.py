"""Turning any song into a MIDI file and a catalogue block for a PSR-8000."""

from collections.abc import Sequence
from functools import lru_cache

from mdrdisk.contracts.intake import Form, OneFileIntake, Prepared, checked_midi, midi_form
from mdrdisk.contracts.song import NewSong
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.disk import Cvp
from mdrdisk.instruments.psr8000.mng import MngBlock
from mdrdisk.midi import titles


@lru_cache(maxsize=256)  # the songs of a collection are much alike
def _untitled(smf: int, standard: str | None, channels: tuple[int, ...], for_cvp: bool) -> MngBlock:
    return MngBlock.new("", smf, standard, channels).for_model(is_cvp=for_cvp)


class PsrIntake(OneFileIntake):
    instrument = "PSR-8000"

    def form(self, piece: Piece) -> Form:
        keeps_voices = self.request.midi or piece.file.kind == mng.KIND
        return midi_form(piece, self.request, keeps_voices=keeps_voices)

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        """A song from another disk of the same kind keeps its block, and any other gets one."""
        file, title, for_cvp = prepared[0].piece.file, self.request.title, self.request.kind is Cvp
        data, summary, own_title, converted = checked_midi(prepared[0], self.request)
        if file.kind == mng.KIND and file.record and MngBlock(file.record).is_cvps == for_cvp:
            block = MngBlock(file.record)
            block = block.following(file.data, data) if self.request.adjustments else block
            block = block.flagged(0, block.standard) if self.request.smf0 and block.smf else block
        else:
            block = _untitled(summary.format, summary.standard, summary.channels, for_cvp)
            own = file.title
            if not mng.fit_title(own):
                own = titles.for_ascii(own_title, file.name)
            title = own if title is None and mng.fit_title(own) else title
        if title is not None:
            block = block.titled(ascii_title(title, mng.TITLE_LENGTH))
        return NewSong(file.label, block.title, {".MID": data}, block.raw, converted=converted)
