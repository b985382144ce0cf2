"""Rebuild the demo disks, byte for byte: python -m scripts.make_demos [FOLDER]

The melodies are in the public domain, and the accompaniments are this project's own.
"""

import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import mdrdisk
from mdrdisk.instruments.electone import evt, markers
from mdrdisk.midi import coding, gm, note_names, smf
from mdrdisk.midi.events import Event, Midi, meta, meter_event, tempo_event

BEAT = 480
EPOCH = "946684800"  # 1 January 2000


class Tune(NamedTuple):
    title: str
    tempo: int
    beats: int
    voice: str
    melody: str  # a note, and after a colon its length in beats if that is not 1
    bass: str  # a note to each bar
    reset: bytes = smf.XG_ON


TUNES = (
    Tune("Ode to Joy", 112, 4, "Strings 1",
         "E4 E4 F4 G4 G4 F4 E4 D4 C4 C4 D4 E4 E4:1.5 D4:.5 D4:2 "
         "E4 E4 F4 G4 G4 F4 E4 D4 C4 C4 D4 E4 D4:1.5 C4:.5 C4:2",
         "C2 G2 C2 G2 C2 G2 C2 C2"),
    Tune("Frere Jacques", 120, 4, "Music Box",
         "F4 G4 A4 F4 " * 2 + "A4 Bb4 C5:2 " * 2 + "C5:.5 D5:.5 C5:.5 Bb4:.5 A4 F4 " * 2
         + "F4 C4 F4:2 " * 2,
         "F2 " * 8, smf.GM_ON),
    Tune("Minuet in G", 126, 3, "Harpsichord",
         "D5 G4:.5 A4:.5 B4:.5 C5:.5 D5 G4 G4 E5 C5:.5 D5:.5 E5:.5 F#5:.5 G5 G4 G4 "
         "C5 D5:.5 C5:.5 B4:.5 A4:.5 B4 C5:.5 B4:.5 A4:.5 G4:.5 "
         "A4 B4:.5 A4:.5 G4:.5 F#4:.5 G4:3",
         "G2 G2 C3 G2 D2 G2 D2 G2"),
    Tune("Twinkle, Twinkle, Little Star", 100, 4, "Celesta",
         "C5 C5 G5 G5 A5 A5 G5:2 F5 F5 E5 E5 D5 D5 C5:2 " + "G5 G5 F5 F5 E5 E5 D5:2 " * 2
         + "C5 C5 G5 G5 A5 A5 G5:2 F5 F5 E5 E5 D5 D5 C5:2",
         "C3 F2 F2 C3 C3 G2 C3 G2 C3 F2 F2 C3", smf.GM_ON),
)  # fmt: skip


def line(channel: int, words: str, usual: float = 1, velocity: int = 96) -> list[Event]:
    events, tick = [], 0
    for word in words.split():
        name, _, beats = word.partition(":")
        key, length = note_names.number_of(name), round(float(beats or usual) * BEAT)
        events.append((tick, bytes((0x90 | channel, key, velocity))))
        events.append((tick + length - BEAT // 8, bytes((0x80 | channel, key, 64))))
        tick += length
    return events


def _opening(tune: Tune) -> list[Event]:
    name, tempo = (
        meta(smf.TRACK_NAME, tune.title),
        tempo_event(round(60e6 / tune.tempo)),
    )
    return [(0, name), (0, tempo), (0, meter_event(tune.beats))]


def for_keyboard(tune: Tune) -> Midi:
    song = Midi(BEAT, [
        [*_opening(tune), (0, tune.reset)],
        [(0, gm.program(0, gm.NAMES.index(tune.voice))), *line(0, tune.melody)],
        [(0, gm.program(1, gm.NAMES.index("Acoustic Bass"))), *line(1, tune.bass, tune.beats, 80)],
    ])  # fmt: skip
    return song.merged() if tune.reset == smf.GM_ON else song


def for_organ(tune: Tune) -> Midi:
    """Played on the upper keyboard and the pedals, with whatever registration is selected."""
    conductor = [*_opening(tune), (0, markers.mark(evt.START))]
    pedal = line(evt.PEDAL, tune.bass, tune.beats, 80)
    return Midi(BEAT, [conductor, line(evt.UPPER, tune.melody), pedal])


def main(folder: Path) -> None:
    os.environ["SOURCE_DATE_EPOCH"] = EPOCH
    for kind, arrange in (("psr8000", for_keyboard), ("electone", for_organ)):
        with tempfile.TemporaryDirectory() as scratch:
            image, source = Path(scratch, "demo.img"), Path(scratch, "tune.mid")
            with mdrdisk.create(image, kind, label="DEMO") as disk:
                for tune in TUNES:
                    source.write_bytes(coding.write(arrange(tune)))
                    disk.add(source)
            (folder / f"{kind}.img").write_bytes(image.read_bytes())


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "images"))
