"""Every note and error can be said in each of the page's languages."""

import re

import pytest

from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import PLACE, Message, english
from mdrdisk.web import wording

OF_THE_TERMINAL = r"--[a-z]|(^| )-[io]\b|['„「]mdrdisk |MDRDISK_|[Cc]ommand|sudo"
SAMPLES = {"ranges": [1, 2, 5], **dict.fromkeys(("first", "list", "and", "or", "s"), ("a", "b"))}


def sample(code):
    """Values that suit the English, as the source must give them."""
    places = re.findall(PLACE, english()[code])
    return {name: SAMPLES.get(style.partition(" ")[0], 1234) for name, style in places}


@pytest.mark.parametrize("language", ["de", "ja"])
def test_no_code_lacks_a_translation(language):
    assert list(wording.stored("messages", language)) == list(english())


@pytest.mark.parametrize("language", wording.LANGUAGES)
def test_each_text_can_be_filled_and_names_buttons_not_flags(language):
    assert wording.stored("messages", language).keys() <= english().keys()
    said = {code: wording.worded(Message(code, **sample(code)), language) for code in english()}
    assert [code for code, words in said.items() if re.search(r"[{}]|\[\w+\]", words)] == []
    assert [code for code, words in said.items() if re.search(OF_THE_TERMINAL, words)] == []
    assert [code for code, words in said.items() if not words and "." not in code] == []
    assert re.search(OF_THE_TERMINAL, english()["write-protected.remedy"])


def test_english_that_the_page_leaves_alone_is_the_terminals():
    for code in english().keys() - wording.stored("messages", "en").keys():
        message = Message(code, **sample(code))
        assert wording.worded(message, "en") == message


def test_values_are_put_into_the_language_too():
    damage = Message("damage.cut-off-at-byte", offset=12_345)
    error = MdrError("file-damaged", file="[undo] {a}.img", path="A.MID", damage=damage)
    assert [wording.worded(part, "de") for part in (error.headline, error.remedy)] == [
        "[undo] {a}.img: A.MID bricht bei Byte 12.345 ab",
        "„Retten“ holt heraus, was übrig ist.",
    ]
    moved = [wording.worded(Message("notes-moved", notes=n), "de") for n in (1, 2)]
    assert [words.split()[1] for words in moved] == ["Note", "Noten"]
