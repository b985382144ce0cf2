"""`recover` takes a song up again after a sector that stays bad."""

import io
from pathlib import Path

import mido
import pytest

import mdrdisk
from tests.support import damage, songs, tracks
from tests.support.fat import Image, without

KEYS = [40 + n * 7 % 45 for n in range(900)]
SONG = songs.smf(
    songs.track(
        [(0, songs.meta(3, b"Long song"))]
        + [event for n, key in enumerate(KEYS) for event in songs.note(n * 240, n * 240 + 700, key)]
    )
)


def struck(data):
    """The keys in their order. None may be down at the end."""
    keys, down = [], set()
    for message in mido.MidiFile(file=io.BytesIO(data)):
        if message.type == "note_on" and message.velocity:
            keys.append(message.note)
            down.add((message.channel, message.note))
        elif message.type in ("note_on", "note_off"):
            down.discard((message.channel, message.note))
    assert not down
    return keys


def weak(write, kind, is_formatted=False):
    """A disk whose one song has lost its third sector."""
    mdrdisk.add("whole.img", write("a.mid", SONG), kind=kind, size="720k", as_is=True)
    image = Image(Path("whole.img").read_bytes())
    (name,) = mdrdisk.open("whole.img").songs[0].files
    sector = image.sectors(name)[2]
    if is_formatted:
        damage.DAMAGES["quick format"](image, None)
    return write("old.img", without(image.data, [sector])), sector


@pytest.mark.parametrize("is_formatted", [False, True])
@pytest.mark.parametrize("kind", ["psr8000", "electone", "disklavier"])
def test_most_of_the_song_comes_back_marked_as_partial(cli, write, kind, is_formatted):
    image, _ = weak(write, kind, is_formatted)
    (file,) = (f for f in cli("recover", image, "-o", "out", "--json").lines if not f["whole"])
    ((offset, size, seconds),) = (gap.values() for gap in file["gaps"])
    assert (offset, size, file["file"][:-4]) == (1024, 512, "Long song (partial)")
    assert 2 < seconds < 40 and f"0:{round(seconds):02}" in file["reason"]
    assert cli("recover", image, "-o", "new.img", "--disk").says("damage.bridged")
    assert (cli.titles("new.img"), cli.codes("new.img")) == (["(partial) Long song"], [])
    cli("convert", "new.img:1", "back.mid")
    keys = struck(Path("back.mid").read_bytes())
    assert len(keys) > 0.9 * len(KEYS)
    assert (keys[:15], keys[-600:]) == (KEYS[:15], KEYS[-600:])


def test_a_captures_bad_sector_is_kept_only_if_the_song_is_sound_with_it(write):
    _, sector = weak(write, "psr8000")
    whole = Path("whole.img").read_bytes()
    garbled = whole[: sector * 512] + b"\xff" * 512 + whole[sector * 512 + 512 :]
    for name, image, gaps in (("near.imd", whole, 0), ("far.imd", garbled, 1)):
        found = mdrdisk.recover(write(name, tracks.imd(image, {sector: 5})), name[:3]).files
        assert [len(file.gaps) for file in found if not file.whole] == [gaps]
