import io
import random
from pathlib import Path

import mido
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdrdisk.basics import report
from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.pipeline import preparing
from tests.support import songs
from tests.support.fat import FILLER
from tests.support.songs import CLOCK, START, STOP

BAR_SIGNAL = b"\xf0\x43\x70\x70\x78\x01\x02\xf7"


def to(extension, data, notes=None, settings=None, **options):
    item = SongFile("a", "a.evt" if data[0] == 0xFE else "a.mid", data, settings=settings)
    with report.collecting(report.Report([] if notes is None else notes)):
        return preparing.for_file(item, extension, Request(**options))


def in_time(tempos, start=0, extra=()):
    """A note on every beat. Returns the events, and the time of each note."""
    times = songs.clocks(tempos, start)
    beats = times[:-1:24]
    events = [(start, START), *((ms, CLOCK) for ms in times[:-1]), (times[-1], STOP), *extra]
    return events + [event for ms in beats for event in songs.note(ms, ms + 100, 60)], beats


def tempos_of(data):
    return [
        (tick, round(mido.tempo2bpm(m.tempo), 2))
        for tick, m in songs.ticked(data)[0]
        if m.type == "set_tempo"
    ]


def onsets(data):
    return [tick for tick, _ in songs.strikes(songs.ticked(data)[0])]


def bar_lines(data):
    events, division = songs.ticked(data)
    meters = {
        t: 4 * division * m.numerator // m.denominator
        for t, m in events
        if m.type == "time_signature"
    }
    lines, bar = [0], meters[0]
    while lines[-1] <= events[-1][0]:
        bar = meters.get(lines[-1], bar)
        lines.append(lines[-1] + bar)
    assert set(meters) <= set(lines)
    return lines


@pytest.mark.parametrize("bpm", [40, 61, 117, 133.3, 240])
def test_a_steady_tempo_is_one_event_with_notes_on_the_beat(bpm):
    data = to(".mid", songs.evt(in_time([bpm] * 400)[0]))
    assert tempos_of(data) == [(0, bpm)]
    assert onsets(data) == [960 * n for n in range(400)]


def test_a_jittery_clock_is_still_one_tempo():
    chance = random.Random(1)
    events = [(ms + chance.randint(0, 1), CLOCK) for ms in songs.clocks([117] * 200)]
    assert len(tempos_of(to(".mid", songs.evt(events)))) == 1


def test_changes_and_a_ritardando_are_followed():
    steps = to(".mid", songs.evt(in_time([120] * 16 + [117] * 16 + [90] * 16)[0]))
    assert tempos_of(steps) == [(0, 120), (16 * 960, 117), (32 * 960, 90)]
    slowing = to(".mid", songs.evt(in_time([120] * 8 + list(range(115, 55, -5)))[0]))
    assert [round(bpm) for _, bpm in tempos_of(slowing)] == list(range(120, 55, -5))
    assert onsets(slowing) == [960 * n for n in range(20)]


@pytest.mark.parametrize("start", [1, 7, 150, 333, 1000, 2051, 7777, 61_234])
@pytest.mark.parametrize("free_running", [False, True])
def test_bars_count_from_the_rhythm_start(start, free_running):
    before = [(round(start - n * 2500 / 117), CLOCK) for n in range(1, int(start * 117 / 2500))]
    data = to(".mid", songs.evt(in_time([117] * 16, start, before * free_running)[0]))
    assert set(onsets(data)[::4]) <= set(bar_lines(data))
    assert len(tempos_of(data)) <= 2
    assert tempos_of(data)[-1][1] == 117


def test_a_second_start_begins_a_bar_and_bar_signals_give_the_meter():
    first, beats = in_time([100] * 11)
    second, later = in_time([140] * 9, 9321)
    signals = [(ms, BAR_SIGNAL) for ms in (*beats[::3], *later[::3])]
    data = to(".mid", songs.evt(first + second + signals))
    assert {*onsets(data)[:11:3], *onsets(data)[11::3]} <= set(bar_lines(data))


GAPS = st.sampled_from([0, 1, 2, 10, 20, 21, 22, 60, 129, 131, 500, 20_000])


@given(
    st.lists(
        st.tuples(GAPS, st.sampled_from([CLOCK] * 5 + [START, None, None]), st.integers(1, 40)),
        max_size=20,
    )
)
def test_every_event_stays_within_2_ms_whatever_the_clock_does(runs):
    now, events, times = 0, [], []
    for gap, kind, repeats in runs:
        for _ in range(repeats if kind != START else 1):
            now += gap
            events.append((now, kind or b""))
            events += [(now, b"\x90\x3c\x40"), (now + 1, b"\x90\x3e\x40")]
            times += [now, now + 1]
    heard = [1000 * at for at, _ in songs.strikes(songs.heard(to(".mid", songs.evt(events))))]
    assert heard == pytest.approx(sorted(times), abs=2)


@pytest.mark.parametrize(
    ("keys", "name"),
    [((62, 66, 69, 62, 67, 69, 64, 61, 62), "D"), ((60, 63, 67, 60, 65, 68, 67, 59, 60), "Cm")],
)
def test_the_key_signature(keys, name):
    events = [e for n, key in enumerate(keys) for e in songs.note(500 * n, 500 * n + 400, key)]
    drums = songs.note(0, 9000, 42, 14)
    data = to(".mid", songs.evt(events + drums))
    assert [m.key for _, m in songs.heard(data) if m.type == "key_signature"] == [name]


def test_every_event_survives_a_sequencer_and_the_way_back():
    own = [
        (1000, BAR_SIGNAL),
        (1200, b"\xfe\x72\x01\x02"),
        (1300, b"\xfe\xf8"),
        (1400, b"\xcf\x02"),
        (1500, b"\x94\x30\x50"),
        (1600, b"\x9e\x2d\x7f"),
        (9000, songs.NEXT_SONG),
    ]
    events = sorted(in_time([117] * 8, 1000, own)[0])
    file = mido.MidiFile(file=io.BytesIO(to(".mid", songs.evt(events, b"Waltz"))))
    assert [track.name for track in file.tracks] == [
        "Waltz",
        "Control",
        "Upper",
        "XG 5",
        "Percussion",
    ]
    assert {m.type for m in file.tracks[0]} <= {
        "track_name",
        "time_signature",
        "set_tempo",
        "key_signature",
        "marker",
        "sysex",
        "end_of_track",
    }
    saved = io.BytesIO()
    file.save(file=saved)
    back, title = songs.read_evt(to(".evt", saved.getvalue()))
    back, events = (sorted(each, key=lambda event: event[::-1]) for each in (back, events))
    assert (title, [m for _, m in back]) == (b"Waltz", [m for _, m in events])
    assert [ms for ms, _ in back] == pytest.approx([ms for ms, _ in events], abs=1)


def test_gm_takes_voices_from_the_b00_and_translates_percussion(cli, write, shared):
    events = [
        (0, b"\xcf\x08"),
        (0, BAR_SIGNAL),
        *songs.note(10, 90, 60),
        *songs.note(10, 90, 36, 2),
        (20, b"\xbf\x0b\x40"),
        *songs.note(30, 40, 45, 14),
        (100, b"\xcf\x0b"),
        *songs.note(110, 190, 62),
    ]
    cli(
        "add",
        "organ.img",
        write("a.evt", songs.evt(events)),
        write("a.b00", (shared / "electone/el90-a.b00").read_bytes()),
    )
    cli("convert", "organ.img:1", "a.mid", "--gm")
    programs, struck, messages = {}, [], [m for _, m in songs.heard(Path("a.mid").read_bytes())]
    for m in messages:
        programs |= {m.channel: m.program} if m.type == "program_change" else {}
        struck += [(m.channel, m.note, programs.get(m.channel))] if m.type == "note_on" else []
    assert struck == [(0, 60, 0), (2, 36, 33), (9, 36, None), (0, 62, 48)]
    assert [m.bin() for m in messages if m.type == "sysex"] == [songs.GM_ON]
    assert {m.channel for m in messages if m.is_cc(11)} == {0, 2}
    cli("add", "disk.img", "--for", "psr8000", "organ.img:1")
    assert cli.songs()[0]["standard"] == "GM"


@pytest.mark.parametrize("spoil", [lambda d: d[:1025], lambda d: d[:1024] + FILLER + d[1536:]])
def test_a_damaged_file_converts_up_to_the_damage(cli, write, spoil):
    whole = songs.evt_file(b"\0\0\0" + b"\x90\x3c\x40\xf4\x68\x07" * 400)
    result = cli("convert", write("a.evt", spoil(whole)), "a.mid")
    assert result.says("plays-up-to-damage", " 102", "2:07")
    assert len(songs.strikes(songs.heard(Path("a.mid").read_bytes()))) == 127
    cli("convert", "a.evt", "a.txt")
    cli("convert", "a.txt", "b.evt")
    assert Path("b.evt").read_bytes() == spoil(whole)


def test_show(cli, write):
    events, _ = in_time([117] * 8, 900, [(1926, b"\xcf\x02")])
    shown = cli("show", write("a.evt", songs.evt(events, b"Waltz")), "--json").json
    assert [shown[k] for k in ("format", "title", "seconds", "tempo", "channels", "notes")] == [
        "evt",
        "Waltz",
        5.003,
        117,
        [1, 16],
        8,
    ]
    assert "3 at 0:02" in cli("show", "a.evt").out


def test_clocks_do_not_drift_in_an_hour():
    data = songs.smf(
        [
            (0, songs.tempo(117)),
            (96 * 3000, songs.tempo(93)),
            *songs.note(96 * 6200, 96 * 6201, 60),
        ],
        division=96,
    )
    events, _ = songs.read_evt(to(".evt", data))
    clocks = [ms for ms, message in events if message == CLOCK]
    exact = [
        min(n, 72_000) * 512.821 / 24 + max(0, n - 72_000) * 645.161 / 24 for n in range(6201 * 24)
    ]
    assert len(clocks) == len(exact)
    assert max(abs(a - b) for a, b in zip(clocks, exact, strict=True)) < 0.501
    assert clocks[-1] > 3_600_000


def test_a_downloaded_song_moves_to_the_xg_channels():
    part, bulk = (
        b"\xf0\x43\x10\x4c\x08\x00\x0b\x50\xf7",
        b"\xf0\x43\x00\x4c\x00\x01\x08\x01\x0b\x50\x1b\xf7",
    )
    sysex = [
        songs.XG_ON,
        part,
        bulk,
        b"\xf0\x43\x10\x4c\x08\x03\x0b\x50\xf7",
        b"\xf0\x43\x10\x4c\x02\x01\x5b\x01\xf7",
    ]
    events = [*((0, songs.sysex(m)) for m in sysex), (0, b"\xbf\0\x7f"), (0, b"\xcf\0")]
    events += [e for channel in (0, 1, 4, 9, 15) for e in songs.note(0, 99, 40 + channel, channel)]
    found = [m for _, m in songs.read_evt(to(".evt", songs.smf(events)))[0]]
    assert {m[1] - 40: m[0] & 15 for m in found if m[0] >> 4 == 9} == {
        0: 5,
        1: 6,
        4: 4,
        9: 9,
        15: 7,
    }
    assert [m for m in found[found.index(songs.XG_ON) + 1 :] if m[0] == 0xF0] == [
        b"\xf0\x43\x10\x4c\x08\x07\x07\x01\xf7",
        b"\xf0\x43\x10\x4c\x08\x05\x0b\x50\xf7",
        b"\xf0\x43\x00\x4c\x00\x01\x08\x06\x0b\x50\x16\xf7",
        b"\xf0\x43\x10\x4c\x02\x01\x5b\x06\xf7",
    ]
    assert START not in found


def test_of_more_than_ten_parts_the_quietest_are_named():
    events = [
        e
        for channel in range(12)
        for n in range(1 + (channel not in (2, 7, 9)))
        for e in songs.note(n, 99, 40 + n, channel)
    ]
    notes = []
    found = songs.read_evt(to(".evt", songs.smf(events), notes))[0]
    assert {m[0] & 15 for _, m in found if m[0] >> 4 == 9} == set(range(4, 14))
    assert "channels 3, 8" in notes[0]


def test_a_melody_on_channel_10_is_declared_as_one():
    found = songs.read_evt(to(".evt", songs.tune("Ten", [*range(9), 10], songs.GM_ON)))[0]
    messages = [message for _, message in found]
    assert messages[messages.index(songs.GM_ON) + 1] == b"\xf0\x43\x10\x4c\x08\x09\x07\x00\xf7"


def test_a_later_electones_recording_keeps_its_channels():
    data = songs.smf(
        [(0, songs.sysex(BAR_SIGNAL)), (0, b"\xcf\1"), (0, b"\xf7\1\xfa"), *songs.note(0, 9, 60)]
    )
    assert [m for _, m in songs.read_evt(to(".evt", data))[0]][:4] == [
        BAR_SIGNAL,
        b"\xcf\1",
        START,
        b"\x90\x3c\x64",
    ]


def test_an_endless_song_is_refused(cli, write):
    cli.refuses(
        "convert",
        write("a.mid", songs.smf(songs.note(0, 0x0FFFFFFF, 60), division=1)),
        "a.evt",
        because="song-too-long",
        naming=["a.mid"],
    )


def runs_of_clocks(data):
    """How many clocks lie before, between and after the rhythm's starts and stops."""
    counts = [0]
    for _, message in songs.read_evt(data)[0]:
        counts[-1] += message == CLOCK
        counts += [0] * (message in (START, songs.STOP))
    return counts


RUN = st.tuples(
    st.integers(40, 240),  # tempo
    st.integers(0, 220),  # clocks
    st.sampled_from([0, 0, 1, 7, 20]),  # ms from the start to the first clock
    st.sampled_from([0, 1, 2, 10]),  # from the last clock to the stop
    st.sampled_from([0, 5, 60, 129, 500, 4000]),  # of silence after it
    st.sampled_from([0, 0, 0, 1, 30]),  # clocks that go on during that silence
)


@pytest.mark.long
@settings(max_examples=300)
@given(st.sampled_from([0, 3, 150, 2000]), st.lists(RUN, min_size=1, max_size=4))
def test_every_run_of_clocks_keeps_its_count(now, runs):
    events = []
    for bpm, count, delay, tail, pause, idle in runs:
        events.append((now, START))
        events += [(now + delay + round(n * 2500 / bpm), CLOCK) for n in range(count)]
        events.append((events[-1][0] + tail, songs.STOP))
        events += [(events[-1][0] + 21 * n, CLOCK) for n in range(idle)]
        now = events[-1][0] + pause
    data = songs.evt(events)
    back = to(".evt", to(".mid", data))
    assert runs_of_clocks(back) == runs_of_clocks(data)
    ours, theirs = ([ms for ms, m in songs.read_evt(d)[0] if m != CLOCK] for d in (back, data))
    assert ours == pytest.approx(theirs, abs=4)


def test_a_real_listing_that_stops_and_restarts(shared):
    listing = (shared / "arrivals/restart.txt").read_bytes()
    assert runs_of_clocks(to(".evt", to(".mid", listing))) == [0, 212, 0, 192, 0]
