"""Turning any song into a MIDI file that carries its own title."""

from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import about
from mdrdisk.contracts.disk import Wishes, ascii_title
from mdrdisk.contracts.song import NewSong
from mdrdisk.formats import detection, midi_intake
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.plain_midi import file_names
from mdrdisk.midi import retitling, titles


def prepare(files: Sequence[SongFile], wishes: Wishes) -> NewSong:
    """The disk has no catalogue, so a title that was typed or catalogued goes into the file."""
    file = midi_intake.main_file(files, "MIDI player")
    with about(file.label):
        made = midi_intake.as_midi(
            file, smf0=wishes.smf0, keep_dialect=wishes.midi, target=wishes.target
        )
        data, own = made.data, made.summary.title
        named = file.title or file.name
        if not file.title or _is_a_name(file.title):
            named = file_names.title_in(named, is_numbered=file.is_numbered)
        chosen = wishes.title
        if chosen is None and not _adds_nothing(file.title, own):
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
    shown = titles.of(own.encode()) if chosen else own
    return NewSong(
        file.label,
        shown or short,
        {file_names.EXTENSION: data},
        letters.encode(),
        converted=made.converted,
    )


def _is_a_name(title: str) -> bool:
    return detection.named(text.split_name(title)[1]) is not None


def _adds_nothing(catalogued: str, own: str) -> bool:
    """A catalogue may have only a file's name, or the song's own title in a shorter spelling."""
    is_letters = not own and catalogued == file_names.letters_of(catalogued).removeprefix("_")
    return _is_a_name(catalogued) or is_letters or text.fold(own).startswith(text.fold(catalogued))
