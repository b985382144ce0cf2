"""A title on a Disklavier's two lines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.midi import title_lines
from tests.support import songs


@given(st.lists(st.text("aaAZ1_.,(", min_size=1, max_size=20), min_size=1, max_size=5))
def test_what_is_read_is_what_was_written_or_its_start(words):
    title = " ".join(words)
    field = title_lines.field(title)
    read = title_lines.title(field.encode())
    assert len(field) == 32
    assert read == title if len(title) < 17 else title.startswith(read)


@pytest.mark.parametrize(
    "title",
    [
        "Chopin_Etudes_No2_Op4",
        "Beethoven_Son_No2_Op4_in_C_major",
        "Symphony in C No2-Finale-Adagio",
    ],
)
@pytest.mark.parametrize("catalogue", ["PIANODIR.FIL", "PSONG.MNG"])
def test_a_title_gains_no_space(cli, write, title, catalogue):
    empty = songs.psong({}) if catalogue == "PSONG.MNG" else songs.pianodir({})
    write(f"disk/{catalogue}", empty)
    told = cli("add", "-i", "disk", write(f"{title}.mid", songs.tune()))
    assert cli.titles("disk") == [title]
    assert not [note for note in told.messages if note.code.startswith("title")]


def test_lines_outlast_the_other_kind_of_catalogue(cli, write):
    write("later/PSONG.MNG", songs.psong({b"A       MID": b"Evening Study   A. Player"}))
    write("later/A.MID", songs.tune())
    write("other/PSONG.MNG", songs.psong({}))
    cli("add", "early.img", "later", "--for", "MX100B")
    cli("add", "-i", "other", "early.img")
    for disk in ("early.img", "other"):
        assert cli.songs(disk)[0]["lines"] == ["Evening Study", "A. Player"]
