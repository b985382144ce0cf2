"""Turning any song into a MIDI file that carries its own title."""

from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.contracts.intake import OneFileIntake, Prepared, checked_midi
from mdrdisk.contracts.song import NewSong
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.instruments.plain_midi import file_names
from mdrdisk.midi import retitling, titles


class BareMidiIntake(OneFileIntake):
    instrument = "MIDI player"

    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        """The disk has no catalogue, so a title that was typed or catalogued goes into the file."""
        piece, made = prepared[0].piece, checked_midi(prepared[0], self.request)
        file, data, own = piece.file, made.data, made.summary.title
        is_a_name = piece.detection.named(text.split_name(file.title)[1]) is not None
        named = file.title or file.name
        if not file.title or is_a_name:
            named = file_names.title_in(named, is_numbered=file.is_numbered)
        chosen = self.request.title
        if chosen is None and not (is_a_name or _adds_nothing(file.title, own)):
            chosen = file.title
        if chosen is None and made.converted and not own and text.to_ascii(named):
            chosen = named
        if chosen is not None:
            own = ascii_title(chosen, file_names.TITLE_LENGTH)
            data = retitling.retitled(data, own)
        title = titles.for_ascii(own, named)
        letters = file_names.letters_of(title)
        short = letters.removeprefix("_")
        if not own and title.upper() != short:
            report.note("title-stored-as", title=title, short=short)
        files = {file_names.EXTENSION: data}
        return NewSong(file.label, own or short, files, letters.encode(), converted=made.converted)


def _adds_nothing(catalogued: str, own: str) -> bool:
    """A catalogue may have only a name's letters, or the song's own title in a shorter spelling."""
    is_letters = not own and catalogued == file_names.letters_of(catalogued).removeprefix("_")
    return is_letters or text.fold(own).startswith(text.fold(catalogued))
