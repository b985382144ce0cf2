"""`adjust` changes songs where they are. What each adjustment does is tested with its step."""

import os
from pathlib import Path

import pytest

import mdrdisk
from tests.support import playable, songs
from tests.support.adjusted import REAL, converted, notes, real

DISKS = {
    "PSR-8000": "disk.img",
    "PSR-740": "disk.img",
    "EL-90": "disk.img",
    "MX100B": "disk.img",
    "Mark III": "disk.img",
    "ELS-02": "Songs",
    "ENSPIRE": "Songs",
}


@pytest.fixture
def three(write):
    return [write(f"in/{t}.mid", songs.tune(t, key=72)) for t in ("Air", "Bolero", "Czardas")]


def listed(image):
    def first_key(song):
        return playable.notes_of(playable.events_of(disk.read(song.files[-1])))[0].key

    with mdrdisk.open(image) as disk:
        return [(song.number, song.title, first_key(song)) for song in disk.songs]


@pytest.mark.parametrize(("model", "image"), DISKS.items())
def test_songs_keep_their_files_titles_and_places_and_one_undo_is_enough(cli, three, model, image):
    cli("new", image, "--for", model)
    cli("add", "-i", image, *three, "--for", model)
    before, files = listed(image), [song["files"] for song in cli.songs(image)]
    result = cli("adjust", "-i", image, "3", "1", "3", "--transpose", "-3", "--json").json
    assert [(s["number"], s["changed"]) for s in result["songs"]] == [(1, True), (3, True)]
    assert result["notes"] == []
    assert listed(image) == [(n, title, 72 if n == 2 else 69) for n, title, _ in before]
    assert ([song["files"] for song in cli.songs(image)], cli.codes(image)) == (files, [])
    cli("undo", image)
    assert listed(image) == before


@pytest.mark.parametrize(("model", "image"), DISKS.items())
def test_a_copy_stands_beside_its_song(cli, three, model, image):
    cli("new", image, "--for", model)
    cli("add", "-i", image, *three, "--for", model)
    before = listed(image)
    cli("adjust", "-i", image, "1-2", "--transpose", "2", "--copy")
    expected = [72, 72, 72, 74, 74] if model.startswith("E") else [72, 74, 72, 74, 72]
    assert [key for *_, key in listed(image)] == expected
    assert [title for _, title, key in listed(image) if key == 74] == ["Air (2)", "Bolero (2)"]
    assert cli.codes(image) == []
    cli("undo", image)
    assert listed(image) == before


def test_mtools_finds_only_the_performance_changed(cli, write, mtools):
    write("a.b00", songs.b00())
    cli("add", "disk.img", "a.b00", write("a.evt", songs.evt(songs.note(0, 90, 60), b"Air")))
    assert cli("add", write("b.b00", songs.b00(1)), "--trim").says("settings-not-adjusted")
    before = mtools.files("disk.img")
    assert cli("adjust", "--all", "--transpose", "2").says("only-settings", 2)
    expected = before | {"MDR_00.EVT": songs.evt(songs.note(0, 90, 62), b"Air")}
    assert mtools.files("disk.img") == expected
    cli.refuses("adjust", "2", "--transpose", "2", because="only-settings")
    cli("adjust", "disk.img:1", "--transpose", "2", "--copy")
    assert mtools.files("disk.img")["MDR_02.B00"] == before["MDR_00.B00"]


def test_no_adjustment_changes_no_byte_and_is_no_step_of_undo(cli, three):
    cli("add", "disk.img", *three)
    before = {name: Path(name).read_bytes() for name in ("disk.img", three[0])}
    cli("adjust", "disk.img", "--all", "--transpose", "0")
    assert not mdrdisk.adjust(three[0], transpose=0).songs[0].changed
    cli("adjust", three[0], code=2)
    cli("adjust", three[0], "-o", "same.mid")
    assert {name: Path(name).read_bytes() for name in before} == before
    assert Path("same.mid").read_bytes() == before[three[0]]
    assert mdrdisk.history("disk.img").undo.action.startswith("add")
    assert mdrdisk.history(three[0]).undo is None


def test_a_protected_song_needs_force_and_stays_protected(cli, write):
    write("a.fil", songs.fil(b"\x90\x3c\x40\xf3\x50\x80\x3c\0", b"Air", protected=True))
    cli("add", "disk.img", "a.fil")
    for what in (["a.fil"], ["disk.img", "--all"]):
        cli.refuses("adjust", *what, "--transpose", "2", because="write-protected")
    cli("adjust", "a.fil", "--transpose", "2", "-o", "b.fil")
    cli("adjust", "a.fil", "--transpose", "2", "--force")
    assert [note.key for note in notes("a.fil") + notes("b.fil")] == [62, 62]
    cli("adjust", "1", "--transpose", "2", "--force")
    assert (listed("disk.img"), cli.songs()[0]["protected"]) == ([(1, "Air", 62)], True)


def test_one_damaged_song_keeps_them_all_as_they_are(cli, write, three):
    cli("add", "disk.img", *three, write("cut.mid", songs.band("Cut", 900, 1)[:500]))
    cli.refuses(
        "adjust", "--all", "--transpose", "2", because="damaged-not-adjusted", naming=["disk.img:4"]
    )


def test_what_is_unclear_is_refused(cli, write, three):
    cli("add", "disk.img", *three)
    for words in ("disk.img", "disk.img 1 --all", "in/Air.mid in/Bolero.mid", "1 2 -o a.mid"):
        cli("adjust", *words.split(), "--transpose", "2", code=2)
    cli("convert", write("a.evt", songs.evt(songs.note(0, 90, 60))), "a.txt")
    for words, code in (
        ("in/Air.mid -o b.fil", "adjust-keeps-format"),
        ("in/Air.mid -o b.img", "adjust-keeps-format"),
        ("a.evt -o b.txt", "adjust-keeps-format"),
        ("a.txt", "listing-not-adjusted"),
        ("in/*.mid", "wildcard-matches-many"),
        ("disk.img Bol", "partial-title"),
    ):
        cli.refuses("adjust", *words.split(), "--transpose", "2", because=code)


def test_the_owners_model_says_where_the_keys_end(cli, write):
    write("a.mid", songs.tune(key=107))
    cli("add", "disk.img", "a.mid", "--for", "PSR-740")
    cli("models", "--mine", "PDS-128 Plus")
    assert cli("adjust", "a.mid", "--transpose", "2").says("notes-folded-back")
    assert cli("adjust", "disk.img", "1", "--transpose", "2").says("notes-folded-back")
    assert notes("a.mid")[0].key == listed("disk.img")[0][2] == 97


def test_an_open_disk_adjusts_with_its_other_changes(three):
    with mdrdisk.create("disk.img") as disk:
        air, *_ = disk.add_all(three, transpose=1)
        assert disk.adjust(air, "Czardas", transpose=2)[1].title == "Czardas"
        with pytest.raises(mdrdisk.NotFoundError):
            disk.adjust(transpose=2)
    assert [key for *_, key in listed("disk.img")] == [75, 73, 75]


def test_words_that_a_shell_has_parted_stay_with_their_option(cli, write):
    cli("add", "disk.img", write("a.mid", songs.tune("A", (0, 1, 2, 9))), "a.mid")
    before = Path("disk.img").read_bytes()
    assert cli("adjust", "1", "--mute", "3", "2", code=2).says("channel-or-song")
    assert Path("disk.img").read_bytes() == before
    cli("adjust", "--tempo", "50", "%", "--mute", "2,", "3", "Drums", "--loudness=70", "%", "a.mid")
    assert notes("a.mid") == [(0, 1, 1, 60, 70)]


def test_a_song_that_is_only_adjusted_is_not_called_converted(cli, three):
    cli("new", "Songs", "--for", "ELS-02")
    assert not cli("add", "-i", "Songs", three[0], "--transpose", "2").messages


def test_any_folder_is_a_disk_if_it_is_named_as_one(cli, write, three):
    write("in/Notes.txt", b"mine")
    cli("adjust", "in", "--all", "--transpose", "2", code=2)
    cli("adjust", "-i", "in", "--all", "--transpose", "2")
    assert [notes(name)[0].key for name in three] == [74] * 3
    assert sorted(os.listdir("in")) == ["Air.mid", "Bolero.mid", "Czardas.mid", "Notes.txt"]
    cli("undo", "in")
    assert [notes(name)[0].key for name in three] == [72] * 3


@pytest.mark.parametrize(
    ("model", "title"),
    [("EL-90", "Rhapsody on a Theme, Var. 18 (2)"), ("PSR-8000", "Rhapsody on a Theme, Var. (2)")],
)
def test_a_copys_title_is_cut_only_for_want_of_room_and_that_is_said(cli, three, model, title):
    cli("add", "disk.img", three[0], "--for", model, "--title", "Rhapsody on a Theme, Var. 18")
    result = cli("adjust", "1", "--copy", "--transpose", "2")
    assert (cli.titles()[1], result.says("title-cut")) == (title, "18" not in title)


@pytest.mark.parametrize("name", REAL)
def test_mido_finds_in_each_format_only_what_was_asked(shared, name):
    def heard(path):
        played = songs.heard(converted(path, "heard.mid")[1].read_bytes())
        return [(at, m.copy(time=0)) for at, m in played if not m.is_meta]

    def expected(message):
        if not message.type.startswith("note") or message.channel in (9, 14):
            return message
        return message.copy(note=message.note + 1)

    path = real(shared, name)
    before = [(at, m) for at, m in heard(path) if m.type[:4] != "note" or m.channel != 1]
    mute = "2" if any(note.channel == 2 for note in notes(path)) else None
    mdrdisk.adjust(path, transpose=1, tempo="50%", mute=mute, force=True)
    after = heard(path)
    for channel in (None, *range(16)):  # within a tick, tracks may come in another order
        old, new = (
            [e for e in each if getattr(e[1], "channel", None) == channel]
            for each in (before, after)
        )
        assert [m for _, m in new] == [expected(m) for _, m in old]
        assert [at for at, _ in new] == pytest.approx([2 * at for at, _ in old], abs=0.01)


def test_a_copy_joins_no_chain_of_songs_and_says_that_it_has_left_its_own(cli, write):
    played = songs.note(0, 90, 60)
    cli("add", "disk.img", write("a.evt", songs.evt(played, b"Air")), write("a.b00", songs.b00()))
    cli("add", "disk.img", write("b.evt", songs.evt([*played, (99, songs.NEXT_SONG)], b"Chain")))
    assert not cli("adjust", "1", "--copy", "--transpose", "2").messages
    assert cli("adjust", "2", "--copy", "--transpose", "2").says("copy-leads-on")
    assert [song["number"] for song in cli.songs()] == [1, 2, 4, 5]


@pytest.mark.parametrize("name", ["a.evt", "a.fil"])
def test_a_copy_keeps_a_japanese_title_to_the_byte(cli, write, name):
    maker = songs.evt_file if name == "a.evt" else songs.fil
    cli("add", "disk.img", write(name, maker(b"\x90\x3c\x40", title := "月の光".encode("cp932"))))
    assert cli("adjust", "1", "--copy", "--transpose", "2").says("copy-has-same-title")
    disk = mdrdisk.open("disk.img")
    assert [song.title for song in disk.songs] == ["月の光"] * 2
    assert title in disk.read(disk.songs[1].files[0])
    assert b"SONG    NAM" not in Path("disk.img").read_bytes()
