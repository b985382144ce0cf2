"""The Electone's drum instruments, their keys as keyboard percussion, and the nearest GM drum.

The keys are from SysLord's EL-90 pattern editor; those after instrument 42 are less certain.
The GM keys are our own choice.
"""

from typing import NamedTuple


class Drum(NamedTuple):
    name: str
    key: int | None
    gm: int | None


# fmt: off
DRUMS = [Drum(*row) for row in (
    ("Ride 1", 60, 51), ("Crash 1", 62, 49), ("Closed hi-hat", 57, 42), ("Open hi-hat", 59, 46),
    ("Rim shot", 55, 37), ("Light snare", 53, 38), ("Heavy snare", 48, 40),
    ("Reverb snare 1", 52, 40), ("Brush roll", 49, 38), ("Brush shot", 51, 38),
    ("Tom 1", 58, 50), ("Tom 2", 56, 47), ("Tom 3", 54, 43),
    ("Synth tom 1", 46, 48), ("Synth tom 2", 44, 45), ("Synth tom 3", 42, 41),
    ("Heavy kick", 45, 36), ("Claps", 82, 39), ("High cuica", 83, 78), ("Low cuica", 81, 79),
    ("High agogo", 80, 67), ("Low agogo", 78, 68), ("Light kick", 47, 35),
    ("High bongo", 79, 60), ("Low bongo", 77, 61), ("High conga", 76, 63), ("Low conga", 74, 64),
    ("High timbale", 72, 65), ("Low timbale", 71, 66), ("Cowbell 1", 70, 56),
    ("High block", 75, 76), ("Low block", 73, 77), ("Orch. snare", 61, 38),
    ("Orch. cymbal 1", 64, 57), ("Concert bass", 43, 35), ("Tambourine", 67, 54),
    ("Castanets", 69, 75), ("Muted triangle", 66, 80), ("Open triangle", 68, 81),
    ("Shaker", 84, 70), ("Claves", 39, 75), ("Snare roll", 63, 38), ("Orch. cymbal 2", 65, 49),
    ("Synth kick", 86, 36), ("Attack kick", 88, 36), ("Reverb snare 2", 93, 40),
    ("March kick", 89, 35), ("Drum 47", None, None), ("Ride 2", 105, 59), ("Tom 1 b", 110, 50),
    ("Accent snare 1", 98, 40), ("Tom 4", 99, 41), ("Pedal hi-hat 1", 101, 44),
    ("Cowbell 2", 121, 56), ("Cabasa", 123, 69), ("Brush cymbal", 115, 59),
    ("Muted conga", 119, 62), ("March cymbal", 117, 57), ("Crash 1 b", 113, 49),
    ("Ride cup", 108, 53), ("Brush tom 1", 94, 50), ("Brush tom 2", 92, 47),
    ("Brush tom 3", 90, 43), ("Brush tom 4", 87, 41), ("Crash 2", 112, 57), ("Tom 3 b", 103, 43),
    ("Tom 2 b", 107, 47), ("Pedal hi-hat 2", 100, 44), ("Drum 68", 118, None),
    ("Drum 69", 120, None), ("Long guiro", 124, 74), ("Conga slide", 122, 63),
    ("Drum 72", 97, None), ("Rim shot 2", 95, 37), ("Accent snare 2", 96, 38),
    ("Synth snare", 91, 40),
)]
# fmt: on

CLAVES = DRUMS[40]
GM_BY_KEY = {drum.key: drum.gm for drum in DRUMS if drum.key and drum.gm}
# For a song's GM drums, with only the keys that are certain. Of two alike, the first is plainer.
_CERTAIN = {drum.gm: drum.key for drum in reversed(DRUMS[:43]) if drum.key and drum.gm}
_NEAREST = {
    26: 75, 27: 37, 28: 39, 31: 37, 32: 37, 33: 37, 34: 81,  # what GS and XG add below
    41: 43, 44: 42, 45: 47, 48: 50, 52: 57, 53: 51, 55: 49, 59: 51, 62: 63, 69: 70, 73: 70, 74: 70,
    82: 70, 83: 54, 85: 75, 86: 43, 87: 43,
}  # fmt: skip
KEY_BY_GM = _CERTAIN | {missing: _CERTAIN[nearest] for missing, nearest in _NEAREST.items()}


def drum(instrument: int) -> Drum:
    return DRUMS[instrument] if instrument < len(DRUMS) else Drum(f"Drum {instrument}", None, None)
