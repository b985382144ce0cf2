"""Parts that are drums or sound effects although their channel does not say so."""

from statistics import median

from mdrdisk.midi import gm
from mdrdisk.midi.arranging.parts import Part

# By a word of `labels`, General MIDI's keys for that drum. The usual one is first.
_KEYS = {
    "kick": (36, 35),
    "snare": (38, 37, 39, 40),
    "hi-hat": (42, 44, 46),
    "cymbal": (49, 51, 57),
    "ride": (51, 53, 59),
    "tom": (45, 41, 43, 47, 48, 50),
    "clap": (39,),
    "tambourine": (54,),
    "cowbell": (56,),
    "conga": (63, 60, 61, 62, 64),
    "shaker": (70, 69, 82),
}
_PITCHED = {"piano", "bass", "melody", "left", "right"}  # among the same words
_KITS = (0, 8, 16, 24, 25, 32, 40, 48)  # the programs that a drum channel has
_OF_A_KIT = range(35, 82)
# By program, the drums for a voice's low notes and for its high ones.
_TOMS = (43, 47)
_VOICES = {gm.TIMPANI: _TOMS, 115: (77, 76), 116: _TOMS, 117: _TOMS, 118: _TOMS}
_SYNTHETIC_EFFECTS = range(96, 104)  # which songs also use for tunes and chords
_FEWEST_HITS, _FEW_KEYS = 16, 5


def plays_drums(part: Part) -> bool:
    """Whether its name gives it away, or its beat of kick, snare and hi-hat."""
    keys = part.keys
    kicks, snares, hats, cymbals = (
        sum(keys[key] for key in _KEYS[drum]) / len(part.line)
        for drum in ("kick", "snare", "hi-hat", "cymbal")
    )
    share = kicks + snares + hats + cymbals
    if part.labels & {"drums", *_KEYS} and not part.labels & _PITCHED:
        is_on_a_kit = "drums" in part.labels and part.program in _KITS
        if is_on_a_kit and (part.program == 0 or share > 0.3):
            return True
        return len(keys) <= _FEW_KEYS or share > 0.6
    is_beat = min(kicks, snares) > 0.05 and keys[_KEYS["hi-hat"][0]] > len(part.line) / 4
    return part.program in _KITS and is_beat and share > 0.9 and len(part.line) >= _FEWEST_HITS


def taps_one_key(part: Part, beat: int) -> bool:
    """A drone's notes are long, and a bass that stays on one note still lets it sound."""
    notes, line = part.notes, part.line
    if len(part.keys) > 1 or len(line) < _FEWEST_HITS or part.labels & {*_PITCHED, "instrument"}:
        return False
    length = median(notes.releases[note] - notes.starts[note] for note in line)
    return length <= beat / (4 if part.program in gm.BASSES else 2)


def has_a_drums_voice(part: Part) -> bool:
    return _VOICES.keys() >= set(map(part.notes.programs.__getitem__, part.line))


def is_an_effect(part: Part) -> bool:
    """Whether its voice or its name is an effect's, and it plays too little for any music."""
    is_called_so = part.program in _SYNTHETIC_EFFECTS or "effects" in part.labels
    return is_called_so and len(part.keys) <= 2 and 10 * len(part.line) < len(part.notes)


def needs_a_kit(part: Part) -> bool:
    """Whether a synthesizer has to be told that these are drums. Any other voice may be meant."""
    return part.program == 0 or (part.program in _KITS and plays_drums(part))


def general_keys(part: Part, beat: int) -> dict[int, int]:
    """For each key of a part that was judged to be drums, the General MIDI drum that it means."""
    if len(named := sorted(part.labels & _KEYS.keys())) == 1 and len(part.keys) <= _FEW_KEYS:
        own = _KEYS[named[0]]
        return {key: key if key in own else own[0] for key in part.keys}
    if has_a_drums_voice(part):
        return {key: _VOICES[part.program][key > part.height] for key in part.keys}
    if len(part.keys) > 1 or min(part.keys) in _OF_A_KIT:
        return {key: key for key in part.keys}
    starts = part.notes.starts
    is_quick = starts[part.line[-1]] - starts[part.line[0]] < 0.8 * beat * len(part.line)
    guess = "hi-hat" if is_quick else "kick" if part.height < _OF_A_KIT.start else "snare"
    return dict.fromkeys(part.keys, _KEYS[guess][0])
