"""Made-up songs whose parts are known, and real ones whose melody has been labelled."""

import io
import random
import re
import sys
from pathlib import Path

import mido
import pytest

from tests.support import songs

TUNE = (0, 2, 4, 5, 7, 5, 4, 2, 0, 4, 7, 9, 7, 4, 2, 0)
FLUTE, TRUMPET, BASS, STRINGS = 73, 56, 33, 48
GAMES = Path("/usr/share/games")

# Every test of the games' songs has this mark, since any other skip fails in CI.
not_on_windows = pytest.mark.skipif(
    sys.platform == "win32", reason="the songs are Debian's packages"
)

# Model-labelled, from the songs' notes, voices and names: the channels that ever have the melody.
CLASSICS = {
    "Schubert_Standchen": {1},
    "haendel_hallelujah": {1, 5},
    "lindaamiga": {1},
    "mozart_aveverum": {1, 5},
}
OPENMSX = {
    "5432gone_redfarn": {1, 5},
    "be_sharp_bw_redfarn": {1, 4},
    "boogi_marabi_redfarn": {1, 4},
    "busy_schedule": {6, 7, 11},
    "careless_perc_redfarn": {1, 3},
    "chuggachugga": {13, 14},
    "city_blues_redfarn": {1, 4},
    "coconut_run2": {3, 7},
    "keep_on_rolling": {1, 4},
    "linns_basket": {7, 12},
    "mighty_giant_run": {9},
    "modern_motion": {4, 6},
    "moo_redfarn": {1},
    "mosey_along_redfarn": {1, 4},
    "no_work_song_redfarn": {1, 4},
    "relax_song": {5, 12},
    "say_what_redfarn": {1, 4},
    "slow_neasy_redfarn": {1, 3},
    "the_fast_route": {2, 4, 5},
    "the_hobo_redfarn": {1, 4},
    "train_filled_with_cash": {1},
    "ttsong_iv_imuh3": {13, 14},
    "wood_whistles": {5},
}


class Band:
    """Sixteen bars. `melody`, `bass` and `chords` are sets of (tick, key)."""

    def __init__(self, lead=lambda bar: 5, voices=None, chords=2, bass=3, **manner):
        voices = {5: FLUTE, 3: BASS} if voices is None else voices
        self.events = [(0, bytes((0xC0 | channel, voice))) for channel, voice in voices.items()]
        self.melody, self.bass, self.chords = set(), set(), set()
        low, triad = manner.get("low", 72), manner.get("triad", (55, 60, 64))
        for bar in range(16):
            root, beats = (0, 5, 7, 0)[bar % 4], range(1920 * bar, 1920 * (bar + 1), 480)
            for n, tick in enumerate(beats):
                if bar >= manner.get("intro", 0):
                    self._play(self.melody, tick, 470, low + TUNE[(4 * bar + n) % 16], lead(bar))
                if n % 2 == 0:
                    self._play(self.bass, tick, 460, 36 + root, bass, 90)
                if manner.get("broken"):
                    self._play(self.chords, tick, 230, triad[n % 2] + root % 5, chords, 80)
                    self._play(self.chords, tick + 240, 230, triad[2] + root % 5, chords, 80)
                for key in triad if n % 2 and not manner.get("broken") else ():
                    self._play(self.chords, tick, 400, key + root % 5, chords, 80)

    def _play(self, part, tick, length, key, channel, velocity=100):
        part.add((tick, key))
        self.events += songs.note(tick, tick + length, key, channel, velocity)

    def with_drums(self, channel=9):
        for tick in range(0, 16 * 1920, 240):
            for key in (42, *{0: (36,), 480: (38,)}.get(tick % 960, ())):
                self.events += songs.note(tick, tick + 60, key, channel)
        return self

    @property
    def file(self):
        return songs.smf(self.events)


def installed_songs():
    games = ("openttd/baseset/openmsx", "simutrans/music")
    return [path for game in games for path in sorted((GAMES / game).glob("*.mid"))]


def real_songs():
    return installed_songs() or pytest.skip("openttd-openmsx and simutrans-data are not installed")


def named_by_their_makers(folder):
    """Songs with a track called Melody or Lead, each with those channels and any soloist's."""
    for path in sorted(folder.glob("*.mid")):
        found = {"melod|^lead": set(), "solo": set()}
        for track in read(path.read_bytes()).tracks:
            for pattern, channels in found.items():
                if re.search(pattern, track.name.lower()):
                    channels |= {m.channel + 1 for m in track if m.type == "note_on"}
        if found["melod|^lead"]:
            yield path, set().union(*found.values())


def read(data):
    """mido refuses some key signatures that real files have."""
    sound = re.sub(rb"(?s)\xff\x59\x02..", b"\xff\x59\x02\0\0", data)
    return mido.MidiFile(file=io.BytesIO(sound), clip=True)


def disguised(data, seed):
    """One track with no words, and the pitched channels shuffled. Also each one's old number."""
    file, pitched = read(data), [n for n in range(16) if n != 9]
    moves = dict(zip(pitched, random.Random(seed).sample(pitched, 15), strict=True)) | {9: 9}
    tick, events = 0, []
    for message in mido.merge_tracks(file.tracks):
        tick += message.time
        if hasattr(message, "channel") and not message.is_meta:
            events.append((tick, bytes(message.copy(channel=moves[message.channel]).bytes())))
    return songs.smf(events, division=file.ticks_per_beat), {new: old for old, new in moves.items()}
