"""Recovering onto a new disk."""

from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.operations.recover import count_erased, recover_counted
from tests.support import cvp, songs

TITLES = ["Alpha", "Beta", "Gamma"]


def held(image):
    disk = mdrdisk.open(image)
    return disk.kind, disk.size, sorted((s.title, *map(disk.read, s.files)) for s in disk.songs)


@pytest.mark.parametrize("how", ["deleted", "formatted"])
@pytest.mark.parametrize("kind", ["psr8000", "electone", "disklavier"])
def test_an_erased_disk_comes_back(cli, write, mtools, kind, how):
    tunes = [write(f"{t}.mid", songs.band(t, 3000, n)) for n, t in enumerate(TITLES)]
    cli("add", "old.img", *tunes, "--for", kind, "--size", "720k")
    before = held("old.img")
    assert count_erased("old.img").songs == 0
    if how == "deleted":
        mtools.run("mdel", "-i", "old.img", "::*")
    else:
        mtools.run("mformat", "-f", "720", "-i", "old.img", "::")
    erased = Path("old.img").read_bytes()
    assert (cli.titles("old.img"), count_erased("old.img").songs) == ([], 3)
    cli("recover", "old.img", "-o", "new.img", "--disk", "--erased")
    assert (held("new.img"), mtools.complaints("new.img")) == (before, [])
    assert Path("old.img").read_bytes() == erased


def test_settings_stay_with_their_performance_and_listed_songs_are_not_erased(cli, write, mtools):
    for n, title in enumerate(TITLES):
        files = write("a.b00", songs.b00(n)), write("a.evt", songs.performance(title, 900, n))
        cli("add", "old.img", *files)
    everything = held("old.img")[2]
    mtools.run("mdel", "-i", "old.img", "::MDR_01.*")
    mdrdisk.recover_to_disk("old.img", "beta.img", erased=True)
    mdrdisk.recover_to_disk("old.img", "all.img")
    assert (held("beta.img")[2], held("all.img")[2]) == (everything[1:2], everything)
    assert len(mdrdisk.recover("old.img", "files", erased=True).files) == 2


def test_the_old_disk_is_never_replaced(cli, write):
    cli("add", "old.img", write("a.mid", songs.tune("Alpha")))
    arguments = ("recover", "old.img", "--disk", "--force", "-o")
    cli.refuses(*arguments, "old.img", because="output-is-source")
    cli.refuses(*arguments, "new.img", "--erased", because="nothing-recovered")


PAD = songs.smf(
    [(0, songs.meta(1, words)) for words in (b"CM1011", b"RP0000")], songs.note(0, 9, 60)
)
TUNE = songs.tune(key=70)
OTHER_KINDS = {
    "CVP-201/203": {
        "DISK.MNG": cvp.DISK,
        "SONG_N.MNG": cvp.catalogue({b"ONE     MID": b"First one"}),
        "ONE.MID": TUNE,
    },
    "Disklavier": {"PSONG.MNG": songs.psong({b"ONE     MID": b"First one"}), "ONE.MID": TUNE},
    "Electone": {"MDR_00.EVT": songs.performance("First one", 500, 1), "MDR_00.V00": b"voices"},
}


@pytest.mark.parametrize("instrument", OTHER_KINDS)
def test_a_relatives_disk_keeps_its_kind_and_its_bytes(cli, mtools, instrument):
    mtools.make("old.img", OTHER_KINDS[instrument])
    assert cli("recover", "old.img", "-o", "new.img", "--disk").messages == ()
    assert (held("new.img"), instrument in cli("ls", "new.img").out) == (held("old.img"), True)


def test_a_psr_2000s_disk_gets_no_catalogue_and_its_multi_pad_is_no_song(cli, mtools):
    files = {"My first tune.S713.MID": TUNE, "Brass.S387.pad": PAD, "More/Slow one.S713.MID": TUNE}
    mtools.make("old.img", files, 1440)
    told = cli("recover", "old.img", "-o", "new.img", "--disk")
    assert told.says("kind-not-known", "MIDI")
    assert told.says("passed-over.not-a-song", "Brass.S387.pad")
    assert mtools.names("new.img") == ["01MYFIRS.MID", "02SLOWON.MID"]
    assert cli.titles("new.img") == ["My first tune", "Slow one"]


def test_a_clavinovas_disk_cannot_be_made(cli, mtools):
    song = songs.mda(b"\x90\x3c\x40\xf3\x10\x80\x3c\0", b"CLP_01  MDA")
    mtools.make(
        "old.img", {"MUSIC.DIR": songs.music_dir([b"CLP_01  MDA"], [0]), "CLP_01.MDA": song}
    )
    assert cli("recover", "old.img", "-o", "new.img", "--disk").says("kind-not-kept", "Clavinova")


def test_a_song_of_which_nothing_is_left_is_a_failure_and_is_called_damaged(cli, write):
    cli("add", "whole.img", *(write(f"{t}.mid", songs.band(t, 9000, 1)) for t in TITLES))
    whole = Path("whole.img").read_bytes()
    write("old.img", whole[: whole.rindex(b"MThd")])
    told = cli("recover", "old.img", "-o", "new.img", "--disk", code=1)
    assert told.says("file-has-damage", "Gamma")
    assert (told.says("passed-over.not-a-song"), cli.titles("new.img")) == (False, TITLES[:2])
    assert cli("convert", "old.img", "out/*.mid", code=1).says("file-damaged")


@pytest.mark.parametrize("name", ["a.img", "a.hfe"])
def test_only_what_undo_cannot_bring_back_is_counted_as_erased(cli, write, mtools, name):
    tunes = [write(f"{n}.mid", songs.band(f"Tune {n}", 3000, n)) for n in range(4)]
    cli("add", "old.img", *tunes[:3], "--for", "EL-90")
    mtools.run("mdel", "-i", "old.img", "::MDR_00.EVT")
    cli("convert", "old.img", name)
    cli("rm", name, 2)
    cli("add", name, tunes[3], "--at", 3, "--replace")
    cli("mvdisk", name, "b")
    name = name.replace("a", "b")
    assert len(mdrdisk.recover_to_disk(name, "all.img", erased=True).songs) == 3
    assert count_erased(name).songs == 1
    assert [song.title for song in recover_counted(name, "lost.img").songs] == ["Tune 0"]
    for _ in range(limits.UNDO_DEPTH):
        cli("mv", name, cli.titles(name)[0], 9 if cli.songs(name)[0]["number"] == 3 else 3)
    assert count_erased(name).songs == 3


def test_a_song_that_the_instrument_erased_is_counted_whatever_the_history_has(cli, write, mtools):
    cli("add", "a.img", *(write(f"{n}.mid", songs.band(f"Tune {n}", 3000, n)) for n in range(2)))
    cli("rename", "a.img", 1, "Mine")
    mtools.run("mdel", "-i", "a.img", "::SONG_002.MID")
    assert count_erased("a.img").songs == 1
