"""An E-SEQ song's commands as events to be edited, and the file with those edits."""

from collections.abc import Iterator
from functools import partial
from itertools import takewhile

from mdrdisk.basics.errors import FormatError
from mdrdisk.instruments.disklavier import eseq
from mdrdisk.instruments.disklavier.eseq import Eseq
from mdrdisk.midi import player_piano, smf
from mdrdisk.midi.editable import KEPT, Editable, kept
from mdrdisk.midi.events import END, Event, Midi, Track, is_meta, require_tempo, tempo_event


def of(song: Eseq) -> Editable:
    events = Midi(eseq.DIVISION, [Track(_events(song))])
    return Editable(events, partial(_rewritten, song, _channels(events)))


def _channels(song: Midi) -> int:
    """Return a bit for each channel in use."""
    return sum({1 << (message[0] & 15) for message in song.messages if message[0] < 0xF0})


def _tempo(song: Eseq, thousandths: int) -> bytes:
    microseconds = round(60e6 / song.bpm * eseq.FULL_TEMPO / thousandths)
    require_tempo(microseconds)
    return tempo_event(microseconds)


def _is_tempo(command: bytes) -> bool:
    return command[0] == eseq.TEMPO and eseq.number(command) > 0


def _has_opening_tempo(song: Eseq) -> bool:
    opening = takewhile(lambda command: not any(eseq.waits_in(command)), song.stored_commands())
    return any(map(_is_tempo, opening))


def _events(song: Eseq) -> Iterator[Event]:
    """The header's tempo and hands become events too."""
    commands, tick = song.stored_commands(), 0
    if eseq.has_split_hands(song.data):
        yield 0, player_piano.Hands(*player_piano.KEYS).event
    if song.data[song.start] == eseq.START:
        yield 0, kept(next(commands))
    if not _has_opening_tempo(song):
        yield 0, _tempo(song, eseq.FULL_TEMPO)
    for command in commands:
        if command[0] < 0xF0:
            yield tick, command
            continue
        if command[0] == 0xF0:
            yield tick, command
        elif _is_tempo(command):
            yield tick, _tempo(song, eseq.number(command))
        elif command[0] not in (eseq.SHORT_WAIT, eseq.LONG_WAIT):
            yield tick, kept(command)
        tick += sum(eseq.waits_in(command))
    yield tick, END


def _rewritten(old: Eseq, channels: int, song: Midi) -> bytes:
    """The header's tempo can only be a whole number, so it stays and tempo commands change."""
    stream, waits, now = bytearray(), list[int](), 0
    follows_header = not _has_opening_tempo(old)
    for tick, message in song.tracks[0]:
        now = min(now, tick)  # the waits inside a SysEx cannot be cut, so all that follows is later
        while tick > now:
            waits.append(min(tick - now, eseq.LARGEST_PAIR))
            stream += eseq.wait_command(waits[-1])
            now += waits[-1]
        if message[0] < 0xF0:
            stream += message
        elif message[0] == 0xF0:
            stream += message
            waits += (inside := eseq.waits_in(message))
            now += sum(inside)
        elif is_meta(message, KEPT):
            stream += message[2:]
        elif is_meta(message, smf.TEMPO):
            thousandths = _thousandths(old, message)
            if not (follows_header and thousandths == eseq.FULL_TEMPO):
                stream += bytes([eseq.TEMPO]) + eseq.pair(thousandths)
            follows_header = False
    return _with_stream(old, bytes(stream), waits, channels & ~_channels(song))


def _thousandths(song: Eseq, tempo: bytes) -> int:
    thousandths = round(60e6 / int.from_bytes(tempo[2:], "big") / song.bpm * eseq.FULL_TEMPO)
    if not 0 < thousandths <= eseq.LARGEST_PAIR:
        raise FormatError("tempo-beyond-eseq")
    return thousandths


def _with_stream(old: Eseq, stream: bytes, waits: list[int], lost_channels: int) -> bytes:
    """Writers count a song's lengths in different ways, so each grows as the song has."""
    header, growth = bytearray(old.data[: old.start]), len(stream) - (old.stop - old.start)
    for field in (eseq.USED_LENGTH, eseq.EVENTS_LENGTH):
        stated = int.from_bytes(header[field], "little")
        if max(0, -growth) < stated <= len(old.data):
            header[field] = (stated + growth).to_bytes(4, "little")
    if old.variant is eseq.FIL:
        channels = int.from_bytes(header[eseq.CHANNELS], "little") & ~lost_channels
        header[eseq.CHANNELS] = channels.to_bytes(2, "little")
        others = (command for command in old.stored_commands() if command[0] >= 0xF0)
        if waits != [wait for command in others for wait in eseq.waits_in(command)]:
            eseq.set_waits(header, waits)
    return bytes(header) + stream + _ending(old, growth)


def _ending(old: Eseq, growth: int) -> bytes:
    """Return the end mark and all that follows it. A file that filled whole blocks still does."""
    ending = old.data[old.stop :]
    if not growth or len(old.data) % eseq.BLOCK:
        return ending
    filler = ending[-1:] if ending[-1] == eseq.FILLER else b"\0"
    ending = ending.rstrip(filler)
    return ending + filler * (-(old.stop + growth + len(ending)) % eseq.BLOCK)
