"""A song or a disk as bytes, for a face that hands it to the user itself."""

import os
from contextlib import ExitStack
from dataclasses import dataclass
from typing import BinaryIO

from mdrdisk.basics import text
from mdrdisk.basics.errors import DamagedError, NotFoundError, about
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import require_open
from mdrdisk.delivery import extracting
from mdrdisk.disks import opening, selection
from mdrdisk.formats import catalogue_aliases
from mdrdisk.lookup import detection
from mdrdisk.midi import player_piano, score
from mdrdisk.midi.events import Midi
from mdrdisk.midi.sound import renderer, wav
from mdrdisk.midi.sound.timeline import Timeline
from mdrdisk.operations import listen
from mdrdisk.operations.result import Progress, Result, operation
from mdrdisk.pipeline import preparing
from mdrdisk.sources import naming, reading, whole_disks


@dataclass(frozen=True)
class Fetched(Result):
    files: dict[str, bytes]  # named by the song's title


@dataclass(frozen=True)
class SongForSound(Result):
    stem: str  # for its file's name
    song: Midi
    is_silent: bool  # not one of its notes would be heard


@dataclass(frozen=True)
class FetchedSound(Result):
    name: str
    file: BinaryIO  # a WAV, which goes when it is closed
    size: int


def _stored(image: str, number: int) -> tuple[list[extracting.ExtractedFile], str]:
    """Return a song's files, and the stem for the name of what is made from them."""
    disk = opening.for_reading(image)
    require_open(selection.select_song(disk, number))
    outputs = extracting.from_disk(disk, selection.select(disk, number), titles=True)
    if not outputs:
        raise NotFoundError("song-file-gone", file=image, number=number)
    stem = text.split_name(outputs[0].path.name)[0]
    is_damaged = any(output.damage for output in outputs)
    return outputs, catalogue_aliases.marked_partial(stem) if is_damaged else stem


@operation
def fetch(image: str, number: int, extension: str = "") -> Fetched:
    """Return a song's files as they are stored, or as a '.mid' that any player can use."""
    outputs, stem = _stored(image, number)
    if extension:
        file = reading.load(f"{image}:{number}")
        request = Request(gm=detection.identify(file).needs_gm)
        return Fetched({stem + extension: preparing.for_file(file, extension, request)})
    if damaged := [output for output in outputs if output.damage]:
        raise DamagedError(
            "download-damaged", file=image, path=damaged[0].path, damage=damaged[0].damage
        )
    return Fetched({output.path.name: output.data or b"" for output in outputs})


@operation
def take_for_sound(image: str, number: int, model: str | None) -> SongForSound:
    """Read a stored song as `model` would play it. The disk is not needed after this."""
    stem, source = _stored(image, number)[1], f"{image}:{number}"
    song = listen.as_stored(source, model)
    events = song.events()
    muted = player_piano.never_heard(events)
    is_silent = all(note.channel in muted for note in score.sounded(events))
    return SongForSound(stem, song, is_silent)


@operation
def fetch_sound(taken: SongForSound, progress: Progress) -> FetchedSound:
    """Render a song as a WAV file."""
    font = renderer.soundfont(None)
    with about(taken.stem), ExitStack() as unless_done:
        file = unless_done.enter_context(wav.spool())
        size = wav.append(file, Timeline(taken.song), font, progress)
        file.seek(0)
        unless_done.pop_all()
    return FetchedSound(f"{taken.stem}.wav", file, size)


@operation
def fetch_disk(image: str) -> Fetched:
    """What `cpdisk` would write: an image under a name of its own, or a folder's files."""
    files, name = whole_disks.contents(image), text.file_name(os.path.basename(image))
    if whole_disks.ITSELF in files:
        name += "" if naming.has_image_extension(name) else ".img"
        return Fetched({name: files[whole_disks.ITSELF]})
    return Fetched({f"{name}/{path.as_posix()}": data for path, data in files.items()})
