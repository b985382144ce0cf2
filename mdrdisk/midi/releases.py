"""What has to be let go where a song ends or breaks off, so that nothing goes on sounding."""

from collections.abc import Iterable
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.midi import gm
from mdrdisk.midi.events import Midi, Track, as_track

_CENTRE = b"\0\x40"  # of a pitch bend


def of_keys_and_pedals(messages: Iterable[bytes], *, each_stroke: bool = True) -> list[bytes]:
    """Return a release for each key and pedal that these messages leave down.

    With `each_stroke`, a key that was struck twice is released twice, since some instruments give
    each stroke a voice. A piano has only the one key.
    """
    down: dict[tuple[int, int], int] = {}
    for message in messages:
        status = message[0]
        if status < 0xA0:
            key = status | 0x10, message[1]
            if status >= 0x90 and message[2]:
                down[key] = down.get(key, 0) + 1 if each_stroke else 1
            else:
                down[key] = max(0, down.get(key, 0) - 1)
        elif status >> 4 == 0xB and message[1] in gm.PEDALS:
            down[status, message[1]] = int(message[2] > 0)
        elif status >> 4 == 0xB and message[1] >= gm.SOUND_OFF and message[1] != gm.LOCAL:
            lifted = status if message[1] == gm.RESET else 0x90 | status & 15
            down = {held: count for held, count in down.items() if count and held[0] != lifted}
    return [bytes((*held, 0)) for held, count in down.items() for _ in range(count)]


def owed_by(song: Midi) -> list[bytes]:
    """Return the releases without which a song sounds for ever. Drums die away by themselves."""
    drums = gm.drum_channels_of(song)
    return [
        release
        for release in of_keys_and_pedals(as_track(song.events()).messages)
        if release[0] & 15 not in drums and release != gm.control(release[0] & 15, gm.SOFT, 0)
    ]


def tell_of(owed: list[bytes]) -> None:
    if notes := sum(release[0] < 0xA0 for release in owed):
        report.note("notes-released", notes=notes)
    if notes < len(owed):
        report.note("pedal-lifted")


def at_the_end(song: Midi) -> Midi:
    """Return the song with the releases that it owes, or the same song if it owes none."""
    if not (owed := owed_by(song)):
        return song
    last = Track(song.tracks[-1])
    last.extend((song.length, release) for release in owed)
    return replace(song, tracks=[*song.tracks[:-1], last])


def of_bends(messages: Iterable[bytes]) -> list[bytes]:
    """Return a centred pitch bend for each channel that these messages leave bent."""
    bends = {message[:1]: message[1:] for message in messages if message[0] >> 4 == 0xE}
    return [status + _CENTRE for status, bend in bends.items() if bend != _CENTRE]
