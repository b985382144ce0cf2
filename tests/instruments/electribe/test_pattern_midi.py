from pathlib import Path

import pytest

from tests.support import songs


def pattern(cli, write, steps, **globals_):
    """`steps` maps a step of part 1, from 0, to its gate and its notes."""
    data = bytearray(16384)
    data[:4], data[34:36] = b"PTST", (1200).to_bytes(2, "little")
    for name, value in globals_.items():
        data[{"swing": 36, "bars": 37, "beat": 38, "last": 2048, "mute": 2049}[name]] = value % 256
    for step, (gate, *keys) in steps.items():
        at = 2048 + 48 + 12 * step
        data[at : at + 4 + len(keys)] = bytes((1, gate, 90, 1, *(key + 1 for key in keys)))
    header = (b"KORG".ljust(16, b"\0") + b"electribe".ljust(16, b"\0")).ljust(256, b"\xff")
    cli("convert", write("a.e2pat", header + data), "a.mid", "--force")
    return spans("a.mid")


def spans(name):
    """(start, end, key) in sixteenths."""
    events, division = songs.ticked(Path(name).read_bytes())
    held, found = {}, []
    for tick, message in events:
        if message.type == "note_on":
            held[message.note] = tick
        elif message.type == "note_off":
            found.append((held.pop(message.note) * 4 / division, tick * 4 / division, message.note))
    return sorted(found)


@pytest.mark.parametrize(
    ("steps", "settings", "expected"),
    [
        ({0: (48, 60, 64), 15: (96, 62)}, {}, [(0, 0.5, 60), (0, 0.5, 64), (15, 16, 62)]),
        (
            {0: (127, 60), 1: (127, 60), 2: (24, 60), 4: (127, 61), 5: (48, 62)},
            {},
            [(0, 2.25, 60), (4, 5, 61), (5, 5.5, 62)],
        ),
        ({1: (24, 60), 2: (24, 61)}, {"swing": 25}, [(1.25, 1.5, 60), (2, 2.25, 61)]),
        ({1: (24, 60)}, {"swing": -25}, [(0.75, 1, 60)]),
        ({0: (96, 60), 16: (96, 61)}, {}, [(0, 1, 60)]),
        ({16: (96, 61)}, {"bars": 1}, [(16, 17, 61)]),
        ({3: (96, 60)}, {"beat": 1}, [(1.5, 2, 60)]),
        ({3: (72, 60)}, {"beat": 2}, [(4, 5, 60)]),
        ({0: (96, 60), 9: (96, 61)}, {"last": 6}, [(0, 1, 60), (6, 7, 60), (12, 13, 60)]),
        ({0: (96, 60)}, {"mute": 1}, []),
    ],
)
def test_to_midi(cli, write, steps, settings, expected):
    assert pattern(cli, write, steps, **settings) == expected


def test_a_real_pattern_goes_on_both_kinds_of_disk(cli, shared):
    source = shared / "electribe/motion.syx"
    cli("add", "disk.img", source)
    shown = cli("show", "disk.img:1", "--json").json
    assert (shown["title"], shown["tracks"], shown["notes"], shown["tempo"]) == (
        "300Miles 2",
        17,
        14 * 16,
        102,
    )
    assert shown["parts"][9]["instruments"] != ["Drums"]
    assert cli("add", "organ.img", "--for", "electone", source).says("left-out-channels")
    assert cli("show", "organ.img:1", "--json").json["channels"] == list(range(5, 15))


def test_from_midi_quantises_and_reports(cli, write):
    events = [
        (0, songs.tempo(97)),
        (0, b"\xc0\5"),
        *songs.note(0, 300, 60),
        *songs.note(530, 590, 62),
        *songs.note(480 * 16, 480 * 17, 70),
    ]
    events += [e for key in range(50, 55) for e in songs.note(1920, 2040, key, 1)]
    report = cli("convert", write("in.mid", songs.smf(events)), "a.e2pat")
    counts = {note.code: note.values.get("notes") for note in report.messages}
    assert counts["left-out-after-bar-four"] == counts["notes-moved"] == 1
    assert report.says("notes-beyond-chord") and report.says("left-out-controllers", 1)
    data = Path("a.e2pat").read_bytes()[256:]
    assert (data[34:38], data[15356:15360]) == (b"\xca\3\0\1", b"PTED")
    assert data[2048 + 816 + 48 + 12 * 16 :][:8] == bytes((1, 96, 100, 1, 51, 52, 53, 54))
    cli("convert", "a.e2pat", "out.mid")
    assert spans("out.mid")[:2] == [(0, 2.5, 60), (4, 4.5, 62)]
