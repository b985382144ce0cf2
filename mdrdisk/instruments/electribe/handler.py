import re
from collections.abc import Sequence

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.formats import field_copying
from mdrdisk.formats.field_copying import GroupCopy
from mdrdisk.formats.fields import FieldMap
from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electribe import e2pat, e2pat_fields, pattern_midi
from mdrdisk.midi import sysex
from mdrdisk.midi.events import Midi

_CONTAINERS = {".syx": "syx", ".e2allpat": "all", ".e2sallpat": "all"}


def _wrap(pattern: bytes, extension: str, sampler: bool) -> bytes:
    if extension.endswith("allpat"):
        raise FormatError("all-patterns-not-made")
    if extension == ".syx":
        return e2pat.dump(pattern, sampler)
    return e2pat.header(e2pat.SAMPLER_BY_EXTENSION[extension]) + pattern


class E2patHandler(Handler):
    def to_midi(self, song_file: SongFile) -> Midi:
        return sysex.after_reset(
            pattern_midi.to_midi(e2pat.parse(song_file.data).pattern(song_file.part))
        )

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        return _wrap(pattern_midi.from_midi(song, title), extension, sampler=False)

    def recode(self, song_file: SongFile, extension: str) -> bytes:
        container = e2pat.parse(song_file.data)
        kind = _CONTAINERS.get(extension, "single")
        if kind != container.kind or (kind == "all" and song_file.part):
            return _wrap(container.pattern(song_file.part), extension, container.sampler)
        container.pattern(song_file.part or 1)
        if kind == "syx" or extension == song_file.extension:
            return song_file.data
        header = e2pat.header(e2pat.SAMPLER_BY_EXTENSION[extension])
        return header + song_file.data[len(header) :]

    def insert(self, host: SongFile, data: bytes) -> bytes:
        return e2pat.parse(host.data).holding(host.part, e2pat.parse(data).pattern(None))

    def count_parts(self, song_file: SongFile) -> int:
        return 1 if song_file.part is not None else e2pat.parse(song_file.data).count

    def has_fields(self, song_file: SongFile) -> bool:
        return True

    def record(self, song_file: SongFile) -> FieldMap:
        return e2pat_fields.record(e2pat.parse(song_file.data), song_file.part)

    def with_copy(self, file: SongFile, source: SongFile, copy: GroupCopy) -> bytes:
        return field_copying.copied(self.record(file), self.record(source), copy)

    def tell_of_copies(
        self, result: SongFile, source: SongFile, copies: Sequence[GroupCopy]
    ) -> None:
        """A part's recorded knob movements lie among the pattern's own fields."""
        if (is_sampler := e2pat.parse(source.data).sampler) != e2pat.parse(result.data).sampler:
            model = "Electribe 2 sampler" if is_sampler else "Electribe 2"
            report.note("copied-from-other-model", model=model)
        for to, copied in copies:
            if re.fullmatch(r"part(\.[0-9]+)?", to):
                wanted = e2pat_fields.motions_of(self.record(source), copied)
                if wanted != e2pat_fields.motions_of(self.record(result), to):
                    report.note("copy-lacks-motion", group=to)
