"""The tune, note by note."""

from collections import Counter

import pytest

from mdrdisk.midi import coding
from mdrdisk.midi.arranging import melody
from mdrdisk.midi.arranging.ensemble import Ensemble
from tests.support import bands, musical, songs
from tests.support.organ import on_the_organ


def tune_in(events):
    """Its (tick, key, channel)."""
    ensemble = Ensemble(coding.read(songs.smf(events)))
    notes, line = ensemble.notes, melody.find(ensemble, list(ensemble.pitched.values())).line
    return {(notes.starts[n], notes.keys[n], notes.channels[n]) for n in line}


def struck(events):
    return {(tick, m[1], m[0] & 15) for tick, m in events if m[0] >> 4 == 9}


def phrase(bars, low, channel, velocity=100):
    events = []
    for beat in (4 * bar + n for bar in bars for n in range(4)):
        key = low + bands.TUNE[beat % 16]
        events += songs.note(480 * beat, 480 * beat + 460, key, channel, velocity)
    return events


def chords(bars, channel):
    notes = ((480 * beat, key) for beat in range(4 * bars) for key in (43, 55, 60, 64))
    return [e for at, key in notes for e in songs.note(at, at + 400, key, channel, 60)]


def ornamented(channel, overlap):
    """Every bar has a turn, a grace note and a trill."""
    events = []
    for bar in range(8):
        key, at = 74 + bands.TUNE[bar], 1920 * bar
        trill = [(2 * (n % 2), 30) for n in range(8)]
        for step, length in [(0, 900), (2, 30), (0, 30), (-1, 450), (2, 30), *trill, (0, 240)]:
            events += songs.note(at, at + length + overlap, key + step, channel)
            at += length
    return events


@pytest.mark.parametrize("channel", [0, 1], ids=["in one part", "apart"])
@pytest.mark.parametrize("overlap", [0, 8])
def test_ornaments_stay_with_their_tune(overlap, channel):
    tune = ornamented(0, overlap)
    assert tune_in(tune + chords(8, channel)) == struck(tune)


def test_so_does_an_odd_chord():
    tune = phrase(range(8), 72, 0) + songs.note(0, 460, 67) + songs.note(3840, 4300, 67)
    assert tune_in(tune + chords(8, 1)) == struck(tune)


def test_a_run_stays_whole_however_low_it_goes():
    scale = [key for key in range(88, 59, -1) if key % 12 in (0, 2, 4, 5, 7, 9, 11)][:16]
    run = [e for n in range(64) for e in songs.note(120 * n, 120 * n + 110, scale[n % 16])]
    bass = [e for at in range(0, 7680, 1920) for e in songs.note(at, at + 1900, 48)]
    assert tune_in(run + bass) == struck(run)


def test_a_second_lead_has_only_the_tunes_rests():
    """It is higher and as loud, and fills in while the tune plays too."""
    tune = phrase([*range(4, 12), 16, *range(20, 30)], 62, 4)
    rests = phrase([*range(4), *range(12, 16), *range(17, 20), 30, 31], 76, 1)
    fills = phrase([7, 11, 16, 20, 23], 76, 1)
    assert tune_in(tune + rests + fills + chords(32, 2)) == struck(tune + rests)


def test_a_hymns_tune_is_its_soprano():
    """The alto is the louder, and has more to do."""
    soprano, alto = phrase(range(16), 67, 2, 80), phrase(range(16), 63, 0, 100)
    alto += [e for bar in range(16) for e in songs.note(1920 * bar + 465, 1920 * bar + 478, 64)]
    assert tune_in(soprano + alto + phrase(range(16), 43, 1)) == struck(soprano)


def on_the_upper_keyboard(shared, channels, step):
    """Of songs that the weights have not seen: the tune's share there, and the accompaniment's."""
    counts = Counter()
    for data in musical.pop909(shared / "pop909.zip", range(musical.FIRST_UNSEEN, 401, step)):
        arranged = on_the_organ(musical.on_channels(data, channels))
        source = musical.fingered(data)
        counts += musical.upper_keyboard(source, arranged, [musical.TUNE], [musical.SECOND_LEAD])
    return counts["tune on upper"] / counts["tune"], counts["accompaniment"] / counts["upper"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("channels", "least", "most"), [((7, 3, 0), 0.95, 0.03), ((0,) * 3, 0.85, 0.1)]
)
def test_pop909(shared, channels, least, most):
    tune, accompaniment = on_the_upper_keyboard(shared, channels, step=5)
    assert tune >= least
    assert accompaniment <= most
