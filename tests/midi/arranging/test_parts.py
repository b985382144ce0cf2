import statistics
from collections import Counter

import pytest

from mdrdisk.midi import coding
from mdrdisk.midi.arranging import bass, melody
from mdrdisk.midi.arranging.ensemble import Ensemble
from tests.support import bands, songs
from tests.support.bands import BASS, FLUTE, TRUMPET, Band


def lines(data):
    ensemble = Ensemble(coding.read(data))
    parts = list(ensemble.pitched.values())
    tune = melody.find(ensemble, parts).line
    return ensemble.notes, tune, bass.find(ensemble, parts, tune).line


BANDS = {
    "a flute and a bass": Band(),
    "no voices at all": Band(voices={}, broken=True),
    "an introduction": Band(intro=4),
    "an introduction of broken chords": Band(intro=4, broken=True),
    "a melody that changes hands": Band(lambda bar: 5 + bar // 4 % 2, {5: FLUTE, 6: TRUMPET}),
    "a melody that passes to a piano": Band(lambda bar: 5 + bar // 8),
    "a melody under the chords": Band(voices={5: 66, 3: BASS}, low=55, triad=(72, 76, 79)),
    "a piano on one channel": Band(lambda bar: 0, {}, chords=0, bass=0),
    "a piano with broken chords": Band(lambda bar: 0, {}, chords=0, bass=0, broken=True),
    "drums on channel 12": Band().with_drums(11),
}


@pytest.mark.parametrize("name", BANDS)
def test_the_melody_and_the_bass(name):
    notes, *found = lines(BANDS[name].file)
    tune, bottom = ({(notes.starts[n], notes.keys[n]) for n in line} for line in found)
    assert (tune, bottom) == (BANDS[name].melody, BANDS[name].bass)


def two_tunes(upper_extra=(), lower_extra=()):
    """Two alike, of which the lower has every second note."""
    upper, lower = list(upper_extra), list(lower_extra)
    for n in range(32):
        upper += songs.note(240 * n, 240 * n + 230, 72 + bands.TUNE[n % 16], 0)
        lower += songs.note(480 * n, 480 * n + 470, 64 + bands.TUNE[n % 16], 1) if n < 16 else []
    notes, tune, _ = lines(songs.smf([], upper, lower))
    return {notes.channels[note] for note in tune}


@pytest.mark.parametrize(
    "name", [b"Melody", b"MELODIE", b"Lead Vocal", "Mélodie".encode(), "メロディ".encode("cp932")]
)
def test_a_name_decides(name):
    assert (two_tunes(), two_tunes(lower_extra=[(0, songs.meta(3, name))])) == ({0}, {1})


@pytest.mark.parametrize("kind", [1, 5])
def test_lyrics_decide(kind):
    assert two_tunes([(480 * n, songs.meta(kind, b"la ")) for n in range(16)]) == {1}


@pytest.mark.parametrize(
    "sign",
    [
        b"\xb3\0\x7f",
        songs.sysex(b"\xf0\x43\x10\x4c\x08\x03\x07\x01\xf7"),
        songs.sysex(b"\xf0\x41\x10\x42\x12\x40\x14\x15\x01\x16\xf7"),
        songs.meta(3, b"Percussion"),
    ],
)
def test_drums_on_another_channel(sign):
    congas = songs.note(0, 10, 63, 3)
    assert not Ensemble(coding.read(songs.smf([], congas))).drums
    assert list(Ensemble(coding.read(songs.smf([], [(0, sign), *congas]))).drums) == [3]


def test_a_lost_release_leaves_no_drone():
    events = [(0, b"\x90\x3c\x40"), *songs.note(0, 480, 60), *songs.note(960, 1440, 60)]
    notes, *_ = lines(songs.smf([*events, (96_000, b"\x90\x3e\x40"), (960_000, b"\xb0\x07\0")]))
    assert list(notes.ends) == [480, 480, 1440, 96_000 + 8 * 480]


def marks(labelled, disguise):
    """For each song: whether most of the melody is from a right channel, and what share is."""
    for seed, (path, right) in enumerate(labelled):
        data, old = path.read_bytes(), range(16)
        data, old = bands.disguised(data, seed) if disguise else (data, old)
        notes, tune, _ = lines(data)
        counts = Counter(old[notes.channels[note]] + 1 for note in tune)
        yield counts.most_common(1)[0][0] in right, sum(counts[n] for n in right) / len(tune)


@pytest.mark.parametrize("disguise", [False, True])
def test_real_classics(shared, disguise):
    labelled = [(shared / f"songs/{name}.mid", right) for name, right in bands.CLASSICS.items()]
    assert min(share for _, share in marks(labelled, disguise)) > 0.85


@pytest.mark.long
@bands.not_on_windows
@pytest.mark.parametrize("disguise", [False, True])
@pytest.mark.parametrize("game", ["openttd/baseset/openmsx", "simutrans/music"])
def test_real_bands(game, disguise):
    if not (folder := bands.GAMES / game).is_dir():
        pytest.skip("openttd-openmsx and simutrans-data are not installed")
    labelled = [(folder / f"{name}.mid", right) for name, right in bands.OPENMSX.items()]
    labelled = labelled if "openmsx" in game else list(bands.named_by_their_makers(folder))
    is_right, shares = zip(*marks(labelled, disguise), strict=True)
    assert len(shares) > 20
    assert sum(is_right) >= 0.85 * len(shares)
    assert statistics.mean(shares) >= 0.85
