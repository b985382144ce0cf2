"""Turning any song into a file and a catalogue record for a Disklavier."""

from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.contracts.intake import UNTITLED, Form, OneFileIntake, Prepared, checked_midi
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.floppy import directory
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.disklavier import eseq, pianodir
from mdrdisk.instruments.disklavier.clavinova import Clavinova, only_read
from mdrdisk.instruments.disklavier.handler import EseqHandler
from mdrdisk.instruments.disklavier.later_disk import LaterDisklavier, has_display, title_field
from mdrdisk.instruments.disklavier.pianodir import PianoDirRecord
from mdrdisk.instruments.disklavier.psong import PsongBlock
from mdrdisk.midi import retitling, titles


def intake_for(pieces: Sequence[Piece], request: Request) -> OneFileIntake:
    if request.kind is Clavinova:
        raise only_read()
    return (LaterIntake if request.kind is LaterDisklavier else EseqIntake)(pieces, request)


class EseqIntake(OneFileIntake):
    instrument = "Disklavier"

    def form(self, piece: Piece) -> Form:
        stays_unvoiced = self.request.model or eseq.variant_of(piece.file.data)
        title = "" if self.request.title is None else UNTITLED
        return Form(
            ".fil", replaces_voices=not stays_unvoiced and piece.has_own_voices, title=title
        )

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        """A Disklavier's own song keeps its bytes, its name and its record."""
        piece, form, data, _ = prepared[0]
        file, title = piece.file, self.request.title
        is_own = eseq.variant_of(file.data) in (eseq.FIL, eseq.Q11)
        if not is_own:
            report.note("converted-to-eseq-gm" if form.replaces_voices else "converted-to-eseq")
        converted = not is_own or bool(self.request.assigned)
        if not converted and file.kind == pianodir.KIND and len(file.record) == pianodir.RECORD:
            record = PianoDirRecord(file.record).following(file.data, data)
        else:
            record = PianoDirRecord.of(data, directory.NO_NAME)
        if title is not None:
            data = EseqHandler().retitled(data, title)
            record = record.titled(data[eseq.TITLE])
        name = f"{file.stem.upper()}.FIL"
        keeps_name = not converted and directory.fit_name(name) == name
        files = {name if keeps_name else ".FIL": data}
        return NewSong(file.label, record.title, files, record.raw, converted=converted)


class LaterIntake(OneFileIntake):
    instrument = LaterDisklavier.name

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        file, title = prepared[0].piece.file, self.request.title
        data, summary, own_title, converted = checked_midi(prepared[0], self.request)
        block = PsongBlock.of(file.record if file.kind == pianodir.KIND else b"")
        if title is None and not block.title:
            title = titles.for_ascii(file.title or own_title, file.stem)
        if title is not None:
            block = block.titled(title_field(title))
            if title != own_title and has_display(data):
                data = retitling.retitled(data, text.to_ascii(block.title))
        record = block.of_type(summary.format).raw
        return NewSong(file.label, block.title, {".MID": data}, record, converted=converted)
