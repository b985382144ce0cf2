import io
from pathlib import Path

import mido
import pytest

import mdrdisk
from tests.support import songs


def read(name="SONG_N.MNG", image="disk.img"):
    return mdrdisk.open(image).read(name)


def block(n, image="disk.img"):
    return read(image=image)[0x80 + 0xB0 * (n - 1) :][:0xB0]


def poke(name, data):
    with mdrdisk.open("disk.img", write=True) as disk:
        disk.fs.writebytes(name, data) if data is not None else disk.fs.remove(name)


@pytest.fixture
def eight(cli, write):
    cli("add", *(write(f"{n}.mid", songs.tune(f"Song {n}")) for n in range(1, 9)))


def test_the_published_catalogue_to_the_byte(cli, write, shared, mtools):
    cli("add", write("FEELINGS.MID", songs.tune(None, range(16), songs.XG_ON)))
    found = mtools.files("disk.img")
    for name in ("SONG_N.MNG", "DISK.MNG"):
        assert found[name] == (shared / "psr8000" / name).read_bytes()
    shown = cli("show", shared / "psr8000/SONG_N.MNG", "--json").json
    assert (shown["format"], shown["songs"][0]["title"]) == ("mng", "FEELINGS.MID")
    assert "Ver0.67Rev0.00" in cli("show", "disk.img:disk.mng").out


def test_every_playable_real_file_is_stored_as_it_is(cli, shared, mtools):
    playable = [
        p
        for p in sorted((shared / "midi").glob("*.mid"))
        if "not-a" not in p.name and "type-2" not in p.name
    ]
    cli("add", *playable)
    found = mtools.files("disk.img")
    assert [found[f"SONG_{n:03}.MID"] for n in range(1, 24)] == [p.read_bytes() for p in playable]
    assert cli.codes() == []


def test_deleting_leaves_a_gap_that_the_next_song_fills(cli, write, eight):
    cli("rm", 5)
    assert (read()[0x10:0x16], read()[0x20:0x27]) == (b"MAX008", b"FILE007")
    assert [(s["number"], s["slot"]) for s in cli.songs()][3:5] == [(4, 4), (5, 6)]
    assert "song 5" in cli("add", write("new.mid", songs.tune("New"))).out
    assert cli.songs()[4]["files"] == ["SONG_005.MID"]


@pytest.mark.parametrize(
    ("resets", "mark", "standard"),
    [
        ([songs.GM_ON, songs.XG_ON], b"X", "XG"),
        ([b"\xf0\x43\x1f\x4c\0\0\x7e\0\xf7", songs.GM_ON], b"X", "XG"),
        ([b"\xf0\x7e\x10\x09\x01\xf7"], b"M", "GM"),
        ([b"\xf0\x7e\x7f\x09\x02\xf7"], b" ", None),
        ([b"\xf0\x41\x10\x42\x12\x40\0\x7f\0\x41\xf7"], b" ", None),
    ],
)
def test_the_flags(cli, write, resets, mark, standard):
    late = [(1000, songs.sysex(reset)) for reset in resets]
    cli("add", write("a.mid", songs.smf(songs.note(0, 9, 36, 9), [(0, b"\xc2\5"), *late])))
    assert (block(1)[0xA0:0xA1], block(1)[0x5B:0x5C]) == (mark, b"1")
    assert block(1)[0x60:0x70] == b"  A      R      "
    song = cli.songs()[0]
    assert (song["standard"], song["smf"], song["channels"]) == (standard, 1, [3, 10])


@pytest.mark.parametrize(
    ("stored", "title"),
    [
        ("Für Élise".encode("latin-1"), "Fur Elise"),
        ("Ménétrier".encode("latin-1"), "Menetrier"),
        ("Don’t".encode("cp1252"), "Don't"),
        ("Für Élise".encode(), "Fur Elise"),
        ("さくら".encode("shift_jis"), "sakura"),
        (b"    ", "my song.kar"),
        (b"Padded\0\0\0", "Padded"),
        (b"x" * 40, "x" * 30),
        (b"[red]a\r\nb\x1b[2J", "[red]a b?[2J"),
    ],
)
def test_titles(cli, write, stored, title):
    cli("add", write("my song.kar", songs.tune(stored)))
    assert block(1)[0x10:0x30] == title.encode().ljust(30) + b"\r\n"
    assert title in cli("ls").out
    assert "\x1b" not in cli("show", "my song.kar").out


def test_a_user_block_survives_every_edit(cli, write, eight):
    user = bytearray(block(3))
    user[0x30:0x3E], user[0x50:0x53], user[0xA0:0xA1] = b"PSR-8000      ", b"P,I", b"U"
    user[0x10:0x14], user[0x72:0x74] = b"\xb1\xb2\xb3\xb4", b"\1\xff"
    poke("SONG_N.MNG", read().replace(block(3), user))
    poke("DISK.MNG", read("DISK.MNG").replace(b"0.67", b"0.75"))
    for command in (
        ("rm", 1),
        ("add", "1.mid", "--at", 1),
        ("mv", 3, 6),
        ("rm", 2),
        ("rebuild", "--compact"),
    ):
        cli(*command)
    assert block(5) == b"SONG_005MID" + user[11:]
    assert b"0.75" in read("DISK.MNG")
    cli("add", "copy.img", "disk.img:5")
    assert block(1, "copy.img") == b"SONG_001MID" + user[11:]
    cli("rename", "disk.img", 5, "Mine")
    assert block(5) == b"SONG_005MID" + user[11:0x10] + b"Mine".ljust(30) + user[0x2E:]


def test_uncatalogued_files_are_entered_under_their_own_names(cli, write, mtools):
    style = songs.tune("Style")
    contents = {
        "ZED.MID": songs.tune("Zed"),
        "SONG_003.MID": songs.tune("Third"),
        "ABE.MID": songs.tune(),
        "SONG_004.MID": b"not music",
        "POP.STY": style,
    }
    mtools.make("disk.img", contents)
    assert cli("ls", "--json").json["kind"] == "plain"
    assert [song["slot"] for song in cli.songs()] == [None] * 3
    cli("add", write("new.mid", songs.tune("New")))
    assert [(s["title"], s["files"][0]) for s in cli.songs()] == [
        ("Zed", "ZED.MID"),
        ("ABE.MID", "ABE.MID"),
        ("Third", "SONG_003.MID"),
        ("New", "SONG_061.MID"),
    ]
    cli("mv", 3, 4)
    assert cli.titles() == ["Zed", "ABE.MID", "New", "Third"]
    assert all(data in mtools.files("disk.img").values() for data in contents.values())


def test_rebuild_mends_once_and_keeps_titles(cli, eight):
    cli("rename", 2, "Kept")
    poke("SONG_001.MID", None)
    poke("SONG_002.MID", songs.tune("Other", reset=songs.XG_ON))
    poke("EXTRA.MID", songs.tune("Extra"))
    poke("SONG_N.MNG", read().replace(b"FILE008", b"FILE002"))
    assert cli.codes() == [
        "catalogue-counts",
        "catalogue-flags",
        "song-missing",
        "song-uncatalogued",
    ]
    cli("rebuild")
    assert [(s["title"], s["standard"]) for s in cli.songs()[:2]] == [
        ("Extra", None),
        ("Kept", "XG"),
    ]
    once = Path("disk.img").read_bytes()
    assert "nothing" in cli("rebuild").out
    assert (Path("disk.img").read_bytes(), cli.codes()) == (once, [])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data.replace(b"\r\n", b"\n"),
        lambda data: data.replace(b"\r\n", b"\r"),
        lambda data: data.replace(b"\r\n", b"\r\r\n"),
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: b"\r\n".join(line.rstrip() for line in data.split(b"\r\n")),
        lambda data: data.decode().encode("utf-16"),
    ],
)
def test_a_catalogue_that_went_through_an_editor(cli, eight, spoil):
    cli("rename", 2, "Only here")
    good = read()
    poke("SONG_N.MNG", spoil(good))
    assert (cli.titles()[1], cli.codes()) == ("Only here", ["catalogue-line-endings"])
    cli("check", "--repair")
    assert read() == good


def test_a_garbled_catalogue_is_not_edited_and_is_kept_by_rebuild(cli, eight):
    garbled = read()[:0x200] + bytes(range(256)) + read()[0x300:]
    poke("SONG_N.MNG", garbled)
    cli.refuses("add", "1.mid", because="catalogue-damaged", naming=["disk.img"])
    cli("rebuild")
    assert (cli.titles(), read("SONG_N.001")) == ([f"Song {n}" for n in range(1, 9)], garbled)


def test_replace_keeps_the_number_and_the_block(cli, write, eight):
    cli("rm", 2)
    cli("add", write("new.mid", songs.tune("New")), "--at", 4, "--replace")
    assert [(s["title"], s["slot"]) for s in cli.songs()[2:5]] == [
        ("Song 4", 4),
        ("New", 5),
        ("Song 6", 6),
    ]


@pytest.mark.parametrize("name", ["2-tracks-type-0", "2-tracks-type-1", "karaoke-kar"])
def test_smf0_keeps_every_note_in_its_time(cli, shared, name):
    source = shared / f"midi/test-{name}.mid"
    cli("add", source, "--smf0")
    stored = read("SONG_001.MID")
    file = mido.MidiFile(file=io.BytesIO(stored))
    assert (file.type, len(file.tracks), cli.songs()[0]["smf"]) == (0, 1, 0)
    played = [
        [(t, m.bytes()) for t, m in songs.strikes(songs.ticked(d)[0])]
        for d in (stored, source.read_bytes())
    ]
    assert played[0] == played[1]


def test_type_2_needs_smf0_and_then_plays_in_turn(cli, shared):
    source = shared / "midi/test-2-tracks-type-2.mid"
    cli.refuses("add", source, because="midi-type-2")
    cli("add", source, "--smf0")
    assert [m.channel for _, m in songs.strikes(songs.heard(read("SONG_001.MID")))] == [0] * 8 + [
        1
    ] * 8


def test_wrappers_are_taken_off(cli, write):
    song = songs.tune("Odd!")
    riff = b"RIFF\0\0\0\0RMIDdata" + len(song).to_bytes(4, "little") + song + b"LIST\0\0\0\0"
    mac = b"\0\4song".ljust(83, b"\0") + len(song).to_bytes(4, "big") + bytes(41) + song + bytes(70)
    cli("add", write("a.rmi", riff), write("b.mid", mac))
    assert read("SONG_001.MID") == read("SONG_002.MID") == song


def test_raw_files_are_not_catalogued(cli, write, eight):
    cli("add", write("Bossa nova 2.sty", songs.tune("Style")), "--raw")
    cli("add", write("Bossa nova 3.sty", b"other"), "--raw")
    listed = cli("ls", "--json").json
    assert (len(listed["songs"]), listed["other_files"]) == (8, ["BOSSANOV.STY", "BOSSAN~1.STY"])
    cli.refuses("add", write("bossanov.sty", b"x"), "--raw", because="file-on-disk")


def test_the_sixty_first_song_is_refused(cli, write):
    cli("add", *(write(f"{n}.mid", songs.tune(str(n))) for n in range(60)))
    cli.refuses("add", "1.mid", because="too-many-songs", naming=["disk.img", "60"])


@pytest.mark.long("8-")
@pytest.mark.parametrize("slip", [b"", b"xx", b"\r\n"], ids=["lost", "gained", "line break"])
@pytest.mark.parametrize(
    "at",
    [
        0x08,
        0x80 + 0xB0 + 0x06,
        0x80 + 0xB0 + 0x1F,
        0x80 + 0xB0 + 0x2E,
        0x80 + 0xB0 + 0x65,
        0x80 + 2 * 0xB0 + 0x20,
    ],
)
def test_one_slip_in_the_catalogue_costs_no_other_title(cli, write, slip, at):
    for n in range(6):
        cli("add", write("a.mid", songs.tune("Own")), "--title", f"Title {n}")
    cli("rm", 3)
    with mdrdisk.open("disk.img", write=True) as disk:
        data = disk.read("SONG_N.MNG")
        disk.fs.writebytes("SONG_N.MNG", data[:at] + slip + data[at + 1 :])
    cli("check", "--repair")
    found = [(song["slot"], song["title"]) for song in cli.songs()]
    assert [found[0], *found[2:]] == [(n + 1, f"Title {n}") for n in (0, 3, 4, 5)]
    assert found[1][1].startswith("Title 1") or (slip, at) == (b"\r\n", 0x136)
