from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs

PLAYED = songs.evt(songs.note(0, 61_000, 60), b"Waltz")
CHAINED = songs.evt([*songs.note(0, 500, 60), (500, songs.NEXT_SONG)], b"Part 1")


def files(image="organ.img"):
    disk = mdrdisk.open(image)
    return {name: disk.read(name) for song in disk.songs for name in song.files}


def test_a_real_b00_makes_an_electone_disk(cli, shared, mtools):
    source = shared / "electone/el90-a.b00"
    cli("add", "organ.img", source)
    listed = cli("ls", "organ.img", "--json").json
    assert (listed["kind"], listed["size"]) == ("electone", "720k")
    assert [(s["number"], s["slot"], s["model"]) for s in listed["songs"]] == [(1, 0, "EL-90")]
    assert mtools.files("organ.img") == {"MDR_00.B00": source.read_bytes()}


def test_an_empty_disk_remembers_its_purpose(cli, write):
    cli("new", "organ.img", "--for", "Electone", "--label", "my songs")
    cli("add", write("a.mid", songs.tune("Tune")))
    assert (list(files()), cli("ls", "--json").json["label"]) == (["MDR_00.EVT"], "MY SONGS")


def test_a_slot_travels_with_all_its_files(cli, write):
    song = {
        "MDR_07.B00": songs.b00(),
        "MDR_07.EVT": PLAYED,
        "MDR_07.R00": b"later",
        "MDR_07.BAK": b"old",
    }
    for name, data in song.items():
        write(f"in/{name.lower()}", data)
    write("in/a.evt", CHAINED)
    cli("add", "organ.img", "in")
    assert [(s["number"], s["title"]) for s in cli.songs("organ.img")] == [
        (1, "Part 1"),
        (8, "Waltz"),
    ]
    assert "settings + performance  EL-90    1:01" in cli("ls", "organ.img").out
    cli("add", "b.img", "organ.img:8")
    assert files("b.img") == song
    cli("mv", "organ.img", "MDR_07", 1)
    assert files() == {"MDR_07.EVT": CHAINED} | {n.replace("07", "00"): d for n, d in song.items()}
    cli("rm", "organ.img", "mdr_00.evt")
    assert len(files()) == 4
    cli("rm", "organ.img", 1)
    assert list(files()) == ["MDR_07.EVT"]


def test_replacing_a_performance_keeps_the_settings_and_the_header(cli, write):
    old = PLAYED[:0x40] + b"unknown" + PLAYED[0x47:]
    cli("add", "organ.img", write("a.b00", songs.b00()), write("a.evt", old), "--at", 3)
    cli.refuses(
        "add", write("new.mid", songs.band("New", 9000, 1)), "--at", 3, because="number-taken"
    )
    cli("add", "new.mid", "--at", 3, "--replace")
    new = files()["MDR_02.EVT"]
    assert (files()["MDR_02.B00"], new[0x40:0x47]) == (songs.b00(), b"unknown")
    assert int.from_bytes(new[0x1F:0x23], "little") == len(new) - 256 > 9000


def test_other_stems_are_left_alone(cli, write, mtools):
    others = {
        "MDR_40.B00": songs.b00(),
        "MDR_AB.EVT": PLAYED,
        "MDR_00.V00": b"x",
        "A.MID": songs.tune(),
    }
    mtools.make("organ.img", others)
    cli("add", write("a.evt", PLAYED))
    assert mtools.files("organ.img") == others | {"MDR_01.EVT": PLAYED}
    assert cli("ls", "--json").json["other_files"] == list(others)[:3]


@pytest.mark.parametrize(
    ("command", "breaks"),
    [
        (("rm", 2), True),
        (("mv", 2, 9), True),
        (("mv", 1, 9), True),
        (("mv", 3, 2), True),
        (("rm", "MDR_01.B00"), True),
        (("rm", 3), False),
        (("rm", 1, 2), False),
        (("mv", 3, 9), False),
    ],
)
def test_breaking_a_next_song_chain_is_warned_of(cli, write, command, breaks):
    cli(
        "add",
        "organ.img",
        write("1.evt", CHAINED),
        write("2.b00", songs.b00()),
        write("3.b00", songs.b00(1)),
    )
    assert cli(*command).says("next-song-broken") == breaks
    assert "next-song" in cli.codes("organ.img") or not breaks or command == ("mv", 3, 2)


def test_rename_on_a_disk_and_on_a_loose_file(cli, write):
    cli("add", "organ.img", write("a.evt", PLAYED), write("b.b00", songs.b00()))
    cli("rename", "organ.img:1", "Träumerei")
    cli("rename", "a.evt", "Träumerei")
    expected = songs.evt(songs.note(0, 61_000, 60), b"Traumerei")
    assert files()["MDR_00.EVT"] == Path("a.evt").read_bytes() == expected
    assert "SONG.NAM" not in files()


@pytest.mark.parametrize("title", ["さくら", "原因", "荒城の月", ""])
def test_a_shift_jis_title(cli, write, title):
    cli("add", "organ.img", write("a.evt", songs.evt([], title.encode("shift_jis"))))
    assert cli.titles("organ.img") == [title]


def test_a_later_models_settings_are_stored_unchanged(cli, write):
    later = b"\xf0\x43\x70\x78\x01\x3c" + bytes(range(256)) * 9
    assert cli("add", "organ.img", write("a.b00", later)).says("stagea-settings")
    assert (files(), cli.songs("organ.img")[0]["model"], cli.codes("organ.img")) == (
        {"MDR_00.B00": later},
        None,
        [],
    )
    assert "later model (3C)" in cli("show", "organ.img:1").out
    cli.refuses(
        "set", "a.b00", "registration.1.tempo=90", because="b00-not-decoded", naming=["a.b00"]
    )


def test_the_forty_first_slot_is_refused(cli, write):
    cli("add", "organ.img", *(write(f"{n}.evt", PLAYED) for n in range(40)))
    cli.refuses("add", "1.evt", because="too-many-songs", naming=["organ.img", "40"])


@pytest.mark.parametrize("size", [720, 1440])
def test_find_reads_titles_of_whole_and_scattered_files(cli, mtools, size):
    mtools.make("organ.img", {"HOLE": bytes(7000), "MDR_02.B00": songs.b00()}, size)
    mtools.run("mdel", "-i", "organ.img", "::HOLE")
    mtools.put("organ.img", {"MDR_02.EVT": songs.performance("Scattered waltz", 20_000, 1)})
    mtools.put("organ.img", {"MDR_00.EVT": songs.performance("Whole waltz", 20_000, 2)})
    mtools.put("organ.img", {"MDR_01.EVT": songs.performance("March", 100, 3), "WALTZ.TXT": b"?"})
    assert mtools.run("mshowfat", "-i", "organ.img", "::MDR_02.EVT").stdout.count(b"<") == 2

    def found(words):
        return [(m["number"], m["title"]) for m in cli("find", words, "organ.img", "--json").lines]

    assert found("waltz") == [(1, "Whole waltz"), (3, "Scattered waltz"), (None, "")]
    assert found("mdr_01") == [(2, "March")]
    assert cli("find", ".b00", "organ.img", "--json").json["model"] == "EL-90"
