"""A stick gets no song twice because that song would now be arranged otherwise."""

from pathlib import Path

import pytest

from mdrdisk.instruments.electone import pedals
from tests.support import songs, sticks
from tests.support.bands import Band

MODELS = ("EL-90", "EL-900", "MX100B", "Mark III")


def band(*more):
    """It starts with drums, and has twelve parts."""
    events = Band(intro=1).with_drums().events
    events += (e for n in (6, 7, 8, *range(10, 15)) for e in songs.note(960, 1400, 60 + n, n))
    late = ((tick + 960 if message[0] & 15 != 9 else tick, message) for tick, message in events)
    return songs.smf([*late, *more])


@pytest.fixture
def pack(cli):
    def pack(model, *options):
        cli("pack", "Music", "-o", "stick", "--for", model, *options)
        return [title for disk in sticks.titles() for title in disk]

    return pack


@pytest.fixture
def packed_otherwise(cli, write, pack):
    """Makes a stick with other keyboards, velocities or parts than today's, and no index."""

    def packed(model, *options):
        write("Music/Picnic.mid", band())
        assign = ("--assign", "upper=3", "pedals=6") if model == "EL-90" else ()
        if model == "EL-900":
            cli("convert", "Music/Picnic.mid", "Picnic.evt", "--for", model)
            cli("pack", "Picnic.evt", "-o", "stick", "--for", model, *options)
        else:
            pack(model, "--loudness", "70%", *assign, *options)
        for index in Path("stick").glob("index.*"):
            index.unlink()
        return [title for disk in sticks.titles() for title in disk]

    return packed


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("options", [(), ("--transpose", "+2", "--tempo", "80%")])
def test_it_is_known_by_its_notes(packed_otherwise, pack, model, options):
    titles = packed_otherwise(model, *options)
    assert pack(model, *options) == pack(model, *options, "--update") == titles != []


@pytest.mark.parametrize("model", MODELS)
def test_also_after_the_index_was_rebuilt(cli, packed_otherwise, pack, model):
    titles = packed_otherwise(model)
    cli("rebuild", "stick")
    assert pack(model, "--update") == titles


def test_also_if_other_notes_were_muted_as_the_bass(packed_otherwise, pack):
    titles = packed_otherwise("MX100B", "--mute", "3")
    assert pack("MX100B", "--mute", "bass") == titles


def test_also_if_it_is_kept_as_it_is(packed_otherwise, pack):
    titles = packed_otherwise("EL-900")
    assert pack("EL-900", "--as-is") == titles


def test_a_renamed_source_keeps_its_older_arrangement(monkeypatch, write, pack):
    write("Music/Picnic.mid", band((0, songs.meta(3, b"Picnic"))))
    with monkeypatch.context() as earlier:
        earlier.setattr(pedals, "KEYS", range(48, 72))
        pack("EL-90")
    (disk,) = Path("stick").glob("*.img")
    before = disk.read_bytes()
    Path("Music/Picnic.mid").rename("Music/Outing.mid")
    for options in ((), ("--update",)):
        assert (pack("EL-90", *options), disk.read_bytes()) == (["Picnic"], before)
    write("Music/Outing.mid", band((0, songs.meta(3, b"Picnic")), *CODA))
    assert (pack("EL-90", "--update"), disk.read_bytes() == before) == (["Picnic"], False)


CODA = [e for at in range(33_000, 81_000, 480) for e in songs.note(at, at + 400, 72, 5)]


@pytest.mark.parametrize("model", ["EL-90", "MX100B"])
@pytest.mark.parametrize(
    "edited", [band(*CODA), band().replace(b"\x95\x4c", b"\x95\x4b")], ids=["longer", "other notes"]
)
def test_another_version_is_still_packed(write, packed_otherwise, pack, model, edited):
    packed_otherwise(model)
    write("Music/Picnic.mid", edited)
    assert len(pack(model)) == 2


def test_so_is_a_song_whose_copy_is_silent_on_the_model(packed_otherwise, pack):
    packed_otherwise("EL-900")
    assert len(pack("EL-90")) == 2
