"""Every song, for every row, judged by a checker that shares no code with the arrangers."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import mdrdisk
from tests.support import bands, playable, songs
from tests.support.bands import Band

# One of each way of arranging.
UNLIKE = ("EL-90", "EL-900", "MX100B", "Mark III", "PDS-128 Plus", "PSR-620")


def stored(source, model):
    """What the model is given: the song on its disk, or for want of one a MIDI file."""
    if model in playable.ROLANDS:
        return converted(source, model)
    is_folder = model in (*playable.STAGEAS, *playable.USB_PIANOS)
    disk = mdrdisk.create("folder/" if is_folder else "disk.img", model)
    try:
        return disk.read(disk.add(source).files[0])
    finally:
        disk.discard()


def converted(source, model, output="out.mid"):
    Path(output).unlink(missing_ok=True)
    mdrdisk.convert(source, output, model=model)
    return Path(output).read_bytes()


def judge(source, model, make=stored):
    """A song may be refused only if none of it has a pitch."""
    data = Path(source).read_bytes()
    try:
        result = make(source, model)
    except mdrdisk.FormatError as error:
        refusal = error.code
    else:
        if result != data or model in (*playable.REARRANGED, *playable.XG_PIANOS):
            assert playable.faults(model, result) == [], source
        if model != "PSR-8000":  # which names a kind of disk
            assert not playable.left_sounding(result), source
        if model in playable.REARRANGED:
            assert playable.share_kept(data, result) >= 0.9, source
        return result
    assert (refusal, playable.pitched(playable.events_of(data))) == ("nothing-to-play", []), source
    return None


def test_the_checker_knows_every_row():
    known = [*playable.MODELS, *(name for each in playable.SOLD_AS.values() for name in each)]
    assert sorted(known) == sorted(model.name for model in mdrdisk.models())


@pytest.mark.parametrize("model", [*UNLIKE[:-1], "ep-90"])
def test_the_checker_can_fail(model):
    assert playable.faults(model, Band().file)
    assert playable.share_kept(Band().file, Band(intro=16).file) < 0.9


HANGING = songs.smf([(0, b"\xc4\x13"), (0, b"\x94\x3c\x64")], songs.note(480, 960, 64))
HELD = songs.smf([(0, b"\xc4\x13"), (0, b"\xb4\x40\x7f"), *songs.note(0, 480, 60, 4)])


@pytest.mark.parametrize("model", [*UNLIKE, "PSR-740", "ELS-02", "ENSPIRE", "ep-90"])
@pytest.mark.parametrize(("data", "code"), [(HANGING, "notes-released"), (HELD, "pedal-lifted")])
def test_nothing_is_left_sounding(cli, write, model, data, code):
    assert playable.left_sounding(data) == {5}
    assert judge(write("a.mid", data), model)
    assert cli("convert", "a.mid", "b.mid", "--for", model).says(code)


@pytest.mark.parametrize(
    "events",
    [[(0, b"\x99\x24\x64")], [(0, b"\x90\x3c\x64"), (9, b"\xb0\x7b\0")], [(0, b"\xb0\x43\x7f")]],
)
def test_what_falls_silent_by_itself_needs_no_release(write, events):
    data = songs.smf([*events, *songs.note(0, 480, 72, 1)])
    assert stored(write("a.mid", data), "PSR-740") == data


@pytest.mark.parametrize("options", ["PSR-740 --as-is", "EL-900 --midi"])
def test_a_song_that_is_to_stay_as_it_is_gets_no_release(cli, write, options):
    cli("add", write("a.mid", HANGING), "--for", *options.split())
    disk = mdrdisk.open("disk.img")
    assert disk.read(disk.songs[0].files[0]) == HANGING


def as_mido_reads_it(path):
    """mido refuses some odd files, so the checker gets our own merged copy of those."""
    with suppress(Exception):
        songs.heard(path.read_bytes())
        return path
    Path("copy.mid").unlink(missing_ok=True)
    mdrdisk.convert(path, "copy.mid", smf0=True)
    return Path("copy.mid")


@pytest.mark.long("EL-70]")
@pytest.mark.parametrize("model", playable.MODELS)
def test_every_sample(shared, model):
    paths = [path for path in shared.rglob("*") if path.suffix.lower() in (".mid", ".kar")]
    paths = [path for path in paths if path.name != "test-not-a-midi-file.mid"]
    assert len(paths) > 40
    for path in paths[:: 1 if model in UNLIKE or sys.platform != "win32" else 9]:
        if path.name == "test-2-tracks-type-2.mid" and model == "PSR-8000":
            continue  # as a kind of disk, it asks for --smf0
        judge(as_mido_reads_it(path), model)


@pytest.mark.long
@bands.not_on_windows
@pytest.mark.parametrize("model", ["EL-90", "MX100B", "Mark III"])
def test_real_bands(write, model):
    """With MDRDISK_ALL_SONGS set, all 84 are tried."""
    for path in bands.real_songs()[:: 1 if os.environ.get("MDRDISK_ALL_SONGS") else 7]:
        bands.read(path.read_bytes()).save("a.mid")
        once = judge("a.mid", model, converted)
        assert converted(write("once.mid", once), model) == once, path


TICKS = st.integers(0, 40).map(lambda n: n * 30) | st.integers(0, 2000)
KEYS = st.sampled_from((0, 20, 36, 60, 61, 72, 109, 127)) | st.integers(0, 127)
VALUES = st.sampled_from((0, 64, 127)) | st.integers(0, 127)


@st.composite
def random_songs(draw):
    channels = st.sampled_from(draw(st.lists(st.integers(0, 15), min_size=1, max_size=16)))
    events = []
    strikes = st.tuples(TICKS, st.integers(0, 900), KEYS, channels, st.integers(1, 127))
    for start, length, *rest in draw(st.lists(strikes, min_size=1, max_size=40)):
        events += songs.note(start, start + length, *rest)[: 1 if length == 900 else 2]
    numbers = st.sampled_from((1, 7, 11, 64, 64, 64, 66, 67, 121, 123))
    for tick, channel, *rest in draw(st.lists(st.tuples(TICKS, channels, numbers, VALUES))):
        events.append((tick, bytes((0xB0 | channel, *rest))))
    for tick, channel, voice in draw(st.lists(st.tuples(st.just(0) | TICKS, channels, VALUES))):
        events.insert(0, (tick, bytes((0xC0 | channel, voice))))
    tempos = draw(st.lists(st.tuples(TICKS, st.integers(60, 240).map(songs.tempo)), max_size=2))
    return songs.smf(tempos, events, division=draw(st.sampled_from((96, 384, 480))))


@pytest.mark.long("EL-90", "MX100B", "Mark III", "PDS-128", "PSR-620", "ep-90")
@pytest.mark.parametrize("model", playable.MODELS)
@settings(max_examples=8)
@given(data=random_songs())
def test_random_songs_play(write, model, data):
    judge(write("a.mid", data), model)


@pytest.mark.long("MX100B")
@pytest.mark.parametrize("model", UNLIKE)
@given(data=random_songs())
@example(
    data=songs.smf(
        [*songs.note(0, 9, 60), (0, b"\xb0\x40\x40"), (0, b"\xb0\x42\x40"), (30, b"\xb0\x79\0")]
    )
)
@example(data=songs.smf([*songs.note(0, 9, 60), *((9, b"\xb0%c\x40" % n) for n in (64, 121))]))
@example(data=songs.smf([*songs.note(0, 9, 60), (0, b"\xb0\x40\x30"), (0, b"\xb0\x40\1")]))
@example(data=songs.smf([*songs.note(0, 9, 60, 3), (0, b"\xb2\x40\x40")]))
@example(data=songs.smf([(0, b"\xc0\x40"), *songs.note(0, 9, 60), (0, b"\xb2\x40\x40")]))
@example(data=songs.smf([*songs.note(0, 9, 60, 3), (0, b"\xb3\x40\x22"), (0, b"\xb2\x40\x7f")]))
@example(
    data=songs.smf(
        [*songs.note(0, 9, 60), *((0, b"\xb0" + m) for m in (b"C\x17", b"@\x6b", b"@\x2a", b"C\1"))]
    )
)
def test_arranging_again_changes_nothing(write, model, data):
    if once := judge(write("a.mid", data), model, converted):
        assert converted(write("once.mid", once), model) == once


@pytest.mark.parametrize(("model", "own"), [("EL-90", "evt"), ("EL-900", "evt"), ("MX80", "fil")])
def test_nor_does_arranging_its_own_file(shared, write, model, own):
    once = converted(shared / "songs/Schubert_Standchen.mid", model, f"once.{own}")
    assert converted(f"once.{own}", model, f"twice.{own}") == once
    mdrdisk.convert(f"once.{own}", "back.mid")
    again = converted("back.mid", model, f"twice.{own}")
    assert [n[2:] for n in playable.notes_of(playable.events_of(again))] == [
        n[2:] for n in playable.notes_of(playable.events_of(once))
    ]
