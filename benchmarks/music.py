"""The songs that the benchmarks use: real ones where there are any, and generated ones."""

import io
import os
import random
from contextlib import suppress
from functools import cache
from pathlib import Path

import mido

from tests.support import bands, musical, songs

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "data"
_SECOND = 960  # ticks, at the usual tempo
_LONG = 16 * 60 * _SECOND


@cache
def real() -> list[bytes]:
    """Those that mido can read, of the folder that was named or else of two games' music."""
    folder, files = os.environ.get("MDRDISK_BENCH_SONGS"), []
    for path in sorted(Path(folder).glob("*.mid")) if folder else bands.installed_songs():
        with suppress(Exception):
            mido.MidiFile(path)
            files.append(path.read_bytes())
    if not files:
        print("There are no real songs, so only generated ones are measured.")
    return files


def pop909(numbers: range) -> list[bytes]:
    archive = Path(os.environ.get("MDRDISK_POP909", SAMPLES / "pop909.zip"))
    if archive.exists():
        return musical.pop909(archive, numbers)
    print(f"{archive} is missing, so POP909 is not measured.")
    return []


def library(name: str, folders: int) -> Path:
    """60 songs of 22 KB to a folder. 240 pieces take turns, each time under a new title."""
    pieces = [songs.band("Song 000000", 22_000, seed) for seed in range(240)]
    for n in range(0 if Path(name).exists() else 60 * folders):
        path = Path(name, f"{n // 60:04}", f"S{n:06}.MID")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pieces[n % 240].replace(b"Song 000000", b"Song %06d" % n))
    return Path(name)


def _symphony() -> bytes:
    """Fifteen parts that never rest, with a pedalled piano. It uses all the renderer's voices."""
    chance, tracks = random.Random(1), [[(0, songs.meta(3, b"symphony"))]]
    programs = (0, 40, 40, 41, 42, 43, 48, 73, 68, 0, 71, 70, 60, 56, 57)
    for channel, program in enumerate(programs):
        events, tick = [(0, bytes((0xC0 | channel, program)))], 0
        while tick < _LONG:
            length = chance.choice((120, 120, 240, 240, 480, 960))
            key = 36 + 2 * channel + chance.choice((0, 4, 7, 12, 16))
            events += songs.note(tick, tick + length - 10, key, channel, chance.randint(50, 100))
            tick += length
        tracks.append(events)
    for tick in range(0, _LONG, 2 * _SECOND):
        tracks[1] += [(tick, b"\xb0\x40\0"), (tick + 60, b"\xb0\x40\x7f")]
    return songs.smf(*tracks)


def _medley() -> bytes:
    """The real songs with the most notes to a second, end to end."""

    def density(data: bytes) -> float:
        file = mido.MidiFile(file=io.BytesIO(data))
        notes = sum(m.type == "note_on" and m.velocity > 0 for track in file.tracks for m in track)
        return notes / (file.length or 1)

    events, start = [(0, songs.meta(3, b"medley"))], 0
    for data in sorted(real(), key=density, reverse=True):
        heard = [(start + round(_SECOND * now), message) for now, message in songs.heard(data)]
        events += [
            (start, bytes((0xB0 | n, number, 0))) for n in range(16) for number in (121, 123)
        ]
        events += [(t, bytes(m.bytes())) for t, m in heard if t < _LONG and m.bytes()[0] < 0xF0]
        if (start := heard[-1][0]) >= _LONG:
            break
    events += [(_LONG, bytes((0xB0 | n, 120, 0))) for n in range(16)]  # or FluidSynth never ends
    return songs.smf(events)


def long_songs() -> list[str]:
    """Dense ones of 16 minutes. Each file's stem is its title."""
    makers = {"symphony.mid": _symphony} | ({"medley.mid": _medley} if real() else {})
    for name, make in makers.items():
        if not Path(name).exists():
            Path(name).write_bytes(make())
    return list(makers)
