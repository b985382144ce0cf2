"""Where a title is read and written. The rules are the rows of the manual's table."""

import io
import re
from pathlib import Path

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.midi import coding, retitling
from mdrdisk.midi.summary import Summary
from tests.support import songs
from tests.support.songs import DISPLAY, captioned

MANUAL = Path(__file__).parents[2] / "docs/reference/disks.md"
SECTION = (
    MANUAL.read_text(encoding="utf-8").split("## Where a title comes from")[1].split("\n##")[0]
)
RULES = [line[2:-2].split(" | ") for line in SECTION.splitlines() if re.match(r"\| .*`", line)]


def file_of(cell):
    parts = re.findall(r"(lines|text|name)((?: `[^`]*`)+)", cell)
    return captioned(**{kind: re.findall("`([^`]*)`", words) for kind, words in parts})


def metas(data):
    return [m for track in mido.MidiFile(file=io.BytesIO(data)).tracks for m in track if m.is_meta]


def displays(data):
    events = (bytes(m.data) for m in metas(data) if m.type == "sequencer_specific")
    return [event.removeprefix(DISPLAY).decode() for event in events if event.startswith(DISPLAY)]


def test_the_manual_has_its_rules():
    assert len(RULES) > 15


@pytest.mark.parametrize(("rule", "has", "organ", "keyboard"), RULES, ids=[r[0] for r in RULES])
def test_each_rule(write, rule, has, organ, keyboard):
    source = write("River_Walk.mid", file_of(has))
    kinds = ("electone", "psr8000")
    titles = [mdrdisk.add(f"{kind}.img", source, kind=kind).songs[0].title for kind in kinds]
    assert [f"`{title}`" for title in titles] == [organ, keyboard.replace("the same", organ)]


@pytest.mark.parametrize(("rule", "has"), [r[:2] for r in RULES], ids=[r[0] for r in RULES])
@pytest.mark.parametrize("title", ["R&amp;B <1>", "A title that is longer than both of the lines"])
def test_a_new_title_takes_every_old_ones_place(rule, has, title):
    before = file_of(has)
    after = retitling.retitled(before, title)
    assert Summary(after).title == title
    assert next(m.name for m in metas(after) if m.type == "track_name") == title
    assert displays(after) == [title[:32].ljust(32)] * len(displays(before))
    assert Summary(retitling.retitled(after, "Again")).title == "Again"
    assert songs.strikes(songs.heard(after)) == songs.strikes(songs.heard(before))
    assert (b"1998" in after) == (b"1998" in before)


EVENTS = st.sampled_from(
    [
        *(songs.meta(3, name) for name in (b"Work", b"Piece", b"", b"(c) 1")),
        *(songs.meta(1, words) for words in (b"@TSung", b"@TITLE: Roll", b"@T ", b"Other")),
        *(songs.meta(0x7F, DISPLAY + b"One\tline"), songs.meta(0x20, b"\0"), b"\x90\x3c\x40"),
        songs.sysex(songs.GM_ON),
    ]
)


@given(st.lists(st.lists(st.tuples(st.sampled_from([0, 0, 0, 9]), EVENTS)), min_size=1, max_size=2))
def test_a_quick_look_finds_what_a_full_reading_does(tracks):
    data = songs.smf(*tracks)
    for options in ({}, {"timed": False, "channels": False}):
        quick, full = Summary(data, **options).captions, coding.read(data).captions
        assert [c[: 3 if c.kind == 3 else 2] for c in quick] == [
            c[: 3 if c.kind == 3 else 2] for c in full
        ]


@pytest.mark.parametrize("between", [(480, songs.tempo(90)), (0, songs.meta(0x20, b"\0"))])
def test_a_later_name_or_a_channels_is_no_piece(between):
    events = [(0, songs.meta(3, b"Waltz")), between, (between[0], songs.meta(3, b"Coda"))]
    assert Summary(songs.smf(events, songs.note(0, 9, 60))).title == "Waltz"


@pytest.mark.parametrize(
    "model", ["MX100B", "Mark III", "PDS-228CFX", "PSR-620", "EL-900", "ELS-01"]
)
def test_titles_outlast_arranging(write, model):
    write("in/a.mid", captioned(lines=["Evening Study", "A. Player"]))
    write("in/b.mid", captioned(name=["Country Scenes Opus 3", "The Brook"]))
    write("in/c.mid", captioned(text=["@THRESHOLD:\t240", "@TITLE:\tSlow March"]))
    (disk,) = mdrdisk.pack("in", "stick", model=model).disks
    titles = [song.title.split(" - ")[0] for song in mdrdisk.open(f"stick/{disk.name}").songs]
    assert titles == ["Evening Study A. Player", "The Brook", "Slow March"]


@pytest.mark.parametrize(
    "lines", [["Evening Study", "A. Player"], ["Dance of the elf", "and the troll"], ["A", "  B"]]
)
def test_two_lines_stay_two_lines(cli, write, lines):
    cli("add", "early.img", write("a.mid", captioned(lines=lines)), "--for", "MX100B")
    assert cli.songs("early.img")[0]["lines"] == [line.strip() for line in lines]
    cli("convert", "early.img:1", "back.mid")
    cli("add", "late.img", "early.img", "--for", "Mark III", "--midi")
    stored = mdrdisk.open("late.img")
    for data in (Path("back.mid").read_bytes(), stored.read(stored.songs[0].files[0])):
        assert displays(data) == ["".join(line.ljust(16) for line in lines)]


@pytest.mark.parametrize("catalogue", [None, songs.psong({})], ids=["Mark III", "PSONG.MNG"])
def test_yamahas_event_gets_a_new_title(cli, write, catalogue):
    if catalogue:
        write("disk/PSONG.MNG", catalogue)
    write("a.mid", captioned(lines=["Old", "Player"]))
    cli("add", "-i", "disk/", "a.mid", "--for", "Mark III", "--title", "Typed")
    assert [displays(path.read_bytes()) for path in Path("disk").glob("*.MID")] == [
        ["Typed".ljust(32)]
    ]
    cli("rename", "disk", 1, "Renamed")
    (file,) = Path("disk").glob("*.MID")
    assert (cli.titles("disk"), displays(file.read_bytes())) == (["Renamed"], ["Renamed".ljust(32)])


@pytest.mark.parametrize("has", [{"text": ["@TSung", "@TSinger"]}, {"name": ["Work", "Piece"]}, {}])
def test_a_typed_title_wins_whatever_it_looks_like(cli, write, has):
    cli("add", write("a.mid", captioned(**has)), "--for", "midi")
    for title in ("Copyright Blues", "(C) Major Study", "Track 1", "Waltz"):
        cli("rename", 1, title)
        assert cli.titles() == [title]
    stored = mdrdisk.open("disk.img").read("01WALTZ.MID")
    assert "copyright" not in [each.type for each in metas(stored)]


def test_the_awkward_files(cli, shared):
    names = ("PLAYER01.mid", "PLAYER02.mid", "roll.mid", "suite")
    cli("add", *(shared / "arrivals" / name for name in names), "--for", "MX100B")
    assert [song["lines"] for song in cli.songs()] == [
        ["Evening Study", "A. Player"],
        ["Village Dance 12", "Some Player"],
        *([title, ""] for title in ("Gruner Walzer", "Morning Bells", "The Brook", "Lullaby")),
    ]
