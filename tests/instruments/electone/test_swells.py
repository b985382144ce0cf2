"""A song's swells, on the expression pedal."""

from pathlib import Path

import mdrdisk
from tests.support import playable, songs
from tests.support.bands import Band

PARTS = (2, 3, 5)  # the band's channels
END = 16 * 1920


def pedal(cli, write, changes):
    """(seconds, position) in the stored EVT."""
    Path("disk.img").unlink(missing_ok=True)
    result = cli("add", write("a.mid", songs.smf([*changes, *Band().events])), "--for", "EL-90")
    stored = mdrdisk.open("disk.img").read("MDR_00.EVT")
    assert playable.faults("EL-90", stored) == []
    moves = [(at, m[2]) for at, m in playable.events_of(stored) if m[:2] == b"\xbf\x0b"]
    assert result.says("swells-on-pedal") == bool(moves)
    return moves


def ramp(channels, number, values, start=0):
    timed = zip(range(start, END, 1920), values, strict=False)
    return [(at, bytes((0xB0 | n, number, value))) for at, value in timed for n in channels]


def test_a_crescendo(cli, write):
    moves = pedal(cli, write, ramp(PARTS, 11, [40, 70, 100, 127]))
    assert [moves[0], moves[-1][1]] == [(0, 40), 127]
    assert [position for _, position in moves] == sorted(position for _, position in moves)
    assert {40, 70, 100} < {position for _, position in moves}


def test_a_fade_by_volume_leaves_the_pedal_open(cli, write):
    moves = pedal(cli, write, ramp(PARTS, 7, [100, 50, 10], start=13 * 1920))
    assert [position for _, position in (moves[0], *moves[-2:])] == [127, 13, 127]
    assert 34.9 < moves[-1][0] < 35.1  # three seconds after the last note


def test_one_parts_swell_does_not_silence_the_others(cli, write):
    moves = pedal(cli, write, ramp([5], 11, [127, 0, 127], start=1920))
    assert [position for _, position in moves] == [127, 85, 127]


def test_steady_levels_leave_the_pedal_to_the_player(cli, write):
    balance = ramp([2], 7, [60] * 16) + ramp([5], 11, [90, 91] * 8) + ramp([9], 7, [0, 127])
    assert pedal(cli, write, balance) == []


def test_the_swells_are_heard(write):
    data = songs.smf([*ramp(PARTS, 11, [40, 127]), *Band().events])
    mdrdisk.convert(write("a.mid", data), "b.mid", model="EL-90", gm=True)
    heard = songs.heard(Path("b.mid").read_bytes())
    assert {m.channel for _, m in heard if m.is_cc(11) and m.value == 40} == {0, 1, 2}
