"""Titles that a musician recognises."""

import pytest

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
