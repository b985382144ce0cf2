"""Turning any song into a MIDI file for an album."""

from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.intake import OneFileIntake, Prepared, checked_midi
from mdrdisk.contracts.song import NewSong
from mdrdisk.instruments.usb_piano import file_names
from mdrdisk.instruments.usb_piano.disk import AlbumFolder, inner_title
from mdrdisk.midi import coding, player_piano, retitling, titles


class AlbumIntake(OneFileIntake):
    instrument = AlbumFolder.name

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        """The title goes into the file's name, and into the file if that has another."""
        piece, made = prepared[0].piece, checked_midi(prepared[0], self.request)
        file, data, title = piece.file, _audible(made.data), self.request.title
        if title is None:
            is_a_name = piece.detection.named(text.split_name(file.title)[1]) is not None
            is_cut = made.title.startswith(file.title) or is_a_name
            title = (made.title if is_cut else file.title) or _from_name(file.title or file.name)
        if not file_names.spelled(title):
            raise FormatError("title-empty")
        if len(title) > file_names.TITLE_LENGTH:
            report.note("title-cut", longest=file_names.TITLE_LENGTH)
        if title != made.title:
            data = retitling.retitled(data, inner_title(title))
        converted = made.converted or data != made.data
        return NewSong(file.label, str(title), {file_names.EXTENSION: data}, converted=converted)


def _from_name(name: str) -> str:
    """A number at the start only gave the file its place, and the album gives it a new one."""
    return titles.without_number(titles.named_by(name))


def _audible(data: bytes) -> bytes:
    """A floppy's piano took no heed of the volume, and its songs often have it at 0. These do."""
    if not player_piano.may_be_muted(data):
        return data
    song = coding.read(data)
    louder = player_piano.turned_up(song)
    return data if louder is song else coding.write(louder)
