"""Titles that a musician recognises."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs


def added(cli, write, name, title, *options):
    cli("add", *options, write(name, title if title[:4] == b"MThd" else songs.tune(title)))
    return cli.titles()[-1]


@pytest.mark.long("Spur 1")
@pytest.mark.parametrize(
    "title",
    [
        "untitled",
        "Untitled-2",
        "Track 1",
        "track01",
        "New MIDI Track",
        "WinJammer Demo",
        "Piano",
        "Acoustic Grand Piano",
        "Violin II",
        "Piano (right hand)",
        "Spur 1",
        "Tempo Track",
        "Staff-1",
        "???",
        "無題".encode("cp932"),
        "Катюша".encode("cp1251"),
        "КАТЮША".encode("cp1251"),
        "Ой, мороз".encode("koi8-r"),
        "茉莉花".encode("gbk"),
        "月亮代表我的心".encode("gbk"),
        "茉莉花".encode("big5"),
        "아리랑".encode("cp949"),
        "荒城の月".encode("cp932"),
        "荒城の月",
    ],
)
def test_the_files_name_beats_these(cli, write, title):
    assert added(cli, write, "River Walk.mid", title) == "River Walk.mid"
    assert added(cli, write, "River Walk.mid", title, "-i", "organ.img", "--for", "electone")
    assert cli.titles("organ.img") == ["River Walk"]


@pytest.mark.parametrize(
    ("title", "shown"),
    [
        ("Piano Man", "Piano Man"),
        ("Untitled Love", "Untitled Love"),
        ("Song 2", "Song 2"),
        ("Für Elise".encode("utf-16"), "Fur Elise"),
        ("Für Elise".encode("utf-16-be"), "Fur Elise"),
        ("Für Elise".encode("utf-16-le"), "Fur Elise"),
        ("Été à Liège".encode("cp1252"), "Ete a Liege"),
        ("Hyvää yötä".encode("cp1252"), "Hyvaa yota"),
        ("Canção «Açaí»".encode("cp1252"), "Cancao <<Acai>>"),
        ("さくら".encode("cp932"), "sakura"),
        ("ｻｸﾗ ｻｸﾗ".encode("cp932"), "sakura sakura"),
        ("Катюша", "Katyusha"),
    ],
)
def test_these_stay(cli, write, title, shown):
    assert added(cli, write, "a.mid", title) == shown


def test_a_karaoke_files_title_is_its_first_t_line(cli, write):
    words = [(0, songs.meta(1, line)) for line in (b"@LENGL", b"@TGreensleeves", b"@TTraditional")]
    data = songs.smf([(0, songs.meta(3, b"Band in a box"))], words, songs.note(0, 9, 60))
    assert added(cli, write, "track01.kar", data) == "Greensleeves"
    assert cli("show", "track01.kar", "--json").json["title"] == "Greensleeves"


def test_the_real_files(cli, shared):
    cli("add", shared / "arrivals/titles")
    named = [
        "Evening.mid",
        "Jasmine.mid",
        "Katyusha.mid",
        "Kojo no Tsuki.mid",
        "Morning.mid",
        "River Walk.mid",
    ]
    assert cli.titles() == ["Fur Elise", *named, "Greensleeves"]


IN_ASCII = ["psr8000", "disklavier", "midi"]


@pytest.mark.parametrize("kind", IN_ASCII)
def test_typed_kanji_are_asked_for_in_kana(cli, write, kind):
    cli("add", write("a.mid", songs.tune("A")), "--for", kind)
    cli.refuses("add", "a.mid", "--title", "荒城の月", because="title-needs-kana")
    cli.refuses("rename", 1, "荒城の月", because="title-needs-kana")
    assert cli("rename", 1, "茉莉花").says("title-read-as-chinese", "MoLiHua")
    cli("rename", 1, "こうじょうのつき")
    assert cli.titles()[0].endswith("notsuki")


@pytest.mark.parametrize("kind", [*IN_ASCII, "electone"])
def test_no_chinese_reading_is_stored_for_a_japanese_files_name(cli, write, kind):
    cli(
        "pack", write("荒城の月/荒城の月.mid", songs.tune("荒城の月")), "-o", "stick", "--for", kind
    )
    (image,) = Path("stick").glob("*.img")
    assert "HUANG" not in image.name.upper()
    assert b"HUANG" not in image.read_bytes().upper()


def test_an_organ_that_shows_kanji_takes_them(cli, write):
    told = cli("add", write("a.mid", songs.tune("A")), "--for", "EL-900", "--title", "荒城の月")
    assert not [note for note in told.messages if note.code.startswith("title")]
    cli("rename", 1, "朧月夜の歌")
    assert cli.titles() == ["朧月夜の歌"]
    assert b"Long" not in Path("disk.img").read_bytes()
    cli("get", "disk.img", "MDR_00.EVT")
    cli.refuses("rename", "MDR_00.EVT", "荒城の月", because="title-needs-kana")


@pytest.mark.parametrize("kind", ["psr8000", "disklavier", "electone", "stagea"])
def test_no_note_tells_of_a_spelling_that_looks_the_same(write, kind):
    write("a.mid", songs.tune("A"))
    with mdrdisk.create("disk/" if kind == "stagea" else "disk.img", kind) as disk:
        for title in ("A\xa0B", "A\tB", "It’s", "A – B", "A\u200bB", "A\xadB", "Ｂ 1", "Тоm", "A…"):
            disk.rename(disk.add("a.mid", title=title), title)
        assert [note for note in disk.coded_notes if note.code.startswith("title")] == []
        disk.add("a.mid", title="Für")
        assert [note for note in disk.coded_notes if note.code.startswith("title")]
