"""The one operation that exists for one instrument."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import FormatError, UsageError, about
from mdrdisk.changes import outputs
from mdrdisk.contracts.request import Request
from mdrdisk.delivery import adding, writing
from mdrdisk.disks import opening
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.electone.formats import B00, EVT
from mdrdisk.instruments.electone.rhythm_rendering import Programmer, Take
from mdrdisk.lookup import detection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import preparing
from mdrdisk.sources import naming, reading


@dataclass(frozen=True)
class RenderedSong:
    place: str
    name: str
    bars: int


@dataclass(frozen=True)
class Rendered(Result):
    songs: tuple[RenderedSong, ...]
    tempo: float
    for_organ: bool  # and not for a GM instrument


@operation
def rhythm(
    source: Path,
    output: Path,
    *,
    sequence: str | int | Sequence[int] | None = None,
    pattern: str | None = None,
    repeat: int = 1,
    each: bool = False,
    tempo: float | str | None = None,
    force: bool = False,
    dry_run: bool = False,
) -> Rendered:
    """Render a B00's user rhythms as drums, into a file or onto an Electone disk."""
    name, out = name_of_path(source), name_of_path(output)
    misplaced = (sequence or each) if pattern else repeat != 1
    if misplaced:
        raise UsageError("rhythm-options")
    listed = sequence if isinstance(sequence, str | int) else ",".join(map(str, sequence or ()))
    numbers = user_input.numbers(listed, "expected.sequences") if listed else ()
    to_disk = naming.is_image(out)
    extension = ".evt" if to_disk else writing.extension_for(out)
    with about(out):
        for_organ = detection.target(extension) is EVT
    settings = reading.load(name, Role.SETTINGS)
    with about(name):
        if (format := detection.identify(settings)) is not B00:
            raise FormatError("settings-needed", found=format.noun, needed=B00.noun)
        programmer = Programmer(
            settings.data, None if tempo is None else user_input.decimal(tempo, "expected.tempo")
        )
        if pattern:
            repeats = user_input.number(repeat, "expected.repeats", 1, 200)
            takes = [programmer.pattern_take(user_input.plain(pattern), repeats)]
        else:
            takes = programmer.sequence_takes(numbers, each)
        render = programmer.to_evt if for_organ else programmer.to_midi
        results = [
            preparing.for_file(SongFile(name, take.name, render(take)), extension) for take in takes
        ]
    if to_disk:
        places = _to_disk(out, settings, results, dry_run)
    else:
        places = _to_files(out, takes, results, force, dry_run)
    songs = (
        RenderedSong(place, take.name, len(take.bars))
        for place, take in zip(places, takes, strict=True)
    )
    return Rendered(tuple(songs), programmer.tempo, for_organ)


def _to_files(
    out: str, takes: list[Take], results: list[bytes], force: bool, dry_run: bool
) -> list[str]:
    if len(takes) == 1:
        writing.write(out, results[0], "rhythm", force=force, dry_run=dry_run)
        return [out]
    if naming.split_part(out)[1] is not None:
        raise UsageError("each-needs-files")
    stem, ending = os.path.splitext(out)
    places = [f"{stem}-{take.name.split()[-1]}{ending}" for take in takes[:-1]] + [out]
    files = {
        FilePath(os.path.basename(p)): outputs.OutputFile(d)
        for p, d in zip(places, results, strict=True)
    }
    outputs.write_folder(os.path.dirname(out) or ".", files, "rhythm", force=force, dry_run=dry_run)
    return places


def _to_disk(name: str, settings: SongFile, performances: list[bytes], dry_run: bool) -> list[str]:
    label = settings.label
    pairs = (
        [SongFile(label, "a.evt", data), SongFile(label, "a.b00", settings.data)]
        for data in performances
    )
    request = Request(Electone, Electone.sizes[0])
    songs = [preparing.for_disk(pair, request) for pair in pairs]
    with opening.for_writing(name, lambda: request, dry_run=dry_run).saving() as disk:
        if not (isinstance(disk.instrument, Electone) or disk.instrument.can_change_kind):
            raise FormatError("not-an-electone-disk", file=name)
        return [f"{name}, song {song.number}" for song in adding.place(disk, request, songs)]
