"""What `convert`, `diff`, `play`, `rename` and `recover` do with an E-SEQ song."""

from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.gaps import Bridged
from mdrdisk.contracts.stored_titles import ascii_lines
from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import bridging, editable, eseq, from_midi, to_midi, waits
from mdrdisk.instruments.disklavier.eseq import Eseq
from mdrdisk.midi import title_lines
from mdrdisk.midi.editable import Editable
from mdrdisk.midi.events import Midi


class EseqHandler(Handler):
    def to_midi(self, file: SongFile) -> Midi:
        song = Eseq(file.data)
        return to_midi.to_midi(song, file.title or song.title)

    def to_gm(self, song: Midi, file: SongFile) -> Midi:
        return to_midi.to_gm(song, has_split_hands=eseq.has_split_hands(file.data))

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        if extension != ".fil":
            raise FormatError("clavinova-song-read-only")
        field = ascii_lines(title) if text.to_ascii(title) else b" " * title_lines.WIDTH
        return from_midi.from_midi(song, field)

    def with_usual_waits(self, song: Midi) -> Midi:
        return waits.added(song)

    def tell_silent_parts(self, song: Midi) -> None:
        from_midi.tell_silent_parts(song)

    def recode(self, file: SongFile, extension: str) -> bytes:
        song = Eseq(file.data)
        if (song.variant is eseq.MDA) != (extension == ".mda"):
            return self.from_midi(
                self.to_midi(file), file.title or song.title or file.stem, extension
            )
        if song.damage:
            report.note("song-damaged", damage=song.damage)
        return file.data

    def comparable(self, file: SongFile, extension: str) -> bytes:
        return file.data

    def bridged(self, data: bytes, unreadable: Sequence[range]) -> Bridged | None:
        return bridging.bridged(data, unreadable)

    def is_protected(self, file: SongFile) -> bool:
        return Eseq(file.data).variant is eseq.FIL and file.data[eseq.PROTECTION] >= eseq.PROTECTED

    def editable(self, file: SongFile) -> Editable:
        return editable.of(Eseq(file.data))

    def can_retitle(self, file: SongFile) -> bool:
        return eseq.variant_of(file.data) is not eseq.MDA

    def retitled(self, data: bytes, title: str) -> bytes:
        if Eseq(data).variant is eseq.MDA:
            return super().retitled(data, title)
        return eseq.with_field(data, eseq.TITLE, ascii_lines(title))
