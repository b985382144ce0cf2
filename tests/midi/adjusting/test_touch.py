import pytest

from mdrdisk import FormatError
from tests.support import songs
from tests.support.adjusted import REAL, converted, counts, notes, others, real

SOFT_TO_LOUD = (5, 24, 60, 98, 110)


def velocities(path, channel=1):
    return [note.velocity for note in notes(path) if note.channel == channel]


@pytest.fixture
def ladder(write):
    each = (
        songs.note(480 * n, 480 * n + 240, 60, channel, velocity)
        for n, velocity in enumerate(SOFT_TO_LOUD)
        for channel in (0, 4)
    )
    return write("a.mid", songs.smf([(0, b"\xc4\x49"), *(e for pair in each for e in pair)]))


@pytest.mark.parametrize("name", REAL)
def test_only_the_velocities_of_a_real_song_change(shared, name):
    source = real(shared, name)
    out = converted(source, loudness="70%")[1]
    assert others(out) == others(source)
    for old, new in zip(notes(source), notes(out), strict=True):
        assert new[:-1] == old[:-1]
        is_at_floor = name.startswith("eseq") and new.velocity == min(20, old.velocity)
        assert abs(new.velocity - 0.7 * old.velocity) <= 0.51 or is_at_floor


def test_a_note_never_falls_silent_or_passes_midis_limit(ladder):
    assert velocities(converted(ladder, loudness="1%")[1]) == [1] * 5
    assert velocities(converted(ladder, loudness=2)[1]) == [10, 48, 120, 127, 127]


def test_a_player_pianos_keys_stay_safe_and_audible_but_its_flute_is_free(ladder):
    piano = converted(ladder, "piano.fil")[1]
    result, out = converted(piano, loudness="50%")
    assert (velocities(out), velocities(out, 5)) == ([5, 20, 30, 49, 55], [2, 12, 30, 49, 55])
    assert counts(result) == {"velocities-held-back": 2}
    assert velocities(converted(piano, loudness="150%")[1]) == [8, 36, 90, 100, 100]
    assert velocities(converted(piano, loudness="95%")[1])[-1] == 100


def test_an_arranged_song_has_a_way_down(shared):
    source = shared / "songs/lindaamiga.mid"
    usual = velocities(converted(source, "usual.fil", model="MX100B")[1])
    softer = velocities(converted(source, "softer.fil", model="MX100B", loudness=0.6)[1])
    assert softer == [max(20, round(0.6 * velocity)) for velocity in usual]


def test_an_organist_is_told_what_to_expect(write):
    write("a.evt", songs.evt(songs.note(0, 90, 60)))
    assert list(counts(converted("a.evt", loudness=0.5)[0])) == ["organ-heeds-touch"]


@pytest.mark.parametrize("typed", ["80%", "80 %", "８０％", "0,8", "0.8", ".8", "80,0\u00a0%", 0.8])
def test_a_share_as_people_type_it(ladder, typed):
    assert velocities(converted(ladder, loudness=typed)[1])[2] == 48


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (["80", "2", "+10%", "−20 %", "-0.5"], "share-unclear"),
        (["0%", "401%", "80.5", "soft", "", "80%%", "1,000.5", 80, float("nan")], "expected-share"),
    ],
)
def test_other_values_are_refused(ladder, values, code):
    for typed in values:
        with pytest.raises(FormatError) as refusal:
            converted(ladder, loudness=typed)
        assert refusal.value.code == code, typed
