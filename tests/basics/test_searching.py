"""What `find` takes for a match."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.basics import text
from mdrdisk.basics.searching import Search
from tests.support import songs

TITLES = ["Moon_River", "Nocturne Op. 9, No. 2", "Nocturne Op.29 No.1", "Don't Go", "Auld-Lang"]


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("river moon", [1]),
        ("MOON-RIVER!", [1]),
        ("ｍｏｏｎ　ｒｉｖｅｒ", [1]),
        ("no2 op9 nocturne", [2]),
        ("nocturne 02", [2]),
        ("nocturne 3", []),
        ("op.2", [2, 3]),
        ("go dont", [4]),
        ("don\u2019t", [4]),
        ("lang, auld", [5]),
        ("song 5", [5]),
        ("moon lang", []),
        ("?!", []),
    ],
)
def test_words_in_any_order_without_their_punctuation(write, typed, numbers):
    for title in TITLES:
        mdrdisk.add("a.img", write("a.mid", songs.tune()), title=title)
    assert [match.song.number for match in mdrdisk.find(typed, "a.img")] == numbers


@given(st.text(), st.text())
def test_a_text_that_has_the_phrase_is_always_found(title, typed):
    is_phrase = text.fold(typed) in text.fold(title + typed)
    assert Search(typed).finds(title + typed) or not is_phrase


@given(st.lists(st.from_regex("[A-Za-z]{1,6}|[0-9]{1,3}", fullmatch=True), min_size=1), st.data())
def test_neither_order_nor_punctuation_matters(words, data):
    between = st.sampled_from([" ", "_", "-", ", ", ". "])
    typed = data.draw(between).join(data.draw(st.permutations(words)))
    assert Search(typed).finds(data.draw(between).join(words))
