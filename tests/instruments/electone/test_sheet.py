"""The registration sheet. Offsets and bits are spelled out here, apart from the field table."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

from mdrdisk.basics.errors import FormatError
from mdrdisk.instruments.electone import b00_sheet
from mdrdisk.instruments.electone.b00_sheet import sheet
from tests.support import songs

WORDS = json.loads(Path(b00_sheet.__file__).with_suffix(".json").read_text(encoding="utf-8"))
EL_40, EL_90 = 0x3B, 0x36
VOICES = {"upper1": 0, "lower1": 6, "upper2": 12, "lower2": 18, "lead": 24, "pedal1": 31,
          "pedal2": 36}  # fmt: skip
RHYTHM, TEMPO, SUSTAIN, FOOT_SWITCH, REVERB, UNKNOWN = 41, 46, 49, 52, 55, 57
UPPER_FLUTES, LOWER_FLUTES, UPPER1_BUTTONS, RHYTHM_BUTTONS = 81, 89, 97, 168


class Element:
    def __init__(self, tag, attributes=()):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def __iter__(self):
        for child in self.children:
            if isinstance(child, Element):
                yield child
                yield from child

    def all(self, name):
        """The elements inside that have this tag or class."""
        return [e for e in self if name in (e.tag, *e.attributes.get("class", "").split())]

    def one(self, name):
        (only,) = self.all(name)
        return only

    @property
    def text(self):
        return "".join(each if isinstance(each, str) else each.text for each in self.children)

    def settings(self, name):
        return {row.one("dt").text: row.one("dd").text for row in self.one(name).all("div")}


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("")]

    def handle_starttag(self, tag, attrs):
        element = Element(tag, attrs)
        self.open[-1].children.append(element)
        if tag != "meta":
            self.open.append(element)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def page(data, title="Waltz", language="en"):
    parser = Parser()
    parser.feed(sheet(data, title, language).decode())
    (root,) = parser.open
    return root


def block(kind, body):
    head = bytes((kind, 0, len(body) % 128, len(body) // 128, 0, 0))
    return head + body + bytes((127 - sum(body) % 128,))


def settings_file(changes=(), names=(), shifts=b"", model=EL_90):
    """`changes` maps a registration's number to bytes by their offsets. All else is zero."""
    registrations, voices = bytearray(3316), bytearray(7360)
    for number, pokes in dict(changes).items():
        for offset, values in pokes.items():
            at = (number - 1) * 202 + offset
            registrations[at : at + len(values)] = values
    registrations[0xCA3:0xCF3] = shifts.ljust(80, b"\xff")
    for index, name in enumerate(names):
        voices[index * 460 + 1 : index * 460 + 17] = name.ljust(16)
    flutes = block(2, bytes(256)) if model == EL_90 else b""
    blocks = block(0, registrations) + block(1, voices) + flutes
    return b"\xf0\x43\x70\x78\x00" + bytes((model,)) + blocks + b"\xf7"


def first(pokes, **options):
    return page(settings_file({1: pokes}, **options)).all("article")[0]


def headings(shown):
    return [heading.text for heading in shown.all("h2")]


@pytest.mark.parametrize(
    ("part", "button", "voice_at", "name"),
    [
        ("upper1", 13, 110, "Strings"),
        ("lower1", 8, 119, "Horn"),
        ("upper2", 8, 133, "Harmonica"),
        ("lower2", 0, 139, "• 2"),
        ("lead", 2, 155, "Oboe"),
        ("pedal1", 2, 160, "Organ Bass"),
        ("pedal2", 0, 163, "• 1"),
    ],
)
def test_a_section_shows_the_voice_behind_its_button(part, button, voice_at, name):
    shown = first({VOICES[part]: [button, 0x0C], voice_at: [62]})
    assert shown.settings(part) == {"": "Piccolo", "Button": name, "Volume": "12"}
    assert shown.one(part).one("rect").attributes["width"] == "12"


def test_a_voices_conditions():
    shown = first({0: [0x80, 0x7F, 0b00_0011_01, 0b1100_0101, 6, 0b00_011_010]})
    assert shown.settings("upper1") == {
        "": "#0",
        "Button": "• 2",
        "Volume": "0",
        "Feet": "16′",
        "Effect": "Celeste",
        "Tone": "-2",
        "To Lower": "On",
        "Touch Vibrato": "On",
        "User Vibrato": "On",
        "Delay": "2",
        "Depth": "5",
        "Speed": "3",
    }
    assert [shown.one(part) in shown.all("silent") for part in ("upper1", "lead")] == [True, False]


def test_a_code_without_a_name_is_shown_as_a_number():
    shown = first({0: [15, 0, 8 << 2, 0, 4], FOOT_SWITCH: [3]})
    upper = shown.settings("upper1")
    assert [upper[label] for label in ("", "Button", "Effect", "Tone")] == ["?", "#15", "#8", "#4"]
    assert shown.settings("levers")["Foot Switch"] == "#3"


def test_flutes():
    levels = [0b01_110_111, 0b00_100_101, 0b00_010_011, 0b00_000_001]
    shown = first({LOWER_FLUTES: [*levels, 0b00_010_001, 0b00_100_011, 0b00_100_101, 0x84]})
    assert shown.settings("lower_flutes") == {
        "16′": "7", "8′": "6", "5⅓′": "5", "4′": "4", "2⅔′": "3", "2′": "2", "1⅗′": "1",
        "1′": "0", "Volume": "20", "Attack 4′": "1", "Attack 2⅔′": "2", "Attack 2′": "3",
        "Click": "4", "Length": "5", "Response": "2", "Tremolo": "On",
    }  # fmt: skip
    assert [bar.attributes["height"] for bar in shown.one("drawbar").all("rect")] == [*"76543210"]
    assert shown.settings("upper_flutes") == {"": "Off"}


def test_rhythm_accompaniment_and_chords():
    rhythm = [0b0100_0001, 0x14, 0x88, 0, 0x20, 132 - 40, 0x80, 0b1010_1001]
    shown = first({RHYTHM: rhythm, RHYTHM_BUTTONS + 1: [0x5F]})
    assert shown.settings("rhythm") == {
        "Pattern": "U8A", "Button": "• 1", "Tempo": "132", "Volume": "8", "Auto Variation": "On",
    }  # fmt: skip
    assert shown.settings("accompaniment") == {
        "Type": "3", "Volume": "16", "Solo Style": "On", "Lower Percussion": "On",
    }  # fmt: skip
    assert shown.settings("chords") == {
        "Auto Bass Chord": "Fingered", "Melody On Chord": "2", "Lower Memory": "On",
    }  # fmt: skip
    assert shown.settings("levers") == {"Foot Switch": "Off", "Knee Lever": "On"}


def test_sustain_reverb_and_tremolo():
    shown = first({SUSTAIN: [0b1010_1001, 0x64], REVERB: [0x20, 0x80]})
    assert shown.settings("sustain") == {"Upper": "Length 9", "Lower": "Off", "Pedal": "Length 6"}
    assert shown.settings("effects") == {"Reverb": "4", "Tremolo": "Fast"}


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        (1, {"Foot Switch": "Rhythm", "Action": "Ending"}),
        (2, {"Foot Switch": "Glide", "Glide": "Upper, Lead"}),
    ],
)
def test_the_foot_switch_shows_what_its_mode_uses(mode, expected):
    shown = first({FOOT_SWITCH: [0x10 | mode, 0x11]})
    assert shown.settings("levers") == expected | {"Knee Lever": "Off"}


def test_equal_registrations_are_printed_once():
    shown = page(settings_file({n: {TEMPO: [n // 5 + 1]} for n in (2, 3, 5, 6, 7, 8)}))
    assert headings(shown) == [
        "Registrations 1, 4 and 9–16",
        "Registrations 2–3",
        "Registrations 5–8",
    ]
    assert shown.all("unshown") == []


@pytest.mark.parametrize(
    "offset",
    [UNKNOWN, 201, UPPER1_BUTTONS + 5, UPPER_FLUTES + 1, SUSTAIN],
    ids=["unknown", "last", "another button", "flutes that are off", "sustain that is off"],
)
def test_a_difference_that_is_not_shown_is_mentioned(offset):
    shown = page(settings_file({1: {TEMPO: [1]}, 16: {offset: [1]}}))
    assert headings(shown) == ["Registration 1", "Registrations 2–16"]
    assert [len(article.all("unshown")) for article in shown.all("article")] == [0, 1]


def test_what_differs_from_the_one_before_is_marked():
    changes = {1: {2: [3]}, 2: {2: [3], TEMPO: [60]}, 3: {TEMPO: [60]}}
    articles = page(settings_file(changes)).all("article")
    marked = [[each.text for each in article.all("strong")] for article in articles]
    assert marked == [[], ["100"], ["Preset"], ["40"]]
    feet = [article.settings("upper1").get("Feet") for article in articles]
    assert feet == ["4′", "4′", "Preset", None]


def test_the_shift_order():
    shifted = page(settings_file(shifts=bytes((1, 15, 0))))
    assert re.findall(r"\d+", shifted.one("shift").text) == ["2", "16", "1"]
    assert page(settings_file()).all("shift") == []


def test_an_el_40_has_no_flutes_unless_it_uses_them():
    plain = page(settings_file(model=EL_40))
    assert (len(plain.all("section")), plain.all("upper_flutes")) == (13, [])
    assert "EL-40" in plain.one("fewer").text
    assert first({UPPER_FLUTES: [0x45]}, model=EL_40).settings("upper_flutes")["16′"] == "5"
    full = page(settings_file())
    assert (len(full.all("section")), full.all("fewer")) == (15, [])


def test_an_el_40_has_four_user_voices():
    shown = first({UPPER1_BUTTONS: [0x83], 111: [0x84]}, names=[b"Bells"] * 5, model=EL_40)
    voices = [shown.settings(part)[""] for part in ("upper1", "lower1")]
    assert voices == ["User 4: Bells", "User 5"]


@pytest.mark.parametrize(
    ("stored", "expected"),
    [
        (b"<script>a()", "<script>a()"),
        (b"\"'><b x='&amp;", "\"'><b x='&amp;"),
        (b"a\x1b[1m\r\nb\x7f", "a?[1m b?"),
        (b"{numbers}", "{numbers}"),
        ("やさしい音".encode("cp932"), "やさしい音"),
    ],
)
def test_a_user_voices_name_stays_text(stored, expected):
    shown = first({UPPER1_BUTTONS: [0x81]}, names=[b"Other", stored])
    assert shown.settings("upper1")[""] == f"User 2: {expected}"


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("</title><script>a()</script>", "</title><script>a()</script>"),
        ("<style>\"A\" &amp; 'B'", "<style>\"A\" &amp; 'B'"),
        ("a\0b\nc\u202ed\udc80", "a?b c?d?"),
        ("花のワルツ", "花のワルツ"),
        (" ", WORDS["en"]["sheet"]),
    ],
)
def test_the_title_stays_text(title, expected):
    shown = page(settings_file(), title)
    assert (shown.one("title").text, shown.one("h1").text) == (expected, expected)
    assert (shown.all("script"), len(shown.all("style"))) == ([], 1)


def test_any_bytes_give_a_page_that_needs_only_one_fixed_style():
    harmless = {"lang", "charset", "name", "content", "http-equiv", "class", "aria-hidden"}
    harmless |= {"viewbox", "preserveaspectratio", "width", "height"}
    styles = set()
    for seed, language in enumerate(WORDS):
        shown = page(songs.b00(seed), language=language)
        assert (len(shown.all("article")), shown.all("script")) == (16, [])
        assert {name for element in shown for name in element.attributes} <= harmless
        styles.add(shown.one("style").text)
    (style,) = styles
    assert not re.search(r"url\(|@import|\r", style)


@pytest.mark.parametrize(
    ("asked", "language", "heading"),
    [
        ("de", "de", "Registrierungen 1, 3 und 5–16"),
        ("ja", "ja", "レジストレーション 1、3、5–16"),
        ('"><fr', "en", "Registrations 1, 3 and 5–16"),
    ],
)
def test_languages(asked, language, heading):
    shown = page(settings_file({2: {TEMPO: [1]}, 4: {TEMPO: [1]}}), language=asked)
    assert (shown.one("html").attributes["lang"], headings(shown)[0]) == (language, heading)


def test_every_language_has_the_same_words_and_blanks():
    en, de, ja = (
        {key: re.findall(r"{\w+}", phrase) for key, phrase in words.items()}
        for words in WORDS.values()
    )
    assert en == de == ja


def test_damage_is_said_on_the_sheet():
    sound = settings_file()
    assert page(sound).all("warning") == []
    spoilt = page(sound[:20] + b"\x01" + sound[21:])
    assert (len(spoilt.all("warning")), len(spoilt.all("article"))) == (1, 2)
    cut = page(sound[:1000])
    assert [len(cut.all(name)) for name in ("warning", "empty", "article")] == [1, 1, 0]


def test_a_block_with_room_for_one_registration():
    data = settings_file()[:6] + block(0, bytes(202)) + b"\xf7"
    assert headings(page(data)) == ["Registration 1"]


def test_a_later_model_is_refused():
    with pytest.raises(FormatError) as refusal:
        sheet(settings_file(model=0x3C), "Waltz")
    assert refusal.value.cause.code == "b00-not-decoded"


@pytest.mark.parametrize("name", ["el90-a.b00", "el90-b.b00"])
def test_the_real_files(shared, name):
    data = (shared / "electone" / name).read_bytes()
    shown = page(data)
    articles = shown.all("article")
    tempos = [int(article.settings("rhythm")["Tempo"]) for article in articles]
    assert tempos == [data[12 + 202 * n + TEMPO] + 40 for n in range(16)]
    assert articles[9].settings("upper2")[""] == "User 2: Violin1"
    assert shown.all("warning") == []
