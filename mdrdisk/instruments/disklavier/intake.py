"""Turning any song into an E-SEQ file and a catalogue record for a Disklavier."""

from collections.abc import Sequence
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import about
from mdrdisk.contracts.disk import Wishes
from mdrdisk.contracts.song import NewSong
from mdrdisk.floppy import directory
from mdrdisk.formats import conversion, midi_intake
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import eseq, pianodir
from mdrdisk.instruments.disklavier.handler import HANDLER
from mdrdisk.instruments.disklavier.pianodir import PianoDirRecord
from mdrdisk.model.target import Target


def prepare(files: Sequence[SongFile], wishes: Wishes) -> NewSong:
    """A Disklavier's own song keeps its bytes, its name and its record."""
    file = midi_intake.main_file(files, "Disklavier")
    with about(file.label):
        is_own = eseq.variant_of(file.data) in (eseq.FIL, eseq.Q11)
        converted = not is_own or bool(wishes.target and wishes.target.assigned)
        if wishes.title is not None:  # so that no note is about the title that it replaces
            file = replace(file, title="Untitled")
        data = _stored(file, wishes.target, is_own)
        is_listed = (
            not converted and file.kind == pianodir.KIND and len(file.record) == pianodir.RECORD
        )
        record = (
            PianoDirRecord(file.record) if is_listed else PianoDirRecord.of(data, directory.NO_NAME)
        )
        if wishes.title is not None:
            data = HANDLER.retitled(data, wishes.title)
            record = record.titled(data[eseq.TITLE])
    name = f"{file.stem.upper()}.FIL"
    keeps_name = not converted and directory.fit_name(name) == name
    title = record.title
    return NewSong(
        file.label, title, {name if keeps_name else ".FIL": data}, record.raw, converted=converted
    )


def _stored(file: SongFile, target: Target | None, is_own: bool) -> bytes:
    gm = not (target or eseq.variant_of(file.data)) and midi_intake.needs_gm(file)
    data = conversion.convert(file, ".fil", conversion.Options(gm=gm, target=target))
    if not is_own:
        report.note("converted-to-eseq-gm" if gm else "converted-to-eseq")
    return data
