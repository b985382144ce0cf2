from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdrdisk.basics.messages import Message
from mdrdisk.instruments.electone import evt, evt_text
from tests.support import songs

STREAM = (
    b"\xcf\x02\xfe\x7a\xfe\x78\x90\x3d\x64\xf3\x15\x3d\x00\xf4\x05\x00\xbf\x0b\x50\x00\x05\x00\x00\x00"
    b"\xf0\x43\x70\x70\x78\x01\x02\xf7\xf0\x43\x70\x75\x42\x01\xfe\x72\x01\x02\xfe\xf8\xf4\x7f\x7f\xf3\x01"
    b"\xe4\x00\x41\xfe\x4c"
)
FILE = songs.evt_file(STREAM, b"1 # 2")
VERSION_1 = """mdrdisk-evt 1
title "1 # 2"
  0:00.000  start
  0:00.000  registration 3
  0:00.000  rhythm-start
  0:00.000  clock
  0:00.000  upper on C#4 100
  0:00.021  upper on C#4 0 running
  0:00.021  raw F4 05 00  # wait 5 ms
  0:00.026  expression 80
  0:00.026  raw 00  # filler
  0:00.026  control cc 5 0 running
  0:00.026  control cc 0 0 running
  0:00.026  sysex F0 43 70 70 78 01 02 F7  # bar signal
  0:00.026  raw F0 43 70 75 42 01  # the current registration
  0:00.026  raw FE 72 01 02  # not understood
  0:00.026  raw FE F8  # not understood
  0:16.410  xg5 bend 128
  0:16.410  raw FE 4C  # rhythm stop, in its other form
  0:16.410  end
"""


def test_the_listing_of_every_kind_of_event(cli, write):
    cli("convert", write("a.evt", FILE), "a.txt")
    lines = Path("a.txt").read_text().splitlines()
    assert [line for line in lines if line and not line.startswith("#")] == VERSION_1.splitlines()


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r").upper().encode(),
        lambda text: text.replace(" ", "\t").lower().encode(),
        lambda text: ("\n# é\n" + text.replace("\n", "  \n\n").rstrip()).encode("cp1252"),
        lambda text: (
            text.replace('"1 # 2"', "“1 # 2”").replace(" ", "\xa0").replace(".", ",").encode()
        ),
    ],
)
def test_it_is_read_as_editors_save_it(cli, write, save):
    cli("convert", write("a.txt", save(VERSION_1)), "a.evt")
    assert Path("a.evt").read_bytes() == FILE


def test_a_player_adds_a_registration_change(cli, write):
    edited = VERSION_1.replace("  0:00.021  upper", "0:00.01 Registration 16\n  0:00.021  upper")
    cli("convert", write("a.txt", edited.encode()), "a.evt")
    stream = STREAM.replace(b"\xf3\x15\x3d", b"\xf3\x0a\xcf\x0f\xf3\x0b\x90\x3d")
    assert Path("a.evt").read_bytes() == songs.evt_file(stream, b"1 # 2")


@pytest.mark.parametrize(
    ("old", "new", "code", "line"),
    [("registration 3", "registration 0", "listing-number", 4),
     ("C#4 100", "H4 100", "not-a-note", 7), ("C#4 100", "C4", "listing-values", 7),
     ("0:00.026  expression", "0:00.002 expression", "listing-time-backward", 10),
     ("clock", "cloak", "listing-unknown-word", 6), ("01 02 F7", "81 F7", "listing-sysex", 14),
     ("evt 1", "evt 2", "listing-version", 1), ("  0:16.410  end", "", "listing-end-absent", None),
     ("end\n", "end\nclock\n", "listing-after-end", 21)],
)  # fmt: skip
def test_an_error_gives_the_line_and_the_reason(cli, write, old, new, code, line):
    cli.refuses(
        "convert",
        write("a.txt", VERSION_1.replace(old, new).encode()),
        "a.evt",
        because=code,
        naming=[f"a.txt: {Message('thing.line', number=line)}:" if line else "a.txt"],
    )


PIECES = st.sampled_from(
    [
        b"\0",
        b"\x90\x3c\x40",
        b"\xb0\0\0",
        b"\xcf\1",
        b"\xf3\0",
        b"\xf4\1\1",
        b"\xf0\1",
        b"\xf2\1",
        b"\xf6",
        b'"',
        b"\xfe",
    ]
)


@settings(max_examples=300)
@given(
    st.binary(min_size=256, max_size=256) | st.just(FILE[:256]),
    st.lists(PIECES | st.binary(max_size=3), max_size=25),
)
def test_any_evt_comes_back_byte_for_byte(header, pieces):
    data = header + b"".join(pieces)
    assert evt_text.read(evt_text.write(evt.parse(data))).to_bytes() == data


@pytest.mark.parametrize(
    ("stream", "messages"),
    [
        (b"\x90\x3c\x40\0\0\0\x3e\x40", [b"\x90\x3c\x40", b"\x90\x3e\x40"]),
        (b"\xb4\7\x64\xf3\1\0\x7f", [b"\xb4\7\x64", b"\xb4\0\x7f"]),
        (b"\xb4\7\x64\0\xf3\1", [b"\xb4\7\x64"]),
        (b"\xb4\7\x64" + bytes(40), [b"\xb4\7\x64"]),
        (b"\xcf\2\0\xf3\1\0", [b"\xcf\2", b"\xcf\0"]),
        (b"\xf0\x43\1\x90\x3c\x40", [b"\xf0\x43\1\xf7", b"\x90\x3c\x40"]),
    ],
)
def test_filler_is_told_from_running_status(stream, messages):
    assert [message for _, _, message in evt.tokens(stream) if message] == messages


@pytest.mark.parametrize(
    ("title", "encoding", "stored"),
    [("さくら", "shift_jis", b"sakura"), ("Für", "cp1252", b"Fur"), ("Für", "utf-8", b"Fur")],
)
def test_a_title_in_a_code_page_is_transliterated_with_a_note(cli, write, title, encoding, stored):
    listing = VERSION_1.replace("1 # 2", title).encode(encoding) + b"# a stray byte: \x81\n"
    assert title in cli("convert", write("a.txt", listing), "a.evt").err
    assert Path("a.evt").read_bytes() == songs.evt_file(STREAM, stored)
