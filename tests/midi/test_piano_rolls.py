"""A scanned roll's control holes are not played, and no other song loses a note for it."""

from pathlib import Path

import pytest

from tests.support import playable, songs

WELTE = {0: (14, 21, 23), 1: (24, 48), 2: (72, 103), 3: (104, 106, 113)}


def roll(kind, keys_by_channel):
    """Its control channels are muted, as in real scans."""
    texts = [(0, songs.meta(1, b"@MIDIFILE_TYPE:\t" + kind))] if kind else []
    tracks = [
        [(0, bytes((0xB0 | channel, 7, 0 if len(keys) == 3 else 100)))]
        + [e for n, key in enumerate(keys) for e in songs.note(480 * n, 480 * n + 99, key, channel)]
        for channel, keys in keys_by_channel.items()
    ]
    return songs.smf(texts, *tracks)


def keys_in(name):
    return sorted(n.key for n in playable.notes_of(playable.events_of(Path(name).read_bytes())))


@pytest.mark.parametrize("options", ["--gm", "--for MX100B", "--for DSR1", "--for PSR-740"])
@pytest.mark.parametrize(
    "data",
    [roll(b"raw", WELTE), roll(b"exp", WELTE), roll(b"note", {0: (18, 24, 48, 72, 103, 111)})],
)
def test_only_the_music_is_played(cli, write, data, options):
    result = cli("convert", write("a.mid", data), "b.mid", *options.split())
    assert (keys_in("b.mid"), result.says("left-out-control-holes")) == ([24, 48, 72, 103], True)


@pytest.mark.parametrize(
    "data",
    [
        roll(b"", WELTE),
        roll(b"exp", {1: (20, 48), 2: (72, 110)}),
        roll(b"raw", {0: (21, 48), 1: (72, 108)}),
        roll(b"raw", {0: (21, 22)}),
    ],
)
def test_music_at_the_edges_stays(cli, write, data):
    result = cli("convert", write("a.mid", data), "b.mid", "--gm")
    assert (keys_in("b.mid"), result.says("left-out-control-holes")) == (keys_in("a.mid"), False)
