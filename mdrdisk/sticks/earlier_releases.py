"""Knowing the songs that earlier releases packed in another form than today's.

A song's title may have been another: the first release took any name in a MIDI file for it, and
releases up to the third knew fewer of the places where titles are. The first release's conversions
also differ a little from today's. So such a song is known by its old title and its music.

Releases up to the third stored any named file of a song's stem with the song. They took the digits
of any name such as 16TONS.MID for a number. And they took a disk with one such name for a MIDI
disk, whose songs are called by their names without digits or extension.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.title import display_of, within
from mdrdisk.disks import health
from mdrdisk.formats import eseq_marks
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.midi import smf, summary, title_places, titles
from mdrdisk.midi.events import is_note_on
from mdrdisk.sources import addresses
from mdrdisk.sources.addresses import Address, Addresses

_TITLE_LENGTHS = (30, 31, 32, 33, 64)
_LETTERS = 6  # of a title, in the name of a MIDI disk's file


class PossibleTitles(NamedTuple):
    """All that a song may be called on a stick."""

    words: tuple[str, ...] = ()
    is_written_anew: bool = False  # the same title may now go into more places in its file

    @property
    def keys(self) -> set[str]:
        """Return them as `key` gives them, whole and as each instrument would cut them."""
        spelled = {spell(each) for each in self.words for spell in (text.to_ascii, _as_chinese)}
        cut = {each[:most] for each in spelled for most in _TITLE_LENGTHS if len(each) > most}
        return set(map(key, (*spelled, *cut, *map(_in_a_name, spelled))))


def _in_a_name(title: str) -> str:
    """A MIDI disk's file name has fewer letters if they start with a digit, as in 01_1812O.MID."""
    letters = re.sub("[^A-Za-z0-9]", "", title) or "SONG"
    return letters[: _LETTERS - 1 if letters[0].isdigit() else _LETTERS]


def _as_chinese(title: str) -> str:
    return text.fold(title) if text.needs_kana(title) else text.to_ascii(title)


def key(title: str) -> str:
    """It is the same for a title that has gained a space, or has lost its accents."""
    return text.fold(title).replace(" ", "")


def names_of(file: SongFile, file_name: str) -> PossibleTitles:
    """`file_name` is the file's name as the first release read it in a zip archive."""
    words, captions, own = [file.title], [], ""
    if smf.is_smf(file.data, ""):
        captions = summary.of_stored(file.data).captions
        for kind, data, *_ in captions:
            mark = title_places.SUNG if kind == smf.TEXT else b""
            words.append(text.title_of(data.removeprefix(mark)))
        own = title_places.title_in(captions)
        words += (own, within(own, 0))
    elif eseq_marks.SIGNATURE.is_in(file.data):
        words.append(health.condition(file.name, file.data).title)
    for name in {file.name, file_name}:
        stem = text.split_name(name)[0]
        words += (name, stem, titles.from_name(name), titles.from_name(stem), _title_in(name))
    words.append(titles.named_by(file.name))
    has_other_places = any(each.kind != smf.TRACK_NAME for each in captions) or len(captions) > 1
    gets_a_title = bool(file.title) or not own  # from its catalogue, or from its name
    return PossibleTitles(tuple(filter(None, words)), gets_a_title and has_other_places)


def music(files: Iterable[bytes]) -> str:
    """Equal for two conversions of one song: it goes by which keys are struck, and how hard.

    It is empty if none is.
    """
    struck: Counter[bytes] = Counter()
    for data in files:
        with suppress(MdrError), report.collecting():
            song_file = SongFile("", "", data)
            events = detection.identify(song_file).handler.to_midi(song_file).events()
            struck.update(message[1:] for _, message in events if is_note_on(message))
    return hashlib.sha256(repr(sorted(struck.items())).encode()).hexdigest() if struck else ""


_NUMBERED = re.compile(r"(?ai)[0-9]{2}([A-Z_][A-Z0-9_]{0,5})\.MID")


def other_readings(
    source: Addresses, files: list[SongFile], passed_over: Addresses
) -> Iterator[list[SongFile]]:
    """A song's files as those releases read them, where that differs."""
    if passed_over:
        with suppress(MdrError):
            yield [*files, *map(addresses.load, passed_over)]
    main = files[0]
    title, data = _of_two_lines(main), _up_to_a_wait_in_a_sysex(main.data)
    if title or data != main.data:
        yield [replace(main, title=str(title or main.title), data=data), *files[1:]]
    if not main.is_numbered and any(map(_NUMBERED.fullmatch, (main.name, main.title))):
        yield [replace(main, is_numbered=True), *files[1:]]
    if _was_on_a_midi_disk(source[0]) and not health.condition(main.name, main.data).title:
        title = _title_in(main.name)
        if title != main.title:
            yield [replace(main, title=title)]


def _up_to_a_wait_in_a_sysex(data: bytes) -> bytes:
    """They took an E-SEQ song for garbled there, as it is here with a byte that means nothing."""
    if not eseq_marks.mark_of(data):
        return data
    return re.sub(rb"(\xf0[\0-\x7f]*+)[\xf3\xf4]", lambda found: found[1] + b"\xf5", data)


def _of_two_lines(file: SongFile) -> str:
    """They put such a title on one line, and then laid it out anew."""
    title = file.title
    if not title and smf.is_smf(file.data, ""):
        title = summary.of_stored(file.data).title
    elif not title and eseq_marks.mark_of(file.data):
        title = health.condition(file.name, file.data).title
    return title if display_of(title) else ""


def _was_on_a_midi_disk(file: Address) -> bool:
    if not file.on_disk:
        return False
    disk = addresses.disk_at(file.path, file.member)
    names = (entry.name for entry in disk.store.root.live)
    return disk.instrument.can_change_kind and any(map(_NUMBERED.fullmatch, names))


def _title_in(name: str) -> str:
    if found := _NUMBERED.fullmatch(name):
        return found[1].removeprefix("_")
    stem = titles.from_name(text.split_name(name)[0])
    return re.sub(r"^(0[0-9]{1,2} |[0-9]{1,3} ?[._-])[ ._-]*(?=\w)", "", stem)
