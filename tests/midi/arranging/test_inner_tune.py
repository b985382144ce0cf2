"""The tune inside one piano part."""

from bisect import bisect_left

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.midi import coding
from mdrdisk.midi.arranging import inner_tune, melody, note_signs
from mdrdisk.midi.arranging.ensemble import Ensemble
from tests.support import bands, songs


def found_in(events, division=480):
    ensemble = Ensemble(coding.read(songs.smf(events, division=division)))
    notes, line = ensemble.notes, melody.find(ensemble, list(ensemble.pitched.values())).line
    return [(notes.starts[note], notes.keys[note]) for note in line]


def solo(figure, shift=0, stretch=1):
    """A tune of two notes to a bar that is played out, among soft broken chords."""
    events, tune = [], []
    for half in range(48):
        at, key = 960 * half * stretch, 64 + bands.TUNE[half % 16] + shift
        tune.append((at, key))
        events += songs.note(at, at + 900 * stretch, key, velocity=100 + half % 5)
        events += songs.note(at, at + 900 * stretch, 36 + shift, velocity=60)
        for n, other in enumerate(figure, 1):
            start = at + 240 * n * stretch
            events += songs.note(start, start + 230 * stretch, other + shift, velocity=52 + 3 * n)
    return events, tune


@pytest.mark.parametrize("figure", [(48, 55, 60), (55, 79, 84)], ids=["below", "above"])
@pytest.mark.parametrize(("shift", "stretch"), [(0, 1), (7, 1), (-5, 2)])
def test_the_tune_is_found_wherever_its_accompaniment_lies(figure, shift, stretch):
    events, tune = solo(figure, shift, stretch)
    assert found_in(events) == tune


def test_without_touch_the_top_line_is_the_tune():
    events = [(at, m[:2] + b"\x50") for at, m in solo((55, 79, 84))[0]]
    assert {79, 84} <= {key for _, key in found_in(events)}


def test_the_weights_were_fitted_to_these_signs():
    ensemble, weights = Ensemble(coding.read(songs.smf(solo([55])[0]))), inner_tune.shipped()
    texture = note_signs.Texture(ensemble.notes, ensemble.pitched[0].line, 480)
    assert [name for name, _ in note_signs.of_notes(texture)] == list(weights.notes)
    assert tuple(weights.steps) == inner_tune.STEP_SIGNS
    for name, rows in (weights.notes | weights.steps).items():
        assert len(rows) == len(weights.edges[name]) + 1


def test_no_sum_can_outgrow_its_sixteen_bits():
    signs = inner_tune.shipped().notes.values()
    largest = [[max(map(abs, column)) for column in zip(*rows, strict=True)] for rows in signs]
    sums = list(map(sum, zip(*largest, strict=True)))
    assert max(sums) < 1 << 15
    assert max(sum(sums[: len(sums) // 2]), sum(sums[len(sums) // 2 :])) < (1 << 16) - 1


def plain_scores(texture, weights):
    rows = [
        [weights.notes[name][bisect_left(weights.edges[name], value)] for value in values]
        for name, values in note_signs.of_notes(texture)
    ]
    for own in zip(*rows, strict=True):
        sums = [max(0, sum(column)) for column in zip(*own, strict=True)]
        yield weights.note + sum(sums[: len(sums) // 2]) - sum(sums[len(sums) // 2 :])


NOTES = st.tuples(
    st.integers(0, 900), st.integers(0, 500), st.integers(0, 127), st.integers(1, 127)
)


@given(st.lists(NOTES, min_size=1, max_size=60), st.sampled_from((1, 96, 480)))
def test_any_notes_give_plain_scores_and_one_line(strikes, division):
    events = [e for at, n, key, hard in strikes for e in songs.note(at, at + n, key, velocity=hard)]
    ensemble = Ensemble(coding.read(songs.smf(events, division=division)), {0: False})
    texture = note_signs.Texture(ensemble.notes, ensemble.pitched[0].line, division)
    weights = inner_tune.shipped()
    assert list(inner_tune.scores(texture, weights)) == list(plain_scores(texture, weights))
    line = inner_tune.find(ensemble.notes, ensemble.pitched[0].line, division)
    starts = [ensemble.notes.starts[note] for note in line]
    assert starts == sorted(set(starts))
